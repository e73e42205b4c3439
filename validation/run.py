"""Score the tools on field trials: `make validate TRIALS=folder`, with `ONLY=name` for some of the modules here.

Each module has `score(trials_folder, images_folder)`, which writes its plots and returns Markdown.
"""

import argparse
import importlib
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAMES = sorted({path.stem for path in HERE.glob("*.py")} - {"run", "scores"})


def main():
    parser = argparse.ArgumentParser(description="Score the tools on field trials.")
    parser.add_argument("--trials", default="", help="the folder of the trials' CSV files")
    parser.add_argument("--images", type=Path, default=HERE.parent / "docs/images", help="where the plots go")
    parser.add_argument("--only", nargs="*", choices=NAMES, help="the modules to run; by default, all")
    arguments = parser.parse_args()
    if not arguments.trials or not Path(arguments.trials).is_dir():
        sys.exit(
            f"Nothing was scored: there is no folder of trials at '{arguments.trials}'. The trial data are not part "
            "of the project. Give their folder: make validate TRIALS=folder"
        )
    arguments.images.mkdir(parents=True, exist_ok=True)
    status = 0
    for name in arguments.only or NAMES:
        print(f"## {name.replace('_', ' ').capitalize()}\n")
        try:
            print(importlib.import_module(name).score(Path(arguments.trials), arguments.images), end="\n\n", flush=True)
        except FileNotFoundError as error:
            print(f"Not scored: {error.filename} is absent.\n")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
