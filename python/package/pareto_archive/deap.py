"""A hall of fame and a selection for DEAP.

    toolbox.register("select", select)
    eaMuPlusLambda(..., halloffame=Archive(100))

The signs of the fitness weights give the senses, and their sizes do not matter. A fitness that is
invalid, infinite or NaN counts as failed: the archive passes over it, and `select` ranks it last.
The positive entries of a `ConstrainedFitness`'s `constraint_violation` sum to its violation.
"""

import copy
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from ._native import ParetoArchive
from ._population import Floats, is_sound, survive

__all__ = ["Archive", "select"]

_Individual = TypeVar("_Individual")


def _violation(fitness: Any) -> float:
    amounts = getattr(fitness, "constraint_violation", None)
    return 0.0 if amounts is None else float(np.maximum(np.asarray(amounts, dtype=float), 0).sum())


def _evaluations(individuals: Sequence[Any]) -> tuple[Floats, Floats, list[str]]:
    """The objectives, which are NaN where a fitness is invalid, the violations and the senses."""
    fitnesses = [individual.fitness for individual in individuals]
    weights = np.array(fitnesses[0].weights, dtype=np.float64)
    missing = (np.nan,) * len(weights)
    weighted = np.array([fitness.wvalues or missing for fitness in fitnesses], dtype=np.float64)
    violations = np.array([_violation(fitness) for fitness in fitnesses])
    senses = ["min" if weight < 0 else "max" for weight in weights]
    return weighted / np.where(weights == 0, 1.0, weights), violations, senses


def select(individuals: Sequence[_Individual], k: int, **settings: Any) -> list[_Individual]:
    """Selects `k` individuals by rank and then K-center, in place of `selNSGA2`.

    It sets each one's `fitness.crowding_dist`, which `selTournamentDCD` reads. The best rank comes
    first, and within a rank the most isolated. `settings` are `metric`, `scaling`, `thinning` or
    `keep_extremes`, as for `survivors`.
    """
    if len(individuals) == 0:
        return []
    objectives, violations, senses = _evaluations(individuals)
    # DEAP leaves an infeasible individual unevaluated, and it still ranks by its violation.
    objectives[(violations > 0) & np.isnan(objectives).all(axis=1)] = 0.0
    chosen = survive(objectives, violations, k, senses=senses, **settings)
    selected: list[Any] = [individuals[index] for index in chosen.indices]
    # Backward, so that an individual that is there twice keeps its first copy's value.
    for individual, room in zip(selected[::-1], chosen.sparseness[::-1], strict=True):
        individual.fitness.crowding_dist = room
    # `varAnd` mates neighbors in the list, who would be nearly alike in the front's own order.
    order = sorted(range(len(selected)), key=lambda at: (chosen.ranks[at], -chosen.sparseness[at]))
    return [selected[at] for at in order]


class Archive:
    """A bounded hall of fame of non-dominated individuals, in place of `tools.ParetoFront`.

    It keeps deep copies, sorted as DEAP's are, from the best fitness to the worst. Of individuals
    with the same fitness, it keeps the first.

    Args:
        capacity: The most individuals, or None for no bound.
        **settings: Those of `ParetoArchive`, but for `senses`.

    Attributes:
        items: The individuals.
        keys: Their fitnesses, in the reverse order.
        core: The `ParetoArchive` behind this one, for its queries. Its items are the individuals.
    """

    def __init__(self, capacity: int | None = None, **settings: Any) -> None:
        self.maxsize = capacity
        self.settings = settings
        self.items: list[Any] = []
        self.keys: list[Any] = []
        self.core = ParetoArchive(capacity, senses=None, **settings)

    def update(self, population: Iterable[Any]) -> None:
        """Offers each evaluated individual."""
        individuals = list(population)
        if not individuals:
            return
        objectives, violations, senses = _evaluations(individuals)
        if self.core.violation is None:
            self.core = ParetoArchive(self.maxsize, senses=senses, **self.settings)
        sound = np.flatnonzero(is_sound(objectives, violations))
        offered = [individuals[index] for index in sound]
        self.core.extend(objectives[sound], offered, violations=violations[sound])
        # Individuals are mutated in place, so the new members become copies. Most offers never do.
        copies = set(map(id, self.items))
        self.core.items = [
            item if id(item) in copies else copy.deepcopy(item) for item in self.core.items
        ]
        self._refresh()

    def insert(self, item: Any) -> None:
        """Offers one individual."""
        self.update([item])

    def remove(self, index: int) -> None:
        """Forgets the individual at this index."""
        leaving = self.items[index]
        self.core.retain(lambda member: member.item is not leaving)
        self._refresh()

    def clear(self) -> None:
        """Forgets every individual and offer."""
        self.core.clear()
        self._refresh()

    def _refresh(self) -> None:
        self.items = sorted(self.core.items, key=lambda item: item.fitness.wvalues, reverse=True)
        self.keys = [item.fitness for item in reversed(self.items)]

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, index: Any) -> Any:
        return self.items[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __reversed__(self) -> Iterator[Any]:
        return iter(self.items[::-1])

    def __str__(self) -> str:
        return str(self.items)
