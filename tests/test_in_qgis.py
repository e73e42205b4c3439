"""Makes a plain `pytest` run the tests in QGIS too, in a process of their own. `make test` runs them directly."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

HERE = Path(__file__).resolve().parent


def test_the_suite_in_qgis():
    python = sys.executable if find_spec("qgis") else HERE.parent / "scripts/in-qgis"
    done = subprocess.run([python, "-m", "pytest", "-q", HERE / "in_qgis"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-20_000:] + done.stderr[-2000:]
