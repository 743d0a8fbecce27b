"""The package comes from PYTHONPATH or the environment; the program that it is compared with, from GRIDSWARM."""

import json
import os
import subprocess

import pytest


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error")
    config.addinivalue_line("filterwarnings", "ignore:running on the CPU")
    config.addinivalue_line("filterwarnings", "ignore:no CUDA device")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    def run(line):
        arguments = [os.environ.get("GRIDSWARM", "gridswarm"), *line.split(), "--json"]
        return json.loads(subprocess.run(arguments, capture_output=True, text=True, check=True).stdout)

    return run
