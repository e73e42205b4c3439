"""Draw the picture of docs/methods/fires.md that compares a fire's three shapes."""

from pathlib import Path

import effect_zones
import geopandas
import shapely
from matplotlib.figure import Figure

GROUND = "+proj=aeqd +lon_0=3 +lat_0=46.5 +ellps=GRS80"
STUDY = {"substance": "heavy_fuel_oil", "method": "tno", "air_density_kg_m3": 1.61, "target_height_m": 0}
LINES = {"rectangular": ("0.1", "-"), "rounded": ("tab:blue", "--"), "contour": ("tab:red", "-")}


def layer(shape, **columns):
    return geopandas.GeoDataFrame(columns, geometry=[shape], crs=GROUND)


def main():
    bund = shapely.box(0, 0, 16, 4)
    cases = {
        "Still air": {},
        "Wind from the south-west": {"wind_speed_m_s": 5, "wind_from_deg": 225},
        "A 10 m wall on the north face": {"walls": layer(shapely.LineString([(0, 4), (16, 4)]), height_m=[10])},
    }
    figure = Figure(figsize=(10, 3.9), layout="constrained")
    for axes, (title, parameters) in zip(figure.subplots(1, 3, sharey=True), cases.items(), strict=True):
        axes.fill(*bund.exterior.xy, color="0.6")
        for shape, (colour, style) in LINES.items():
            zones = effect_zones.run("pool_fire", layer(bund), shape=shape, thresholds=[3], **STUDY, **parameters)[
                "zones"
            ]
            axes.plot(*zones.geometry[0].geoms[0].exterior.xy, style, color=colour, linewidth=1.2, label=shape)
        axes.set(title=title, aspect="equal", xlabel="m", xlim=(-24, 48))
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=3, bbox_to_anchor=(0.5, -0.08))
    figure.savefig(Path(__file__).resolve().parents[1] / "docs/images/fire-shapes.png", dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    main()
