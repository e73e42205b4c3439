"""Map the fires of the example site, without QGIS: `python examples/demo.py OUTFOLDER`."""

import sys
from pathlib import Path

import effect_zones
import geopandas
import pandas
from matplotlib.figure import Figure

STUDY = Path(__file__).with_name("study")
COLOURS = {"SEI": "#fed95a", "SEL": "#fd8d3c", "SELS": "#d7191c"}


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    zones = pandas.concat(
        effect_zones.run(tool, STUDY / f"{tool}.geojson", walls=STUDY / "walls.geojson")["zones"]
        for tool in ("pool_fire", "solid_fire")
    )
    zones.to_file(folder / "results.gpkg", layer="zones")
    figure = Figure(figsize=(10, 7), layout="constrained")
    axes = figure.subplots()
    for level, colour in COLOURS.items():
        zones[zones["level"] == level].plot(ax=axes, color=colour)
    for name in ("site", "equipment"):
        geopandas.read_file(STUDY / f"{name}.geojson").boundary.plot(ax=axes, color="black", linewidth=1)
    figure.savefig(folder / "map.png")
    print(f"Wrote {folder / 'results.gpkg'} and {folder / 'map.png'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
