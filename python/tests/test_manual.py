"""Runs the Python and R snippets of the manual."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from sparselp._binary import find_binary

PROJECT = Path(os.environ.get("SPARSELP_MANUAL", Path(__file__).parents[2]))


def snippets(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (PROJECT / page).read_text(encoding="utf-8"), re.M | re.S)
    assert found
    return "\n".join(found)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_snippets_prove_their_fits(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(snippets(page, "python"), names)
    assert names["svm"].status_ == "optimal"


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_snippet_trains_and_predicts(tmp_path):
    path = os.pathsep.join([os.path.dirname(find_binary()), os.environ["PATH"]])
    (tmp_path / "manual.R").write_text(snippets("docs/python.md", "r"))
    done = subprocess.run(["Rscript", "manual.R"], cwd=tmp_path, env={**os.environ, "PATH": path}, capture_output=True)
    assert done.returncode == 0, done.stderr
