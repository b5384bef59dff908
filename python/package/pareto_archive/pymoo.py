"""For pymoo: an `Archive`, a `Survival`, a `Termination`, and the particle swarm `CMOPSO`.

pymoo minimizes every objective. An infeasible individual ranks by its violation, even if its
objectives are infinite, NaN or missing. Any other individual with an infinity or a NaN has failed:
the archive passes over it, and the survival ranks it last. Both pass over one that was never
evaluated. The package's README has a table of the algorithms that take each of them.
"""

import copy
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from pymoo.constraints.adaptive import AdaptiveConstraintHandling
from pymoo.core.algorithm import LoopwiseAlgorithm
from pymoo.core.individual import Individual
from pymoo.core.population import Population
from pymoo.core.survival import Survival as PymooSurvival
from pymoo.core.termination import Termination as PymooTermination

from ._convergence import DEFAULT_TOLERANCE, DEFAULT_WINDOW, Convergence
from ._keywords import capacity_from, check_settings
from ._native import ParetoArchive, dominated_count, survivors
from ._population import ARCHIVE_SETTINGS, SURVIVAL_SETTINGS, offer, survive
from ._pymoo_individuals import read
from ._types import Member

if TYPE_CHECKING:
    from ._pymoo_swarm import CMOPSO

__all__ = ["CMOPSO", "Archive", "Survival", "Termination"]

_ALGORITHMS_THAT_TAKE_A_SURVIVAL = "NSGA2, DNSGA2, NSDE, GDE3 and SMSEMOA"

# The problem has changed if the best individuals of one generation dominate more than this share of
# the next one's. Algorithms that do not select by dominance lose a few in any generation.
_SETBACK_SHARE = 0.25

# Relaxed constraints are tightened over this many windows. Fewer leave less time to cross the
# infeasible regions, and more prolong the run.
_TIGHTENING_WINDOWS = 2


def __getattr__(name: str) -> Any:
    # Older releases of pymoo have no CMOPSO, and must still be able to use the rest.
    if name == "CMOPSO":
        from ._pymoo_swarm import CMOPSO

        return CMOPSO
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


