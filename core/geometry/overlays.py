"""Overlays of many polygons: where they pile up, and the faces into which they cut the plane.

They work in the layer's own CRS, so that no outline moves. `check` is called often, and raises to stop the work.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import shapely

from ..arrays import Floats, Geometries, Ints, best_of, objects
from . import polygons
from .crs import Crs
from .frames import Frames

HAIRLINE_M = 1e-3  # anything thinner is rounding between outlines that were meant to coincide
_GRID_M = 1e-5
_FIRST_BATCH = 32

Shape: TypeAlias = shapely.Geometry | None
Check = Callable[[], None]
_Steps = dict[int, shapely.Geometry]  # for each sum, in increasing order, the area where the sum is at least that


def metre(crs: Crs, geometry: Geometries) -> float:
    """About one ground metre near some geometries, in the units of their CRS: a scale for tolerances."""
    origin = shapely.get_coordinates(geometry[~shapely.is_missing(geometry)][:1])[:1]
    if not len(origin):
        return 1.0
    west, east = Frames(crs, origin).points_to_map(np.array([[-0.5, 0.0], [0.5, 0.0]]), np.zeros(2, dtype=int))
    return float(np.hypot(*(east - west)))


def union(shapes: Sequence[Shape] | Geometries) -> Shape:
    """The union of a few areas, or None if there is none."""
    present = [shape for shape in shapes if shape is not None]
    return shapely.union_all(present) if len(present) > 1 else next(iter(present), None)


def envelope(shapes: Geometries, check: Check) -> Shape:
    """The union of any number of areas, or None if there is none."""
    return at_least(shapes, np.ones(len(shapes), dtype=int), [1], check)[0]


def at_least(shapes: Geometries, weights: Ints, sums: Sequence[int], check: Check, skip: Shape = None) -> list[Shape]:
    """For each of `sums`, the area where the weights of the shapes that cover a point add up to at least that.

    The result may be wrong inside `skip`. Shapes are taken heaviest and largest first, in growing batches, and those
    that lie where the highest sum is already reached are passed over. A batch is merged by halves, so the pieces of
    the whole arrangement are never built.

    >>> boxes = shapely.box([0, 1, 2], 0, 4, 1)
    >>> [shape.area for shape in at_least(boxes, np.array([1, 1, 10]), [1, 2, 11], lambda: None)]
    [4.0, 3.0, 2.0]
    """
    cap = max(sums)
    present = ~shapely.is_missing(shapes)
    shapes, weights = shapes[present], np.minimum(weights[present], cap)
    order = np.lexsort((*shapely.bounds(shapes).T, -shapely.area(shapes), -weights))
    total: _Steps = {}
    start = 0
    while start < len(order):
        batch = order[start : max(4 * start, _FIRST_BATCH)]
        start += len(batch)
        if (settled := union([skip, total.get(cap)])) is not None:
            shapely.prepare(settled)
            for part in np.array_split(batch, 1 + len(batch) // 100):
                check()
                batch = np.setdiff1d(batch, part[shapely.covers(settled, shapes[part])], assume_unique=True)
        if len(batch):
            total = _added(total, _by_halves(shapes[batch], weights[batch], cap, check), cap, check)
    return [next((shape for reached, shape in total.items() if reached >= wanted), None) for wanted in sums]


def _by_halves(shapes: Geometries, weights: Ints, cap: int, check: Check) -> _Steps:
    if len(shapes) == 1:
        return {int(weights[0]): shapes[0]}
    bounds = shapely.bounds(shapes)
    centre = bounds[:, :2] + bounds[:, 2:]
    halves = np.array_split(np.argsort(centre[:, np.ptp(centre, axis=0).argmax()], kind="stable"), 2)
    first, second = (_by_halves(shapes[half], weights[half], cap, check) for half in halves)
    return _added(first, second, cap, check)


def _added(first: _Steps, second: _Steps, cap: int, check: Check) -> _Steps:
    """The sum of two piles: it reaches t where, for some a, the first reaches a and the second t - a."""
    left, right = [0, *first], [0, *second]
    both: dict[tuple[int, int], Shape] = {(a, 0): shape for a, shape in first.items()}
    both |= {(0, b): shape for b, shape in second.items()}
    result: _Steps = {}
    for wanted in sorted({min(a + b, cap) for a in left for b in right} - {0}):
        # Of the pairs that share a b, the one with the least a contains the others.
        pairs = {right[i]: a for a in reversed(left) if (i := bisect_left(right, wanted - a)) < len(right)}
        for b, a in pairs.items():
            check()
            if (a, b) not in both:
                both[a, b] = _common(first[a], second[b])
        if (reached := union([both[a, b] for b, a in pairs.items()])) is None:
            break
        result[wanted] = reached
    return result


def _common(first: shapely.Geometry, second: shapely.Geometry) -> Shape:
    shape = shapely.intersection(first, second)
    if shape.geom_type in ("Polygon", "MultiPolygon"):
        return None if shape.is_empty else shape
    return polygons.multipolygons(objects(shape, 1))[0]


class Partition:
    """The faces into which the outlines of some areas cut the plane.

    Neighbours share their vertices exactly, so areas that are merged from faces have no gap and no overlap, in this
    CRS or in another. A hairline face goes with its main neighbour. `unit` is one metre in the units of the CRS.
    """

    def __init__(self, shapes: Sequence[Shape] | Geometries, unit: float, check: Check) -> None:
        self._check = check
        outlines = [shapely.boundary(shape) for shape in shapes if shape is not None]
        noded = shapely.union_all(outlines, grid_size=2.0 ** np.floor(np.log2(_GRID_M * unit))) if outlines else None
        check()
        self.faces: Geometries = shapely.get_parts(shapely.polygonize([noded]))
        check()
        self._xy = self._inner_points(HAIRLINE_M * unit / 2)

    def __len__(self) -> int:
        return len(self.faces)

    def labels(self, shapes: Sequence[Shape] | Geometries) -> Ints:
        """For each face, the position of the last of `shapes` that covers it, or -1."""
        result = np.full(len(self), -1)
        known = np.flatnonzero(~np.isnan(self._xy[:, 0]))
        for position, shape in enumerate(shapes):
            self._check()
            if shape is not None:
                shapely.prepare(shape)
                result[known[shapely.contains_xy(shape, *self._xy[known].T)]] = position
        return result

    def merged(self, labels: Ints) -> dict[int, shapely.MultiPolygon]:
        """The area of each label from 0 up, in increasing order."""
        result = {}
        for label in np.unique(labels[labels >= 0]).tolist():
            self._check()
            result[label] = polygons.multipolygons(objects(_dissolved(self.faces[labels == label]), 1))[0]
        return result

    def _inner_points(self, margin: float) -> Floats:
        """A point in each face, clear of its outline; for a hairline, its neighbour's point, or NaN for outside."""
        points = shapely.point_on_surface(self.faces)
        close = np.flatnonzero(shapely.distance(points, shapely.boundary(self.faces)) < margin)
        points[close] = shapely.point_on_surface(shapely.buffer(self.faces[close], -margin, quad_segs=1))
        known = np.r_[~shapely.is_empty(points), True]  # the last item is the outside
        xy = np.full((len(known), 2), np.nan)
        xy[:-1][known[:-1]] = shapely.get_coordinates(points)
        while not known.all():
            face, other, length = self._borders
            useful = np.flatnonzero(~known[face] & known[other])
            if not len(useful):
                break
            chosen = useful[best_of(face[useful], length[useful])]
            xy[face[chosen]], known[face[chosen]] = xy[other[chosen]], True
        return xy[:-1]

    @cached_property
    def _borders(self) -> tuple[Ints, Ints, Floats]:
        return borders(self.faces)


