"""Runs the sparselp binary on arrays."""
from __future__ import annotations

import json
import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.sparse
from sklearn.exceptions import ConvergenceWarning

from ._types import Matrix, Summary
from ._worker import Reply, Worker, borrow_worker, find_binary

__all__ = ["Job", "Option", "find_binary", "spell_flags", "start_job", "translate"]

_BAD_INPUT, _USAGE, _STOPPED, _NO_SOLUTION = 1, 2, 3, 4


class Option(NamedTuple):
    """A flag, and the parameter that messages name in its place. None leaves the flag out."""

    flag: str
    parameter: str
    value: str | float | Sequence[float] | None

    def spell(self) -> str:
        if isinstance(self.value, (str, int, float)):
            return f"{self.flag}={self.value}"
        return f"{self.flag}={','.join(map(str, np.ravel(np.array(self.value, dtype=object))))}"


def spell_flags(options: Sequence[Option], verbose: bool) -> list[str]:
    given = (option.spell() for option in options if option.value is not None)
    return [*given, "--json", "--verbose" if verbose else "--quiet"]


def translate(command: str, reply: Reply, options: Sequence[Option]) -> str:
    """Returns a run's messages with parameters in place of flags, or raises its failure."""
    messages = reply.messages and _in_parameters(reply.messages, {option.flag: option.parameter for option in options})
    if reply.code in (_BAD_INPUT, _USAGE, _NO_SOLUTION):
        if failure := re.search(rf"^{command}: (.*?)(\nSee '.*)?\s*\Z", messages, re.MULTILINE | re.DOTALL):
            raise ValueError(failure[1])
    if reply.code not in (0, _STOPPED) or not reply.printed:
        raise RuntimeError(f"sparselp {command} ended with code {reply.code} and no result: {messages.strip()}")
    return messages


class Job:
    """One run of the binary, in a folder that holds its inputs and results."""

    def __init__(self, folder: Path, worker: Worker) -> None:
        self.folder, self._worker = folder, worker

    def put(self, name: str, array: Matrix) -> str:
        """Writes an array under the name that messages will call it by."""
        with open(self.folder / name, "wb") as file:
            if scipy.sparse.issparse(array):
                scipy.sparse.save_npz(file, array, compressed=False)
            else:
                np.save(file, np.asarray(array), allow_pickle=False)
        return name

    def put_option(self, flag: str, name: str, array: Matrix | None) -> Option:
        return Option(flag, name, None if array is None else self.put(name, array))

    def run(self, words: Sequence[str], options: Sequence[Option] = (), verbose: bool = False) -> Summary:
        """Returns the summary. Bad input is a ValueError, and an early stop a ConvergenceWarning."""
        reply = self._worker.call([*words, *spell_flags(options, verbose)], echo=verbose)
        messages = translate(words[0], reply, options)
        summary: Summary = json.loads(reply.printed)
        cautions = re.findall(r"^warning: (.*)", messages, re.MULTILINE)
        if reply.code == _STOPPED:
            causes = cautions + re.findall(r"^note: (.*)", messages, re.MULTILINE)
            stop = f"the solve ended as {summary['status']!r}, with a gap of {summary.get('gap')}"
            warnings.warn("; ".join([stop, *causes]), ConvergenceWarning, stacklevel=4)
        else:
            for caution in cautions:
                warnings.warn(caution, UserWarning, stacklevel=4)
        return summary


@contextmanager
def start_job() -> Iterator[Job]:
    with borrow_worker() as worker, tempfile.TemporaryDirectory(prefix="sparselp-") as folder:
        worker.entrust(folder)
        try:
            yield Job(Path(folder), worker)
        finally:
            # A command that was interrupted must not write while its folder goes.
            if worker.reusable:
                worker.entrust("")
            else:
                worker.close()


def _in_parameters(message: str, parameters: Mapping[str, str]) -> str:
    message = re.sub(r'"(?:-\w, )?(--[\w-]+)" flag', r"\1", message)
    message = re.sub(r"--[a-z][a-z-]*", lambda flag: parameters.get(flag[0], flag[0]), message)
    # A flag that no parameter stands for is no remedy here.
    return re.sub(r"; [^;\n]*--[a-z][^;\n]*", "", message)
