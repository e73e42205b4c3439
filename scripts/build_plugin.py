"""Write the zip that QGIS installs: `python scripts/build_plugin.py dist/effect_zones.zip`."""

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FILES = ("__init__.py", "metadata.txt", "LICENSE", "README.md")
FOLDERS = ("core", "processing_algorithms", "qgis_plugin")


def build(target: Path) -> None:
    paths = [ROOT / name for name in FILES] + sorted(path for name in FOLDERS for path in (ROOT / name).rglob("*"))
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            if path.is_file() and "__pycache__" not in path.parts:
                archive.write(path, Path("effect_zones") / path.relative_to(ROOT))


if __name__ == "__main__":
    build(Path(sys.argv[1]))
