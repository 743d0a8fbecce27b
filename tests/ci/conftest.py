"""Tests of the scripts in .ci/ and of how CMake configures the project."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / ".ci"))