class Archive(Population):
    """A `Population` of the best individuals so far, for an algorithm's `archive` argument.

    Until it is offered a feasible individual, it holds the least violating ones.

    Parameters
    ----------
    capacity : int, optional
        The greatest number of individuals. By default there is no bound.
    max_size : int, optional
        pymoo's name for `capacity`.
    **settings
        Those of `pareto_archive.ParetoArchive`.

    Examples
    --------
    >>> from pymoo.algorithms.moo.nsga2 import NSGA2
    >>> from pymoo.optimize import minimize
    >>> from pymoo.problems import get_problem
    >>> algorithm = NSGA2(pop_size=40, archive=pa.pymoo.Archive(20))
    >>> archive = minimize(get_problem("dtlz2"), algorithm, ("n_gen", 10), seed=1).archive
    >>> archive.get("F").shape
    (20, 3)
    >>> evicted = archive.core.set_capacity(5)
    >>> archive.get("F").shape
    (5, 3)
    """

    # As with pymoo's own, `add` leaves this archive as it is and returns the next. That one takes
    # over the core, so one that is added to twice starts afresh from its own individuals.
    _empty: ParetoArchive | None
    _core: ParetoArchive | None
    # An array cannot change its length. So once the core has changed, `_shown` stands in for this
    # array's own elements. `_revision` is the core's when it was last looked at.
    _shown: Population | None
    _revision: int

    def __new__(
        cls, capacity: int | None = None, *, max_size: int | None = None, **settings: Any
    ) -> "Archive":
        check_settings("Archive", settings, ARCHIVE_SETTINGS)
        empty = ParetoArchive(capacity_from(capacity, "max_size", max_size), **settings)
        return cls._of([], empty, None)

    @classmethod
    def _of(
        cls, individuals: list[Any], empty: ParetoArchive | None, core: ParetoArchive | None
    ) -> "Archive":
        archive = _as_array(individuals).view(cls)
        archive._empty = empty
        if core is not None:
            archive._take_over(core)
        return archive

    def __array_finalize__(self, parent: Any) -> None:
        self._empty = getattr(parent, "_empty", None)
        self._core = None
        self._shown = None

    def _take_over(self, core: ParetoArchive) -> None:
        self._core = core
        self._revision = core._revision

    @property
    def core(self) -> ParetoArchive:
        """ParetoArchive: The archive behind this one, whose items are the individuals.

        Changes to it show in `get`, `len`, indexing and iteration. Before you pass a changed
        archive to NumPy or to `Population.merge`, take ``archive[:]``. An infeasible individual
        without finite objectives has the worst finite ones there.
        """
        if self._core is not None:
            return self._core
        core = ParetoArchive() if self._empty is None else copy.copy(self._empty)
        _offer(core, self._individuals().tolist())
        self._take_over(core)
        return core

    def add(self, sols: Population | Individual) -> "Archive":
        """Offer evaluated individuals. An algorithm calls this in each generation.

        Parameters
        ----------
        sols : Population or Individual
            The individuals. Those that are kept are not copied.

        Returns
        -------
        Archive
            The archive that results. As with pymoo's own archives, this one does not change.

        Examples
        --------
        >>> from pymoo.core.population import Population
        >>> population = Population.new(F=np.array([[1.0, 4], [3, 3], [2, 2]]))
        >>> pa.pymoo.Archive(100).add(population).get("F").tolist()
        [[1.0, 4.0], [2.0, 2.0]]
        """
        core = self.core
        self._follow_core()
        offered = [sols] if isinstance(sols, Individual) else _as_list(sols)
        _offer(core, offered)
        self._core = None
        return self._of(core.items, self._empty, core)

    def _follow_core(self) -> None:
        if self._core is not None and self._core._revision != self._revision:
            self._revision = self._core._revision
            self._shown = self._of(self._core.items, self._empty, None)

    def _individuals(self) -> np.ndarray[Any, Any]:
        """The individuals as they are now, in a plain array."""
        self._follow_core()
        return np.asarray(self if self._shown is None else self._shown)

    def _members(self) -> list[Member]:
        """The rows that the package's functions read, in this archive's order."""
        return [Member(individual.F, individual) for individual in self]

    def __len__(self) -> int:
        return len(self._individuals())

    def __iter__(self) -> Iterator[Any]:
        return iter(self._individuals())

    def __getitem__(self, index: Any) -> Any:
        self._follow_core()
        return super().__getitem__(index) if self._shown is None else self._shown[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._individuals().tolist(), self._empty, self._core)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.__reduce__()

    def __deepcopy__(self, memo: dict[int, Any] | None) -> "Archive":
        _, arguments = self.__reduce__()
        return _restore(*copy.deepcopy(arguments, memo))


def _restore(
    individuals: list[Any], empty: ParetoArchive | None, core: ParetoArchive | None
) -> Archive:
    """Pickles name this function."""
    return Archive._of(individuals, empty, core)


def _as_array(individuals: list[Any]) -> np.ndarray[Any, Any]:
    return np.fromiter(individuals, dtype=object, count=len(individuals))


def _as_list(population: Any) -> list[Any]:
    if isinstance(population, Archive):
        population = population._individuals()
    individuals: list[Any] = np.asarray(population).tolist()
    return individuals


def _offer(core: ParetoArchive, individuals: list[Any]) -> None:
    offer(core, *read(individuals, default_width=len(core.senses)))


