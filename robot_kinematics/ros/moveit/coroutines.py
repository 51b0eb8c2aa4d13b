"""Coroutines on any of rclpy's executors: the events executor cannot run them itself."""

from __future__ import annotations

import contextlib
import types
from collections.abc import Callable, Coroutine, Generator
from typing import Any

from rclpy.node import Node
from rclpy.service import Service
from rclpy.task import Future


@types.coroutine
def result_of(future: Future) -> Generator[Future, None, Any]:
    """Await this, not the future itself, in a coroutine that `drive` runs."""
    yield future
    return future.result()


def drive(coroutine: Coroutine, done: Callable[[Any], None]) -> None:
    """Run `coroutine` now, and again whenever what it awaits is ready; `done` gets its result."""

    def resume(_: Future | None = None) -> None:
        try:
            awaited = coroutine.send(None)
        except StopIteration as stop:
            done(stop.value)
        else:
            awaited.add_done_callback(resume)

    resume()


def serve_coroutine(
    node: Node, interface: type, name: str, answer: Callable[[Any, Any], Coroutine]
) -> Service:
    """Reply when `answer(request, response)` has returned, and go on serving meanwhile."""
    # The executor hands whatever the callback returns to send_response, with the request's header.
    service: Any = node.create_service(interface, name, lambda *call: answer(*call))
    send = service.send_response

    def send_when_done(answering: Coroutine, header: Any) -> None:
        def reply(response: Any) -> None:
            # Humble raises if the client has gone.
            with contextlib.suppress(RuntimeError):
                send(response, header)

        drive(answering, reply)

    service.send_response = send_when_done
    return service
