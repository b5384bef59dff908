"""What the frameworks' adapters share: a population in which some evaluations have failed."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._native import non_dominated_ranks, sparseness, survivors

Floats = NDArray[np.float64]


class Survivors(NamedTuple):
    """Their indices, best rank first, and what a tournament needs to know of each."""

    indices: list[int]
    ranks: list[int]
    sparseness: list[float]


def is_sound(objectives: Floats, violations: Floats) -> NDArray[np.bool_]:
    """Which rows hold neither infinity nor NaN, the marks of a failed evaluation."""
    sound: NDArray[np.bool_] = np.isfinite(objectives).all(axis=1) & (violations < np.inf)
    return sound


def survive(objectives: Floats, violations: Floats, n: int, **settings: Any) -> Survivors:
    """The `n` survivors, with failed evaluations last. `settings` are those of `survivors`."""
    sound = is_sound(objectives, violations)
    objectives = np.where(sound[:, None], objectives, 0.0)
    violations = np.where(sound, violations, np.inf)
    chosen = survivors(objectives, n, violations=violations, **settings)

    objectives, violations = objectives[chosen], violations[chosen]
    ranks = non_dominated_ranks(objectives, violations=violations, senses=settings.get("senses"))
    space = {name: settings[name] for name in ("senses", "metric", "scaling") if name in settings}
    room = np.where(sound[chosen], sparseness(objectives, violations=violations, **space), 0.0)
    return Survivors(chosen.tolist(), ranks.tolist(), room.tolist())
