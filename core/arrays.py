"""Array types, and the indexing of ragged data that lets a whole layer go through few numpy calls."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

# The names are for readers: numpy's stubs lose track of a dtype too often to check it.
Floats = NDArray[Any]
Ints = NDArray[Any]
Bools = NDArray[Any]
Objects = NDArray[Any]
Geometries = NDArray[Any]
Real = Any  # a float or an array of floats

_Rows = TypeVar("_Rows", bound="Rows")


@dataclass(frozen=True)
class Rows:
    """The base of a frozen dataclass whose fields are arrays with one item per row."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def map(self: _Rows, function: Callable[[Any], Any]) -> _Rows:
        """The same function of every field."""
        return type(self)(*(function(getattr(self, field.name)) for field in fields(self)))

    def take(self: _Rows, rows: Any) -> _Rows:
        """Some of the rows. With an axis added, `rows[:, None]`, each can meet a row of other values."""
        return self.map(lambda column: column[rows])


def objects(value: object, count: int) -> Objects:
    """An object array that repeats one value, even a tuple or a `Text`."""
    array = np.empty(count, dtype=object)
    array.fill(value)
    return array


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of the given sizes, each item's group and its rank within the group.

    >>> [a.tolist() for a in expand(np.array([2, 0, 3]))]
    [[0, 0, 2, 2, 2], [0, 1, 0, 1, 2]]
    """
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - np.repeat(np.cumsum(counts) - counts, counts)


def starts(group: Ints) -> Ints:
    """Where each run of equal values begins.

    >>> starts(np.array([4, 4, 7])).tolist()
    [0, 2]
    """
    return np.flatnonzero(np.r_[True, group[1:] != group[:-1]][: len(group)])


def following(ring: Ints) -> Ints:
    """The index of the next item in each run of equal values, where the last is followed by the first.

    >>> following(np.array([0, 0, 0, 1, 1])).tolist()
    [1, 2, 0, 4, 3]
    """
    first = starts(ring)
    after = np.arange(1, len(ring) + 1)
    after[np.r_[first[1:], len(ring)][: len(first)] - 1] = first
    return after


def best_of(group: Ints, score: Floats) -> Ints:
    """The index of the highest score in each group present, by increasing group. The first wins a tie.

    >>> best_of(np.array([1, 0, 1]), np.array([2.0, 1.0, 5.0])).tolist()
    [1, 2]
    """
    order = np.lexsort((-score, group))
    return order[starts(group[order])]


def batches(cost: Ints, budget: int) -> Iterator[slice]:
    """Consecutive slices that each cost about `budget`, to bound memory and the time between checks for cancel.

    >>> list(batches(np.array([2, 2, 2]), 4))
    [slice(0, 2, None), slice(2, 3, None)]
    """
    edges = [*starts((np.cumsum(cost) - cost) // budget).tolist(), len(cost)]
    return map(slice, edges[:-1], edges[1:])
