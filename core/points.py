"""The `receptors` layer, for any tool that takes one."""

from __future__ import annotations

import numpy as np
import shapely

from .features import Features
from .tables import Table
from .text import Text
from .tool import Job

ONE_POINT = Text(
    "it has several points. Split it into single parts.", "elle compte plusieurs points. Éclatez-la en parties simples."
)


def receptors(job: Job, layer: Table) -> Features:
    """The attributes of single points. One with no `receptor_id` gets its position, from 1."""
    features = Features.of(job, "receptors", layer)
    features.refuse(shapely.get_num_geometries(layer.geometry) > 1, Text("geometry", "géométrie"), ONE_POINT)
    features.check()
    features.fill("receptor_id", np.arange(1, len(layer) + 1).astype(str).astype(object), "default")
    return features
