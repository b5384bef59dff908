"""When to stop. Pickles name this module."""

from collections.abc import Iterable, Sized
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ._deap_fitness import FitnessReader
from ._native import ParetoArchive, _StoppingRule
from ._population import Floats, archive_behind, offer

if TYPE_CHECKING:
    from ._native import _Senses

DEFAULT_TOLERANCE = _StoppingRule().tolerance
DEFAULT_WINDOW = _StoppingRule().window

# The capacity of the archive that collects rows. The defaults above were chosen at this capacity.
# With a smaller one, thinning adds noise to the progress, and a larger one takes more time.
_CAPACITY = 100
# Its limit on remembered points. With fewer, dominated rows get back in and add noise. More make
# each copy larger, and pymoo's `save_history` makes one in every generation.
_MEMORY_LIMIT = 6400


class Convergence:
    """A stopping rule: it tells when a front has stopped improving.

    Call `update` once per generation. The front has stalled when its `progress` over the latest
    `window` generations is at most `tolerance`. The rule needs no reference point, and works with
    any number of objectives in any units. A pickle of it resumes exactly.

    No rule can tell a plateau from the end. If your optimizer can make no progress for a long time
    and then recover, lengthen the window. Keep a limit on the number of generations as well.

    If the problem changes during a run, make a new `Convergence`, and clear your archive if you
    pass one. Otherwise the old front hides all progress that does not pass it.

    Parameters
    ----------
    tolerance : float, default 0.003
        The most progress in one window that counts as a stall, as a share of the front's extent.
        It must be at least 0 and less than 1. With one objective, or a front of one or two points,
        it has no effect: such a front has no extent, and stalls only when it stands still.
    window : int, default 60
        The number of updates over which progress is measured. The default suits a population of
        about 100. If a generation has far fewer evaluations, lengthen it in proportion.

    See Also
    --------
    pareto_archive.pymoo.Termination, pareto_archive.optuna.ConvergenceCallback

    Notes
    -----
    Any fall of the least violation counts as the greatest progress, and starts a new window. While
    it stays the same the objectives decide, so a front can stall while it is infeasible. An empty
    front never stalls.

    Examples
    --------
    >>> archive = pa.ParetoArchive(100)
    >>> convergence = pa.Convergence(window=10)
    >>> x = np.linspace(0, 1, 21)
    >>> for generation in range(1000):
    ...     archive.extend(np.column_stack([x, 1 - x + 0.9**generation]))
    ...     if convergence.update(archive):
    ...         break
    >>> generation < 100, convergence.progress <= convergence.tolerance
    (True, True)
    """

    def __init__(
        self, *, tolerance: float = DEFAULT_TOLERANCE, window: int = DEFAULT_WINDOW
    ) -> None:
        self._rule = _StoppingRule(tolerance, window)
        self._best_rows = _empty_archive(None)
        self._reader = FitnessReader()

    @property
    def tolerance(self) -> float:
        """float: The most progress in one window that counts as a stall."""
        return self._rule.tolerance

    @property
    def window(self) -> int:
        """int: The number of updates over which progress is measured."""
        return self._rule.window

    @property
    def progress(self) -> float | None:
        """float or None: How far the front moved in the latest window, from 0 to 1.

        A value of 0.01 means that it moved by about 1% of its extent, as measured by IGD+ and by
        the best value of each objective. It is measured six times per window, and is None until the
        first time.
        """
        return self._rule.progress

    def update(
        self,
        objectives: Iterable[Any],
        *,
        senses: "_Senses" = None,
        violations: ArrayLike | None = None,
        skip_failed: bool = False,
    ) -> bool:
        """Record one generation, and tell whether the front has stalled.

        Parameters
        ----------
        objectives : archive, array_like of shape (n, m), DataFrame or list of DEAP individuals
            A `ParetoArchive` or an adapter's archive, whose members are the front. Anything else
            is one generation: the population, or only its offspring. The best of all generations
            are then kept in an archive of 100, whose members are the front.
        senses : str or sequence, optional
            "min" or "max" for each objective, or one of them for all. By default they are those of
            the earlier rows, or else all are minimized. Archives and individuals bring their own.
        violations : array_like of shape (n,) or (n, 1), optional
            By how much each row breaks its constraints, where 0 or less is feasible. Archives and
            individuals bring their own.
        skip_failed : bool, default False
            Whether to pass over each row with a NaN, infinite, masked or missing objective, or a
            NaN violation. Otherwise such a row is an error. Failed individuals are always skipped.

        Returns
        -------
        bool
            Whether the front has stalled. It is False for at least the first `window` calls.

        Examples
        --------
        >>> convergence = pa.Convergence(window=2)
        >>> [convergence.update([[1, 1], [2, 5]], senses=["min", "max"]) for _ in range(3)]
        [False, False, True]
        >>> convergence.update([[1, 3]])
        False
        """
        archive = archive_behind(objectives)
        if archive is not None:
            _refuse_violations(violations, "an archive's members")
            _check_senses(senses, archive.senses, "the archive")
        elif _is_deap_population(objectives):
            _refuse_violations(violations, "DEAP's individuals")
            evaluations = self._reader.read(list(objectives))
            _check_senses(senses, evaluations.senses, "the fitness")
            return self._update_with_population(*evaluations)
        else:
            archive = self._archive_for(senses)
            archive.extend(objectives, violations=violations, skip_failed=skip_failed)
            # Rows that are members bring items, which may be large or impossible to pickle.
            archive.items = [None] * len(archive)
            self._best_rows = archive
        return self._rule.update(archive)

    def _update_with_population(
        self, objectives: Floats, violations: Floats, senses: "_Senses" = None
    ) -> bool:
        """For the adapters, whose failed evaluations count as `_population` describes."""
        archive = self._archive_for(senses)
        offer(archive, [None] * len(objectives), objectives, violations)
        self._best_rows = archive
        return self._rule.update(archive)

    def _restart(self) -> None:
        self._rule = _StoppingRule(self.tolerance, self.window)
        self._best_rows = _empty_archive(None)

    def _archive_for(self, senses: "_Senses") -> ParetoArchive:
        """The archive for rows with these senses. The caller keeps it once the rows prove valid."""
        if senses is not None and len(self._best_rows) == 0:
            return _empty_archive(senses)
        _check_senses(senses, self._best_rows.senses, "the earlier rows")
        return self._best_rows

    def __repr__(self) -> str:
        return f"Convergence(tolerance={self.tolerance}, window={self.window})"


def _empty_archive(senses: "_Senses") -> ParetoArchive:
    return ParetoArchive(_CAPACITY, senses=senses, memory_limit=_MEMORY_LIMIT)


def _is_deap_population(objectives: Any) -> bool:
    """DEAP's individuals are lists of genes, which would otherwise pass for rows of objectives."""
    # Looking into an iterator, which has no length, would use up its first row.
    if not (isinstance(objectives, Sized) and isinstance(objectives, Iterable)):
        return False
    return hasattr(next(iter(objectives), None), "fitness")


def _refuse_violations(violations: ArrayLike | None, owners: str) -> None:
    if violations is not None:
        raise ValueError(f"violations: {owners} bring their own, so leave it out")


def _check_senses(senses: "_Senses", expected: list[str], owner: str) -> None:
    if senses is None:
        return
    given = ParetoArchive(senses=senses)._senses_for(len(expected))
    if expected and given != expected:
        raise ValueError(f"senses: those of {owner} are {expected}, not {given}")