class Survival(PymooSurvival):
    """Survival by rank and then by K-center or hypervolume, in place of crowding distance.

    It sets each survivor's `rank` and `crowding`, which tournaments read, and sorts the survivors
    by them. NSGA2, DNSGA2, NSDE and GDE3 take it. SMSEMOA needs ``thinning="hypervolume"`` to match
    its own survival. An algorithm that cannot work without its own raises TypeError in its first
    generation.

    Parameters
    ----------
    **settings
        `metric`, `scaling`, `thinning`, `reference` or `keep_extremes`, as for
        `pareto_archive.survivors`. It takes `senses` too, but only this package's parts follow
        them: pymoo's own tournaments minimize. So prefer to negate an objective that you maximize.

    Examples
    --------
    >>> from pymoo.algorithms.moo.nsga2 import NSGA2
    >>> from pymoo.optimize import minimize
    >>> from pymoo.problems import get_problem
    >>> algorithm = NSGA2(pop_size=20, survival=pa.pymoo.Survival())
    >>> minimize(get_problem("dtlz2"), algorithm, ("n_gen", 10), seed=1).pop.get("F").shape
    (20, 3)
    """

    def __init__(self, **settings: Any) -> None:
        check_settings("Survival", settings, SURVIVAL_SETTINGS)
        survivors([], 0, **settings)  # A bad setting fails now, not in the run.
        # The infeasible are ranked here too, by their violation.
        super().__init__(filter_infeasible=False)
        self.settings = settings

    def do(self, problem: Any, pop: Any, *args: Any, **kwargs: Any) -> Any:
        """Select the survivors. An algorithm calls this in each generation.

        Parameters
        ----------
        problem : Problem
            The problem.
        pop : Population
            The evaluated individuals.
        *args
            They are not used.
        **kwargs
            As for pymoo's own survivals. If a `random_state` is given, it breaks ties in the order.

        Returns
        -------
        Population
            The survivors: the best rank first, and within a rank the most isolated first.

        Examples
        --------
        >>> from pymoo.core.population import Population
        >>> population = Population.new(F=np.array([[1.0, 4], [3, 3], [2, 2]]))
        >>> pa.pymoo.Survival().do(None, population, n_survive=2).get("F").tolist()
        [[1.0, 4.0], [2.0, 2.0]]
        """
        # Given no generator, pymoo makes an unseeded one, and equal calls would then differ.
        return super().do(problem, pop, *args, tie_breaker=kwargs.get("random_state"), **kwargs)

    def _do(
        self, problem: Any, pop: Any, *args: Any, n_survive: int | None = None, **kwargs: Any
    ) -> Any:
        algorithm: Any = kwargs.get("algorithm")
        if getattr(algorithm, "survival", None) is self and _needs_its_own_survival(algorithm):
            raise TypeError(
                f"{type(algorithm).__name__} cannot work without its own survival. "
                f"{_ALGORITHMS_THAT_TAKE_A_SURVIVAL} take pareto_archive's; "
                "with this algorithm, use archive=pareto_archive.pymoo.Archive(...) alone"
            )
        individuals, objectives, violations = read(_as_list(pop), getattr(problem, "n_obj", 1))
        n = len(individuals) if n_survive is None else n_survive
        chosen = survive(objectives, violations, n, **self.settings)
        for index, rank, crowding in zip(*chosen, strict=True):
            individuals[index].data.update(rank=rank, crowding=crowding)

        # Differential evolution takes the first for the best, so ties must not always go one way.
        generator = kwargs.get("tie_breaker")
        count = len(chosen.indices)
        ties = np.arange(count) if generator is None else generator.random(count)
        best_first = np.lexsort((ties, -np.array(chosen.sparseness), np.array(chosen.ranks)))
        return _as_array(individuals)[chosen.indices][best_first].view(Population)


def _needs_its_own_survival(algorithm: Any) -> bool:
    """Looks at the parts that need it, since a subclass or an argument may have replaced them."""
    # These read the survival's `opt`.
    optimum_from = algorithm._set_optimum.__qualname__.partition(".")[0]
    if optimum_from in ("NSGA3", "NSDER", "CTAEA"):
        return True
    # RVEA calls the survival's `adapt`.
    if getattr(algorithm, "adapt_freq", None) is not None:
        return True
    # SPEA2's tournament reads the fitness that its survival sets.
    selection = getattr(getattr(algorithm, "mating", None), "selection", None)
    comparison = getattr(selection, "func_comp", None)
    return getattr(comparison, "__name__", None) == "spea_binary_tournament"


