"""An archive and a survival for pymoo.

    minimize(problem, NSGA2(survival=Survival(), archive=Archive(100))).archive.get("F")

pymoo minimizes every objective. An evaluation with infinity or NaN in it counts as failed: the
archive passes over it, and the survival ranks it last.
"""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.core.individual import Individual
from pymoo.core.population import Population
from pymoo.core.survival import Survival as PymooSurvival

from ._native import ParetoArchive, survivors
from ._population import Floats, is_sound, survive

__all__ = ["Archive", "Survival"]


_FEASIBLE = np.zeros(1)


def _violation(individual: Any) -> Any:
    # Asking pymoo for a violation that it has not cached costs far more than an offer does.
    inequalities, equalities = individual.G, individual.H
    is_constrained = (inequalities is not None and inequalities.size) or (
        equalities is not None and equalities.size
    )
    return individual.CV if is_constrained else _FEASIBLE


def _evaluations(individuals: Sequence[Any]) -> tuple[Floats, Floats]:
    config = individuals[0].config
    objectives = np.concatenate([individual.F for individual in individuals], dtype=np.float64)
    cached = [individual._CV for individual in individuals] if config["cache"] else None
    pairs = zip(individuals, cached or [None] * len(individuals), strict=True)
    violations = np.array(
        [(_violation(individual) if known is None else known)[0] for individual, known in pairs],
        dtype=np.float64,
    )
    violations[violations <= config.get("cv_eps", 0.0)] = 0.0
    return objectives.reshape(len(individuals), -1), violations


class Archive(Population):
    """A `Population` of the best individuals so far, for an algorithm's `archive` argument.

    Args:
        capacity: The most individuals, or None for no bound.
        **settings: Those of `ParetoArchive`.
    """

    # As with pymoo's own, `add` leaves this archive as it is and returns the next. That one takes
    # over the core, so one that is added to twice starts afresh from its own individuals.
    _empty: ParetoArchive | None
    _core: ParetoArchive | None

    def __new__(cls, capacity: int | None = None, **settings: Any) -> "Archive":
        return cls._of([], ParetoArchive(capacity, **settings), None)

    @classmethod
    def _of(
        cls, individuals: list[Any], empty: ParetoArchive | None, core: ParetoArchive | None
    ) -> "Archive":
        archive = np.fromiter(individuals, dtype=object, count=len(individuals)).view(cls)
        archive._empty, archive._core = empty, core
        return archive

    def __array_finalize__(self, parent: Any) -> None:
        self._empty, self._core = getattr(parent, "_empty", None), None

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.tolist(), self._empty, self._core)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.__reduce__()

    def __deepcopy__(self, memo: dict[int, Any] | None) -> "Archive":
        return _restore(*copy.deepcopy(self.__reduce__()[1], memo))

    @property
    def core(self) -> ParetoArchive:
        """The `ParetoArchive` behind this one, for its queries. Its items are the individuals."""
        if self._core is None:
            self._core = ParetoArchive() if self._empty is None else copy.copy(self._empty)
            _offer(self._core, self.tolist())
        return self._core

    def add(self, sols: Population | Individual) -> "Archive":
        """Offers evaluated individuals, and returns the archive that results."""
        core = self.core
        _offer(core, [sols] if isinstance(sols, Individual) else np.asarray(sols).tolist())
        self._core = None
        return self._of(core.items, self._empty, core)


def _restore(
    individuals: list[Any], empty: ParetoArchive | None, core: ParetoArchive | None
) -> Archive:
    """Pickles name this function."""
    return Archive._of(individuals, empty, core)


def _offer(core: ParetoArchive, individuals: list[Any]) -> None:
    if not individuals:
        return
    objectives, violations = _evaluations(individuals)
    sound = is_sound(objectives, violations)
    if not sound.all():
        individuals = [individuals[index] for index in np.flatnonzero(sound)]
        objectives, violations = objectives[sound], violations[sound]
    core.extend(objectives, individuals, violations=violations)


class Survival(PymooSurvival):
    """Survival by rank and then K-center, in place of NSGA-II's by rank and crowding distance.

    It sets each survivor's `rank` and `crowding`, which tournaments read.

    Args:
        **settings: `metric`, `scaling`, `thinning` or `keep_extremes`, as for `survivors`.
    """

    def __init__(self, **settings: Any) -> None:
        # The infeasible are ranked here too, by their violation.
        super().__init__(filter_infeasible=False)
        survivors([], 0, **settings)  # A bad setting fails now, not in the run.
        self.settings = settings

    def _do(
        self, problem: Any, pop: Any, *args: Any, n_survive: int | None = None, **kwargs: Any
    ) -> Any:
        individuals = pop.tolist()
        n = len(individuals) if n_survive is None else n_survive
        chosen = survive(*_evaluations(individuals), n, **self.settings)
        for index, rank, crowding in zip(*chosen, strict=True):
            individuals[index].data.update(rank=rank, crowding=crowding)
        return pop[chosen.indices]
