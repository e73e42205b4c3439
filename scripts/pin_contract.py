"""Add today's public names to tests/public_contract.txt. It never removes one: a name that is there is promised."""

import argparse
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))

from public_names import PINNED, current  # noqa: E402

if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    names = {*PINNED.read_text(encoding="utf-8").splitlines(), *current()}
    PINNED.write_text("\n".join(sorted(names)) + "\n", encoding="utf-8")