class Termination(PymooTermination):
    """Stop a run when its front has stalled, by the rule of `pareto_archive.Convergence`.

    It follows the algorithm's best individuals, `opt`, so the algorithm needs no archive, and stops
    in the same generation if it has one. It sets no limit on the number of generations: for that,
    put it in a `TerminationCollection`.

    Parameters
    ----------
    tolerance : float, default 0.003
        The most progress in one window that counts as a stall, as a share of the front's extent.
        With one objective, or a front of one or two points, it has no effect: the run goes on until
        the front has stood still for a window.
    window : int, default 60
        The number of generations over which progress is measured. In a steady-state run, a
        population's worth of offspring is one generation. If the population is far smaller than
        100, lengthen the window in proportion.

    Attributes
    ----------
    convergence : Convergence
        The rule, whose `progress` you can log. `minimize` works on a copy, so read it from
        ``algorithm.termination`` in a callback, or from ``result.algorithm.termination``.

    Notes
    -----
    If the front becomes worse, as it can in a dynamic problem, the rule starts afresh. It follows
    the `senses` of a `Survival` or a `CMOPSO`.

    `AdaptiveEpsilonConstraintHandling` tightens its constraints by the share of the run that is
    done. This termination leads it through that in two windows, and only then starts the rule.

    Examples
    --------
    >>> from pymoo.algorithms.moo.nsga2 import NSGA2
    >>> from pymoo.optimize import minimize
    >>> from pymoo.problems import get_problem
    >>> termination = pa.pymoo.Termination(tolerance=0.01, window=12)
    >>> result = minimize(get_problem("bnh"), NSGA2(pop_size=40), termination, seed=1)
    >>> result.algorithm.termination.convergence.progress <= 0.01
    True
    """

    # These start on the class, because older pickles lack them.
    _relaxed_generations = 0
    _last_front: ParetoArchive | None = None

    def __init__(
        self, *, tolerance: float = DEFAULT_TOLERANCE, window: int = DEFAULT_WINDOW
    ) -> None:
        super().__init__()
        self.convergence = Convergence(tolerance=tolerance, window=window)

    def _update(self, algorithm: Any) -> float:
        """The share of the run that is done, which is not known before its end."""
        if not _ends_generation(algorithm):
            return float(self.perc)
        if not isinstance(algorithm, AdaptiveConstraintHandling):
            return float(self._record_generation(algorithm))

        # The constraints are strict from this share on. A share of 1 would end the run.
        strict_from = min(getattr(algorithm, "perc_eps_until", 1.0), math.nextafter(1.0, 0.0))
        duration = _TIGHTENING_WINDOWS * self.convergence.window
        if self._relaxed_generations < duration:
            self._relaxed_generations += 1
            return strict_from * (self._relaxed_generations / duration)
        return 1.0 if self._record_generation(algorithm) else strict_from

    def _record_generation(self, algorithm: Any) -> bool:
        """Updates the rule, and returns whether the front has stalled."""
        best = [] if algorithm.opt is None else _as_list(algorithm.opt)
        _, objectives, violations = read(best, algorithm.problem.n_obj)
        objectives = objectives * _signs(algorithm, objectives.shape[1])
        front = ParetoArchive()
        offer(front, [None] * len(objectives), objectives, violations)
        if self._last_front is not None and _is_setback(self._last_front, front):
            self.convergence._restart()
        self._last_front = front
        return self.convergence._update_with_population(objectives, violations)


def _signs(algorithm: Any, width: int) -> list[int]:
    """-1 for each objective that the algorithm's `Survival` maximizes, and 1 for the others."""
    survival = getattr(algorithm, "survival", None)
    senses = survival.settings.get("senses") if isinstance(survival, Survival) else None
    names = ParetoArchive(senses=senses)._senses_for(width)
    return [-1 if name == "max" else 1 for name in names]


def _ends_generation(algorithm: Any) -> bool:
    """Whether this iteration completes another population's worth of offspring."""
    size = getattr(algorithm, "pop_size", None)
    per_iteration = getattr(algorithm, "n_offsprings", None)
    # A loopwise algorithm, such as MOEAD, breeds for each individual in one iteration.
    if not size or not per_iteration or isinstance(algorithm, LoopwiseAlgorithm):
        return True
    # The evaluator's count would not do: it includes DNSGA2's probes, and some wrappers lose it.
    offspring = (algorithm.n_iter - 1) * per_iteration
    return bool(offspring % size < per_iteration)


def _is_setback(earlier: ParetoArchive, later: ParetoArchive) -> bool:
    if earlier.violation is None or later.violation is None:
        return False
    if later.violation != earlier.violation:
        return later.violation > earlier.violation
    return dominated_count(later, earlier) > _SETBACK_SHARE * len(later)
