import json
import subprocess
import tempfile

import numpy as np
import pytest

from sparselp._binary import find_binary


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """The temporary folder, which every test must leave empty."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert [path.name for path in folder.glob("sparselp-*")] == []


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def command(tmp_path):
    def run(*words):
        done = subprocess.run([find_binary(), *words], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout.splitlines()
    return run