def flattened(shapes: Sequence[Shape] | Geometries, unit: float, check: Check) -> dict[int, shapely.MultiPolygon]:
    """What shows of each area when they are laid one over the other, by position. The last is on top."""
    partition = Partition(shapes, unit, check)
    return partition.merged(partition.labels(shapes))


def borders(faces: Geometries) -> tuple[Ints, Ints, Floats]:
    """For polygons that share their vertices: each polygon, each neighbour (-1 for none) and their border's length.

    >>> [a.tolist() for a in borders(shapely.box([0, 1], 0, [1, 2], 1))]
    [[0, 0, 1, 1], [-1, 1, -1, 0], [3.0, 1.0, 3.0, 1.0]]
    """
    rings, owner = shapely.get_rings(faces, return_index=True)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    edge = np.flatnonzero(ring[1:] == ring[:-1])
    ends = np.sort(np.column_stack([xy[edge] @ [1, 1j], xy[edge + 1] @ [1, 1j]]), axis=1)
    order = np.lexsort(ends.view(float).T)
    ends, face = ends[order], owner[ring[edge[order]]]
    twin = np.flatnonzero((ends[1:] == ends[:-1]).all(axis=1))
    other = np.full(len(face), -1)
    other[twin], other[twin + 1] = face[twin + 1], face[twin]
    pairs, pair = np.unique(face * (len(faces) + 1) + other + 1, return_inverse=True)
    length = np.bincount(pair, np.abs(ends[:, 1] - ends[:, 0]), len(pairs))
    return pairs // (len(faces) + 1), pairs % (len(faces) + 1) - 1, length


def _dissolved(faces: Geometries) -> shapely.Geometry:
    """Older GEOS's quick union of a coverage can fail where faces touch at a point."""
    try:
        shape = shapely.coverage_union_all(faces)
    except shapely.errors.GEOSException:
        return shapely.union_all(faces)
    return shape if shape.is_valid else shapely.union_all(faces)
