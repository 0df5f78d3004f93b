"""Keeps the binary running between calls. Each thread borrows a worker of its own."""
from __future__ import annotations

import atexit
import json
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, cast

# A worker reads these when it starts, so a change needs a new one.
_SETTINGS = ("SPARSELP_BINARY", "SPARSELP_KERNELS", "GOMAXPROCS", "GOMEMLIMIT", "GOGC")
_SECONDS_TO_STOP = 2


def find_binary() -> str:
    if named := os.environ.get("SPARSELP_BINARY"):
        if found := shutil.which(named):
            return found
        raise FileNotFoundError(f"SPARSELP_BINARY is {named}, which is no program; name the sparselp binary or unset it")
    own = Path(__file__).with_name("bin") / ("sparselp.exe" if os.name == "nt" else "sparselp")
    if not own.exists():
        raise FileNotFoundError(f"{own} is missing; install the package with pip, or set SPARSELP_BINARY")
    return str(own)


class Reply(NamedTuple):
    code: int
    printed: bytearray
    messages: str


class Worker:
    """One process, which ends when its input does. The format of requests is in cmd/internal/worker."""

    def __init__(self, settings: tuple[str | None, ...]) -> None:
        self.settings, self.reusable, self.folder = settings, True, ""
        # In a session of its own it does not get the terminal's Ctrl-C, which is for Python to handle.
        self._process = subprocess.Popen(
            [os.path.abspath(find_binary()), "worker"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, start_new_session=True)
        self._requests, self._replies = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        if sys.platform == "linux":
            import fcntl
            for pipe in self._requests, self._replies:
                with suppress(OSError):
                    fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)

    def entrust(self, folder: str) -> None:
        """Names the folder to work in, which the worker removes if this process dies."""
        self.folder = folder
        self._send((), ())

    def call(self, arguments: Sequence[str], arrays: Sequence[memoryview] = (), echo: bool = False) -> Reply:
        self.reusable = False
        self._send(arguments, arrays)
        lines = []
        while (line := self._replies.readline()) and not line.startswith(b"\0"):
            lines.append(line.decode(errors="replace"))
            if echo:
                sys.stderr.write(lines[-1])
        if not line:
            return Reply(self._process.wait() or -1, bytearray(), "".join(lines))
        code, size, retires = line[1:].split()
        printed = bytearray(self._replies.read(int(size)))
        self.reusable = retires == b"false" and len(printed) == int(size)
        return Reply(int(code), printed, "".join(lines))

    def _send(self, arguments: Sequence[str], arrays: Sequence[memoryview]) -> None:
        request = {"folder": self.folder, "arguments": arguments, "input": sum(array.nbytes for array in arrays)}
        # A worker that has died says why in its reply.
        with suppress(OSError):
            self._requests.write(json.dumps(request).encode() + b"\n")
            for array in arrays:
                self._requests.write(array)
            self._requests.flush()

    def alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        for pipe in self._replies, self._requests:
            with suppress(OSError):
                pipe.close()
        try:
            self._process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def disown(self) -> None:
        """Lets go of the pipes after a fork, and takes none of their locks, which another thread may have held."""
        nothing = os.open(os.devnull, os.O_RDWR)
        for pipe in self._requests, self._replies:
            with suppress(ValueError):
                os.dup2(nothing, pipe.fileno(), inheritable=False)
        os.close(nothing)
        self._process.returncode, self.reusable = 0, False


class _Pool:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.idle: list[Worker] = []
        self.own: set[Worker] = set()
        self.inherited: list[Worker] = []

    def take(self) -> Worker:
        settings = tuple(map(os.environ.get, _SETTINGS))
        with self.lock:
            while self.idle:
                worker = self.idle.pop()
                if worker.settings == settings and worker.alive():
                    return worker
                self.dismiss(worker)
            worker = Worker(settings)
            self.own.add(worker)
            return worker

    def give_back(self, worker: Worker) -> None:
        with self.lock:
            if worker.reusable and len(self.idle) < (os.cpu_count() or 1):
                self.idle.append(worker)
                return
        self.dismiss(worker)

    def dismiss(self, worker: Worker) -> None:
        worker.close()
        with self.lock:
            self.own.discard(worker)

    def close(self) -> None:
        with self.lock:
            while self.idle:
                self.dismiss(self.idle.pop())

    def forget(self) -> None:
        """A forked child that kept the pipes would mix its requests with its parent's, and keep the workers alive."""
        for worker in self.own:
            worker.disown()
        self.inherited += self.own
        self.lock, self.idle, self.own = threading.RLock(), [], set()


_pool = _Pool()
atexit.register(_pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _pool.lock.acquire(), after_in_parent=lambda: _pool.lock.release(), after_in_child=_pool.forget)


@contextmanager
def borrow_worker() -> Iterator[Worker]:
    worker = _pool.take()
    try:
        yield worker
    finally:
        _pool.give_back(worker)
