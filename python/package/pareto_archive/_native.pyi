from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, TypeAlias, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._types import Clustering, Member

_Senses: TypeAlias = Sequence[str] | None
_Metric: TypeAlias = Literal["euclidean", "manhattan", "chebyshev"]
_Scaling: TypeAlias = Literal["robust", "range", "none"] | ArrayLike | None
_Thinning: TypeAlias = Literal["coverage", "hypervolume"]
_MemoryLimit: TypeAlias = Literal["auto"] | int | None
_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.intp]

__all__ = [
    "ParetoArchive",
    "__version__",
    "additive_epsilon",
    "covering_radius",
    "dominated_count",
    "hypervolume",
    "igd",
    "igd_plus",
    "k_center",
    "non_dominated",
    "non_dominated_ranks",
    "radius_curve",
    "sparseness",
    "survivors",
]
__version__: str

@final
class ParetoArchive:
    def __new__(
        cls,
        capacity: int | None = None,
        *,
        senses: _Senses = None,
        metric: _Metric = "euclidean",
        scaling: _Scaling = "robust",
        thinning: _Thinning = "coverage",
        keep_extremes: bool = True,
        memory_limit: _MemoryLimit = "auto",
    ) -> ParetoArchive: ...
    def insert(
        self, objectives: ArrayLike, item: Any = None, *, violation: float = 0.0
    ) -> bool: ...
    def extend(
        self,
        objectives: ArrayLike,
        items: Iterable[Any] | None = None,
        *,
        violations: ArrayLike | None = None,
    ) -> None: ...
    def pool(self, other: ParetoArchive) -> list[Member]: ...
    def merge(self, other: ParetoArchive) -> list[Member]: ...
    def retain(self, keep: Callable[[Member], object]) -> list[Member]: ...
    def set_capacity(self, capacity: int | None) -> list[Member]: ...
    def set_memory_limit(self, memory_limit: _MemoryLimit) -> None: ...
    def clear(self) -> None: ...
    @property
    def objectives(self) -> _Floats: ...
    @property
    def items(self) -> list[Any]: ...
    @items.setter
    def items(self, items: Sequence[Any]) -> None: ...
    @property
    def capacity(self) -> int | None: ...
    @property
    def senses(self) -> list[str]: ...
    @property
    def memory_limit(self) -> _MemoryLimit: ...
    @property
    def remembered(self) -> int: ...
    @property
    def is_exact(self) -> bool: ...
    @property
    def is_feasible(self) -> bool: ...
    @property
    def violation(self) -> float | None: ...
    @property
    def offers_since_advance(self) -> int: ...
    @property
    def ideal(self) -> _Floats | None: ...
    @property
    def nadir(self) -> _Floats | None: ...
    def representatives(self, k: int) -> list[Member]: ...
    def nearest(self, objectives: ArrayLike) -> Member | None: ...
    def best_for_weights(
        self, weights: ArrayLike, scalarization: Literal["chebyshev", "sum"] = "chebyshev"
    ) -> Member | None: ...
    def leaders(
        self,
        n: int,
        *,
        seed: int | np.random.Generator | None = None,
        sparse: bool = False,
        clusters: int | None = None,
    ) -> list[Member]: ...
    def dominates(self, objectives: ArrayLike, *, violation: float = 0.0) -> bool: ...
    def covering_radius(self) -> float: ...
    def hypervolume(self, reference: ArrayLike) -> float: ...
    def hypervolume_contributions(self, reference: ArrayLike) -> _Floats: ...
    def hypervolume_improvement(self, objectives: ArrayLike, reference: ArrayLike) -> float: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Member: ...
    def __iter__(self) -> Iterator[Member]: ...

def non_dominated(objectives: ArrayLike, *, senses: _Senses = None) -> _Indices: ...
def k_center(
    objectives: ArrayLike,
    k: int,
    *,
    senses: _Senses = None,
    metric: _Metric = "euclidean",
    scaling: _Scaling = "none",
    keep_extremes: bool = False,
) -> Clustering: ...
def radius_curve(
    objectives: ArrayLike,
    k: int,
    *,
    senses: _Senses = None,
    metric: _Metric = "euclidean",
    scaling: _Scaling = "none",
    keep_extremes: bool = False,
) -> _Floats: ...
def non_dominated_ranks(
    objectives: ArrayLike, *, senses: _Senses = None, violations: ArrayLike | None = None
) -> _Indices: ...
def survivors(
    objectives: ArrayLike,
    n: int,
    *,
    senses: _Senses = None,
    violations: ArrayLike | None = None,
    metric: _Metric = "euclidean",
    scaling: _Scaling = "robust",
    thinning: _Thinning = "coverage",
    keep_extremes: bool = True,
) -> _Indices: ...
def sparseness(
    objectives: ArrayLike,
    *,
    senses: _Senses = None,
    violations: ArrayLike | None = None,
    metric: _Metric = "euclidean",
    scaling: _Scaling = "robust",
) -> _Floats: ...
def hypervolume(
    objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None
) -> float: ...
def igd(objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None) -> float: ...
def igd_plus(objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None) -> float: ...
def covering_radius(
    objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None
) -> float: ...
def additive_epsilon(
    objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None
) -> float: ...
def dominated_count(
    objectives: ArrayLike, reference: ArrayLike, *, senses: _Senses = None
) -> int: ...
