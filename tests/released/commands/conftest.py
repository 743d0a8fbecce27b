"""The program under test is named by GRIDSWARM. A test that takes `release` runs for each folder in data/."""

import os
from pathlib import Path

import pytest
from workspace import RELEASED, Workspace


@pytest.fixture
def today(release, tmp_path):
    program = os.environ.get("GRIDSWARM", RELEASED.parents[1] / "build" / "gridswarm")
    return Workspace(Path(program).resolve(), RELEASED / "data" / release, tmp_path)
