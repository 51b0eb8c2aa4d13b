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
    """Reply when `answer(request, response)` has filled in the response, and go on serving
    meanwhile. An answer that awaits nothing is an ordinary reply.

    rclpy cannot defer a reply, but its executors hand what a callback returns to the service's
    `send_response`, where an unfinished one is held back. One that did not would send it unfilled.
    """
    unfinished: dict[int, Future] = {}

    def begin(request: Any, response: Any) -> Any:
        finished = Future()
        drive(answer(request, response), finished.set_result)
        if finished.done():
            return finished.result()
        unfinished[id(response)] = finished
        return response

    service: Any = node.create_service(interface, name, begin)
    send = service.send_response

    def send_when_finished(response: Any, header: Any) -> None:
        if (finished := unfinished.pop(id(response), None)) is not None:
            finished.add_done_callback(lambda _: send_when_finished(finished.result(), header))
            return
        # Humble raises if the client has gone.
        with contextlib.suppress(RuntimeError):
            send(response, header)

    service.send_response = send_when_finished
    return service
