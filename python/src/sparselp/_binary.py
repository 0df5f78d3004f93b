"""Runs the sparselp binary on arrays."""
from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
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

_BAD_INPUT, _USAGE, _STOPPED, _NO_SOLUTION = 1, 2, 3, 4


class Option(NamedTuple):
    """A flag, and the parameter that messages name in its place. None leaves the flag out."""

    flag: str
    parameter: str
    value: str | float | Sequence[float] | None

    def spell(self) -> str:
        return f"{self.flag}={','.join(str(entry) for entry in np.ravel(np.array(self.value, dtype=object)))}"


def find_binary() -> str:
    if named := os.environ.get("SPARSELP_BINARY"):
        if found := shutil.which(named):
            return found
        raise FileNotFoundError(f"SPARSELP_BINARY is {named}, which is no program; name the sparselp binary or unset it")
    own = Path(__file__).with_name("bin") / ("sparselp.exe" if os.name == "nt" else "sparselp")
    if not own.exists():
        raise FileNotFoundError(f"{own} is missing; install the package with pip, or set SPARSELP_BINARY")
    return str(own)


class Job:
    """One run of the binary, in a folder that holds its inputs and results."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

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
        flags = [option.spell() for option in options if option.value is not None]
        code, printed, messages = self._call([*words, *flags, "--json", "--verbose" if verbose else "--quiet"], verbose)
        parameters = {option.flag: option.parameter for option in options}
        messages = _in_parameters(messages, parameters)
        failure = re.search(rf"^{words[0]}: (.*?)(\nSee '.*)?\s*\Z", messages, re.MULTILINE | re.DOTALL)
        if failure and code in (_BAD_INPUT, _USAGE, _NO_SOLUTION):
            raise ValueError(failure[1])
        if code not in (0, _STOPPED) or not printed:
            raise RuntimeError(f"sparselp {words[0]} ended with code {code} and no result: {messages.strip()}")
        summary: Summary = json.loads(printed)
        cautions = re.findall(r"^warning: (.*)", messages, re.MULTILINE)
        if code == _STOPPED:
            causes = cautions + re.findall(r"^note: (.*)", messages, re.MULTILINE)
            stop = f"the solve ended as {summary['status']!r}, with a gap of {summary.get('gap')}"
            warnings.warn("; ".join([stop, *causes]), ConvergenceWarning, stacklevel=4)
        else:
            for caution in cautions:
                warnings.warn(caution, UserWarning, stacklevel=4)
        return summary

    def _call(self, arguments: Sequence[str], echo: bool) -> tuple[int, bytes, str]:
        lines = []
        # With one pipe and one file, the child never waits on a stream that nobody reads.
        with tempfile.TemporaryFile(dir=self.folder) as printed, subprocess.Popen(
            [os.path.abspath(find_binary()), *arguments], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=printed,
            stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
        ) as child:
            try:
                for line in child.stderr or ():
                    lines.append(line)
                    if echo:
                        sys.stderr.write(line)
                child.wait()
            finally:
                child.kill()
                child.wait()
            printed.seek(0)
            return child.returncode, printed.read(), "".join(lines)


@contextmanager
def start_job() -> Iterator[Job]:
    with tempfile.TemporaryDirectory(prefix="sparselp-") as folder:
        yield Job(Path(folder))


def _in_parameters(message: str, parameters: Mapping[str, str]) -> str:
    message = re.sub(r'"(?:-\w, )?(--[\w-]+)" flag', r"\1", message)
    message = re.sub(r"--[a-z][a-z-]*", lambda flag: parameters.get(flag[0], flag[0]), message)
    # A flag that no parameter stands for is no remedy here.
    return re.sub(r"; [^;\n]*--[a-z][^;\n]*", "", message)
