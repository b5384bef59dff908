"""What the archive and the functions return. Pickles name this module."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Member(NamedTuple):
    """A solution that is or was in an archive."""

    objectives: tuple[float, ...]
    item: Any


class Clustering(NamedTuple):
    """The result of `k_center`.

    Attributes:
        indices: The row of each cluster's center.
        labels: Each row's cluster, as an index into `indices`, or -1 if the row is dominated.
        radius: The greatest distance from a non-dominated row to its center.
        lower_bound: No centers do better than this. With two objectives it equals the radius.
    """

    indices: NDArray[np.intp]
    labels: NDArray[np.intp]
    radius: float
    lower_bound: float
