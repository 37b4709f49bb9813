"""The one .NET process that does this process's work. Its side of the protocol is in src/Cli/Worker."""

from __future__ import annotations

import atexit
import collections
import io
import itertools
import json
import os
import queue
import subprocess
import sys
import threading
import time
from typing import Any, cast

from .__main__ import EXECUTABLE
from ._progress import Display

# How often a waiting call looks up, for Ctrl-C on Windows and to show progress.
POLL_SECONDS = 0.1

# Linux's default of 64 kB makes a large array take twice as long.
PIPE_BYTES = 1 << 20


class Handle:
    """An object that lives in a worker for as long as this does."""

    def __init__(self, worker: Worker, number: int) -> None:
        self.worker, self.number = worker, number

    def __del__(self) -> None:
        self.worker.released.append(self.number)


class Worker:
    """A running worker. Any number of threads may ask it at once."""

    def __init__(self) -> None:
        # In a group of its own it misses the terminal's Ctrl-C, which is Python's to answer.
        self._process = subprocess.Popen(
            [EXECUTABLE, "--python-worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._input, self._output = cast(io.FileIO, self._process.stdin), cast(io.FileIO, self._process.stdout)
        self._writing = threading.Lock()
        self._ids = itertools.count()
        self._waiting: dict[int, queue.SimpleQueue[dict[str, Any] | None]] = {}
        self.released: collections.deque[int] = collections.deque()
        self.has_ended = False
        self._widen_pipes()
        threading.Thread(target=self._listen, name="ltlplan", daemon=True).start()

    def ask(self, name: str, arguments: str, arrays: list[Any], what: str) -> dict[str, Any]:
        """Sends a call, whose arguments are JSON, and waits for the reply. Any exception meanwhile stops the call."""
        number = next(self._ids)
        replies = self._waiting[number] = queue.SimpleQueue()
        try:
            self._send({"id": number, "call": name, "folder": _folder()}, arguments, arrays)
            return self._wait(replies, Display(what))
        except BaseException:
            self._send({"id": number}, "{}", [])
            raise
        finally:
            del self._waiting[number]

    def close(self) -> None:
        """Has the worker end, which it does when its input does."""
        self.has_ended = True
        self._input.close()

    def disown(self) -> None:
        """In a forked child, lets go of the parent's worker."""
        self.close()
        self._output.close()
        self._process.returncode = 0

    def _wait(self, replies: queue.SimpleQueue[dict[str, Any] | None], display: Display) -> dict[str, Any]:
        began, share = time.monotonic(), None
        try:
            while True:
                try:
                    reply = replies.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    reply = None if self.has_ended else {"share": share}
                if reply is None:
                    raise RuntimeError(f"the process that does ltlplan's work ended with status {self._process.wait()}")
                if "share" not in reply:
                    return reply
                share = reply["share"]
                display.show(time.monotonic() - began, share)
        finally:
            display.clear()

    def _send(self, head: dict[str, Any], arguments: str, arrays: list[Any]) -> None:
        with self._writing:
            if self.has_ended:
                return
            head["release"] = [self.released.popleft() for _ in range(len(self.released))]
            head["arrays"] = [(array.dtype.name, array.size) for array in arrays]
            text = f'{json.dumps(head)[:-1]},"arguments":{arguments}}}'.encode()
            parts = [memoryview(len(text).to_bytes(4, "little") + text)]
            parts += [memoryview(array.reshape(-1).view("uint8")) for array in arrays]
            try:
                self._write(parts)
            except OSError:
                self.close()
            except BaseException:
                # Half a message would garble the next, so the rest is sent. A second Ctrl-C ends the worker.
                try:
                    self._write(parts)
                except BaseException:
                    self.close()
                raise

    def _write(self, parts: list[memoryview]) -> None:
        """Writes the parts, and leaves in the list what is not yet written."""
        counts: list[int] = []
        while parts:
            try:
                # No signal handler runs inside this one statement, so no count is lost.
                counts.extend(map(self._input.write, parts[:1]))
            finally:
                rest = parts[0][counts.pop() if counts else 0:]
                parts[:1] = [rest] if rest else []

    def _listen(self) -> None:
        try:
            while True:
                self._pass_on(json.loads(self._read(int.from_bytes(self._read(4), "little")), object_hook=self._revive))
        except (EOFError, OSError):
            pass
        finally:
            with self._writing:
                self.close()
            self._output.close()
            self._process.wait()
            for replies in list(self._waiting.values()):
                replies.put(None)

    def _pass_on(self, reply: dict[str, Any]) -> None:
        replies = self._waiting.get(reply["id"])
        if replies is not None:
            replies.put(reply)

    def _revive(self, value: dict[str, Any]) -> Any:
        if "\0object" in value:
            return Handle(self, value["\0object"])
        if "\0array" in value:
            import numpy

            kind, shape = value["\0array"]
            array = numpy.empty(shape, kind)
            self._fill(array.reshape(-1).view("uint8").data)
            return array
        return value

    def _read(self, count: int) -> bytearray:
        data = bytearray(count)
        self._fill(memoryview(data))
        return data

    def _fill(self, space: memoryview) -> None:
        while space:
            count = self._output.readinto(space)
            if not count:
                raise EOFError
            space = space[count:]

    def _widen_pipes(self) -> None:
        if sys.platform == "linux":
            import fcntl

            try:
                for pipe in (self._input, self._output):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
            except OSError:
                pass  # The user's quota of pipe memory is used up, and the narrow pipe still works.


_starting = threading.Lock()
_current: Worker | None = None


def worker() -> Worker:
    """This process's worker, which the first call starts."""
    global _current
    with _starting:
        if _current is None or _current.has_ended:
            _current = Worker()
        return _current


def _folder() -> str | None:
    try:
        return os.getcwd()
    except OSError:
        return None


def _after_fork() -> None:
    global _current, _starting
    if _current is not None:
        _current.disown()
    _current, _starting = None, threading.Lock()


@atexit.register
def _at_exit() -> None:
    if _current is not None:
        _current.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
