"""Building and tidying polygons, on arrays. None stands for no geometry."""

from __future__ import annotations

import numpy as np
import shapely

from ..arrays import Floats, Geometries, Ints, objects

CIRCLE_SIDES = 72  # a side passes 0.1 % inside the radius


def discs(radius: Floats, centre: Floats | None = None) -> Geometries:
    """Regular polygons round their centres or the origin, with vertices on the circle at the four cardinal points."""
    angle = np.arange(CIRCLE_SIDES) * 2 * np.pi / CIRCLE_SIDES
    xy = radius[:, None, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    return shapely.polygons(xy if centre is None else xy + centre[:, None])


def multipolygons(geometry: Geometries) -> Geometries:
    """The polygonal part of each geometry as a multipolygon, or None if there is none."""
    parts, owner = geometry, np.arange(len(geometry))
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owner = owner[index]
    keep = (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)
    result = objects(None, len(geometry))
    return shapely.multipolygons(parts[keep], indices=owner[keep], out=result) if keep.any() else result


def valid(geometry: Geometries) -> Geometries:
    """The same areas, with any that rounding has made invalid mended."""
    result = geometry.copy()
    broken = ~shapely.is_valid(geometry) & ~shapely.is_missing(geometry)
    result[broken] = multipolygons(shapely.make_valid(geometry[broken]))
    return result


def nested(geometry: Geometries, inner: Ints) -> Geometries:
    """Zones grown where need be to cover the zone inside them, whose index is `inner` (-1 for none)."""
    result = geometry.copy()
    rows = np.flatnonzero(inner >= 0)
    while len(rows):
        rows = rows[~shapely.is_missing(result[inner[rows]])]
        grown = rows[~shapely.covers(result[rows], result[inner[rows]])]
        result[grown] = shapely.union_all(np.column_stack([result[grown], result[inner[grown]]]), axis=1)
        rows = np.flatnonzero(np.isin(inner, grown))
    return result


def bands(geometry: Geometries, inner: Ints) -> Geometries:
    """Nested zones, each without the zone inside it, whose index is `inner` (-1 for none)."""
    result = geometry.copy()
    rows = np.flatnonzero((inner >= 0) & ~shapely.is_missing(geometry[inner]))
    result[rows] = shapely.difference(geometry[rows], geometry[inner[rows]])
    return result
