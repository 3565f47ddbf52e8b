"""Running Jupyter until it ends, and letting it shut its kernels down when the user stops it."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

WINDOWS = os.name == "nt"

SHUTDOWN_SECONDS = 20.0
"""How long a server that was asked to stop may take, before it is killed."""


def run_until_stopped(command: list[str], folder: Path, environment: dict[str, str]) -> int:
    """Run a server, and return its exit status, or 0 if the user stopped it.

    On Windows the console gives Ctrl-C to the server too, and `terminate` would kill it in the
    middle of its shutdown. Elsewhere the server has a session of its own and gets only our
    SIGTERM, as Ctrl-C would make it ask a question or, while it starts, print a traceback.
    """
    stopped = False

    def stop(*_: object) -> None:
        nonlocal stopped
        stopped = True

    previous = {number: signal.signal(number, stop) for number in _stop_signals()}
    try:
        server = subprocess.Popen(
            command, cwd=folder, env=environment, start_new_session=not WINDOWS
        )
        while not stopped:
            # On Windows, no signal handler runs during a wait that has no timeout.
            with suppress(subprocess.TimeoutExpired):
                status = server.wait(0.2)
                return 0 if stopped else status
        if not WINDOWS:
            server.terminate()
        try:
            server.wait(SHUTDOWN_SECONDS)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()
        return 0
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _stop_signals() -> list[signal.Signals]:
    numbers = [signal.SIGINT, signal.SIGTERM]
    # A closed terminal stops the server too, unless the user has chosen nohup.
    if not WINDOWS and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    return numbers
