"""A node in a process of its own, which never outlives its parent."""

from __future__ import annotations

import ctypes
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

_PR_SET_PDEATHSIG = 1
_prctl = getattr(ctypes.CDLL(None), "prctl", None)


class NodeProcess:
    """Runs Python with `arguments`, and sends its output to `log_file`."""

    def __init__(
        self, name: str, arguments: Sequence[str], environment: Mapping[str, str], log_file: Path
    ) -> None:
        self.name, self._log_file = name, log_file
        self.expected_to_run = True
        with log_file.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, *arguments],
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                preexec_fn=_die_with_parent,
            )

    @property
    def log(self) -> str:
        return self._log_file.read_text(errors="replace")

    @property
    def running(self) -> bool:
        return self.process.poll() is None

    @property
    def memory(self) -> float:
        """The resident set in MB."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1024

    def interrupt(self, number: int = signal.SIGINT) -> None:
        """Send a signal that ends the node, without waiting."""
        self.expected_to_run = False
        self.process.send_signal(number)
        self.process.send_signal(signal.SIGCONT)

    def wait(self, timeout: float = 15.0) -> int:
        """The exit status. A node that overstays `timeout` is killed."""
        self.expected_to_run = False
        try:
            return self.process.wait(timeout)
        except subprocess.TimeoutExpired:
            self.process.kill()
            return self.process.wait()


def _die_with_parent() -> None:
    if _prctl is not None:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
