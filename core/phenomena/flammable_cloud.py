"""Flammable cloud: its flash fire, and its explosion among obstacles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..text import Text
from ..tool import CLOUDS, Input
from .cloud import parameters as cloud
from .explosion import parameters as blast
from .release import parameters as release
from .release.substance_parameters import ADDED_SUBSTANCES
from .shared import quantities
from .shared.declaration import phenomenon

if TYPE_CHECKING:
    from .shared.field import Field
    from .shared.sources import Sources

_LIMIT_HELP = Text("By volume in air. Unset: the substance's.", "En volume dans l'air. Vide : celle du produit.")


def _model(sources: Sources) -> list[Field]:
    from .cloud.flash_fire import fields

    return fields(sources)


TOOL = phenomenon(
    "flammable_cloud",
    Text("Flammable cloud", "Nuage inflammable"),
    CLOUDS,
    Text(
        "Flash-fire zones of a leak, a rupture or a pool, in each weather: SELS and SEL at the lower flammable limit, "
        "and SEI at 1.1 times that distance. Each congested area that the cloud reaches also explodes, with the part "
        "of the cloud that it holds.",
        "Zones du feu de nuage d'une fuite, d'une rupture ou d'une nappe, pour chaque météo : SELS et SEL à la limite "
        "inférieure d'inflammabilité, SEI à 1,1 fois cette distance. Chaque zone encombrée atteinte explose en outre, "
        "avec la part du nuage qu'elle contient.",
    ),
    inputs=(
        cloud.RELEASES,
        Input(
            "congested_areas",
            Text("Congested areas", "Zones encombrées"),
            Text(
                "Polygons with height_m and free_fraction, and a severity or else a congestion, as for uvce.",
                "Des polygones avec height_m et free_fraction, et severity ou à défaut congestion, comme pour uvce.",
            ),
            ("polygon",),
            attributes=tuple(blast.CONGESTED_AREA),
            optional=True,
        ),
        ADDED_SUBSTANCES,
    ),
    parameters=(
        *release.PARAMETERS,
        cloud.weather(),
        cloud.MIXTURE,
        quantities.advanced(quantities.LOWER_LIMIT, _LIMIT_HELP),
        quantities.advanced(quantities.UPPER_LIMIT, _LIMIT_HELP, minimum=0.1),
        *cloud.ATMOSPHERE,
        cloud.averaging_time(
            Text("18.75 gives the cloud at one instant.", "18,75 donne le nuage à un instant donné."), 18.75
        ),
        cloud.MODEL,
        cloud.SIGMAS,
        cloud.thresholds(
            Text(
                "Zones of peak concentration, such as half the lower limit. Unset: SEI, SEL and SELS.",
                "Des zones de concentration maximale, comme la moitié de la LIE. Vide : SEI, SEL et SELS.",
            )
        ),
        blast.SECONDARY_THRESHOLDS,
        cloud.SIDE_VIEW,
    ),
    model=_model,
    outputs=(cloud.SIDE_VIEW_OUTPUT,),
)
