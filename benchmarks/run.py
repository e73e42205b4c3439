"""Run every `bench_NAME.py` here, or those named, and print a table. Each yields `Ratio` from `ratios()`."""

import importlib
import sys
from pathlib import Path


def main(names):
    print("| Case | Time | Memory | Peer | Its time | Ratio | Target |\n|---|---|---|---|---|---|---|")
    for name in names or sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")):
        for line in importlib.import_module(f"bench_{name}").ratios():
            ratio = line.ours.seconds / line.peer.seconds
            memory = f"{line.ours.megabytes:.0f} MB" if line.ours.megabytes > 0 else ""
            target = "" if line.target is None else f"{line.target:g}, {'met' if ratio <= line.target else 'missed'}"
            cells = [line.name, f"{line.ours.seconds:.3g} s", memory, line.peer_name, f"{line.peer.seconds:.3g} s"]
            print("|", " | ".join([*cells, f"{ratio:.3g}", target]), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
