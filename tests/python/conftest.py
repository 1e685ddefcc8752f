import json
import os
import subprocess

import pytest


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the program that HLCP_PROGRAM names, and returns its JSON."""
    def run(*arguments):
        done = subprocess.run([os.environ["HLCP_PROGRAM"], "--json", *arguments], stdout=subprocess.PIPE)
        return json.loads(done.stdout)
    return run
