"""Representative trials, elite selection and a stopping rule for Optuna.

The study's directions give the senses. Only complete trials count, and constraints of at most 0 are
feasible. Before Optuna 5, a trial without constraint values ranks last if other trials have them,
as it does in Optuna's own sampler.

A value that is infinitely bad marks a penalty: that trial ranks after every other feasible one. A
value that is infinitely good counts as just beyond the best finite value.
"""

import contextlib
import copy
import operator
import threading
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

import numpy as np
from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._convergence import DEFAULT_TOLERANCE, DEFAULT_WINDOW, Convergence
from ._keywords import check_settings, settings_of
from ._native import k_center, survivors
from ._population import LEAST_VIOLATION, SURVIVAL_SETTINGS, Floats

__all__ = ["ConvergenceCallback", "EliteSelection", "representatives"]

_SENSES_FROM = "the study's directions"

# The trials in a generation if the sampler has no population. It is the default of Optuna's
# NSGA-II. Fewer would stop a study sooner, and more often too soon.
_DEFAULT_GENERATION = 50

# With `n_jobs`, callbacks run on several threads. A lock in each callback could not be pickled.
_CALLBACK_LOCK = threading.Lock()


def _constraints(trial: FrozenTrial) -> Iterable[float] | None:
    """The trial's constraint values, or None if the sampler has stored none."""
    if hasattr(trial, "constraints"):
        return trial.constraints.values()
    # Before Optuna 5, the sampler stores them here, unless its `constraints_func` fails.
    values: Iterable[float] | None = trial.system_attrs.get("constraints")
    return values


def _violations(trials: Sequence[FrozenTrial]) -> Floats:
    constraints = [_constraints(trial) for trial in trials]
    if all(values is None for values in constraints):
        return np.zeros(len(trials))
    violations = np.full(len(trials), np.inf)
    for index, values in enumerate(constraints):
        if values is not None:
            violations[index] = np.fromiter(values, dtype=np.float64).clip(min=0.0).sum()
    violations[np.isnan(violations)] = np.inf
    return violations


def _replace_infinities(column: Floats) -> None:
    """Moves each infinite value to just beyond the finite ones."""
    finite = column[np.isfinite(column)]
    if len(finite) == 0:
        finite = np.zeros(1)
    just_beyond = np.nextafter([finite.min(), finite.max()], [-np.inf, np.inf])
    lowest, highest = np.nan_to_num(just_beyond)
    np.clip(column, lowest, highest, out=column)


def _evaluations(study: Study, trials: Sequence[FrozenTrial]) -> tuple[Floats, Floats]:
    """Finite objectives, in the study's own signs, and violations."""
    signs = [-1.0 if way == StudyDirection.MAXIMIZE else 1.0 for way in study.directions]
    values = np.array([trial.values for trial in trials], dtype=np.float64)
    objectives = values.reshape(-1, len(signs))

    violations = _violations(trials)
    is_penalized = (objectives * signs == np.inf).any(axis=1)
    violations[is_penalized & (violations == 0)] = LEAST_VIOLATION
    for column in objectives.T:
        _replace_infinities(column)
    return objectives, violations


def _population_size(study: Study) -> int | None:
    # The sampler's attribute is private in Optuna's older releases.
    size: int | None = getattr(study.sampler, "population_size", None)
    return size or getattr(study.sampler, "_population_size", None)


def representatives(study: Study, k: int, **settings: Any) -> list[FrozenTrial]:
    """Pick the `k` trials that cover a study's Pareto front best.

    Parameters
    ----------
    study : optuna.study.Study
        The study. It does not change.
    k : int
        How many trials to pick. If the front has no more, all of it is picked.
    **settings
        `metric`, `scaling` or `keep_extremes`, as for `pareto_archive.k_center`. Here the defaults
        are the archive's: robust scaling, with the extremes kept.

    Returns
    -------
    list of optuna.trial.FrozenTrial
        Copies, sorted by the first objective, best first. There are none if no trial is feasible.

    Examples
    --------
    >>> import optuna
    >>> study = optuna.create_study(directions=["minimize", "maximize"])
    >>> study.add_trials(optuna.trial.create_trial(values=[x, x]) for x in range(11))
    >>> [trial.number for trial in pa.optuna.representatives(study, 2)]
    [0, 10]
    """
    check_settings("representatives", settings, settings_of(k_center), _SENSES_FROM)
    trials = study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
    objectives, violations = _evaluations(study, trials)
    # The feasible trials, or if there are none, those that are feasible but penalized.
    eligible = np.flatnonzero(violations == violations.min(initial=LEAST_VIOLATION))
    settings = {"scaling": "robust", "keep_extremes": True, "senses": study.directions, **settings}
    chosen = eligible[k_center(objectives[eligible], k, **settings).indices]
    # The study's own trials must not be changed.
    return copy.deepcopy([trials[index] for index in chosen])


class EliteSelection:
    """Select NSGA-II's parents by rank and then by K-center or hypervolume.

    Parameters
    ----------
    population_size : int, optional
        How many trials to select. By default, the study's sampler says.
    **settings
        `metric`, `scaling`, `thinning`, `reference` or `keep_extremes`, as for
        `pareto_archive.survivors`.

    Examples
    --------
    >>> import optuna
    >>> sampler = optuna.samplers.NSGAIISampler(
    ...     population_size=10, elite_population_selection_strategy=pa.optuna.EliteSelection()
    ... )
    >>> study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler)
    >>> study.optimize(lambda trial: [trial.suggest_float("x", 0, 1)] * 2, n_trials=30)
    >>> len(pa.optuna.representatives(study, 5))
    5
    """

    def __init__(self, population_size: int | None = None, **settings: Any) -> None:
        # 0 means the default too.
        self.population_size = _read_size(population_size) if population_size else None
        self.settings = settings
        self._check_settings()
        survivors([], 0, **settings)  # A bad setting fails now, not in the run.

    def _check_settings(self) -> None:
        accepted = ("population_size", *SURVIVAL_SETTINGS)
        check_settings("EliteSelection", self.settings, accepted, _SENSES_FROM)

    def _size(self, study: Study) -> int:
        size = self.population_size or _population_size(study)
        if size is None:
            raise ValueError("the study's sampler has no population_size; give EliteSelection one")
        return size

    def __call__(self, study: Study, population: list[FrozenTrial]) -> list[FrozenTrial]:
        """Select the elite of a population. The sampler calls this once in each generation."""
        self._check_settings()  # One from an old pickle may have senses.
        trials = [trial for trial in population if trial.state == TrialState.COMPLETE]
        objectives, violations = _evaluations(study, trials)
        settings = {"senses": study.directions, **self.settings}
        chosen = survivors(objectives, self._size(study), violations=violations, **settings)
        return [trials[index] for index in chosen]


class ConvergenceCallback:
    """Stop a study when its front has stalled, by the rule of `pareto_archive.Convergence`.

    Pass it to `study.optimize` in `callbacks`, and keep `n_trials` or `timeout` as a limit. It
    looks at all of the study's complete trials, including earlier ones and those of other workers.
    Pruned and failed trials do not count. It stops no sooner than one window after it is first
    called. By default a window is 3,000 complete trials.

    With ask and tell, call it after each `study.tell`, and leave your loop when `has_stalled`.

    Parameters
    ----------
    tolerance : float, default 0.003
        The most progress in one window that counts as a stall, as a share of the front's extent.
        With one objective, or a front of one or two points, it has no effect: the study goes on
        until the front has stood still for a window.
    window : int, default 60
        The number of generations over which progress is measured.
    population_size : int, optional
        How many complete trials are one generation. By default it is the sampler's population size,
        or 50 if the sampler has no population.

    Attributes
    ----------
    convergence : Convergence
        The rule, whose `progress` you can log. It starts afresh with another study.
    has_stalled : bool
        Whether the front had stalled at the end of the latest generation.

    Examples
    --------
    >>> import optuna
    >>> study = optuna.create_study(
    ...     directions=["minimize", "maximize"], sampler=optuna.samplers.RandomSampler(seed=1)
    ... )
    >>> callback = pa.optuna.ConvergenceCallback(window=6, population_size=10)
    >>> study.optimize(lambda trial: [trial.suggest_int("x", 0, 9)] * 2, 999, callbacks=[callback])
    >>> len(study.trials) < 200
    True

    >>> study = optuna.create_study(sampler=optuna.samplers.RandomSampler(seed=1))
    >>> callback = pa.optuna.ConvergenceCallback(window=6, population_size=10)
    >>> for _ in range(999):
    ...     trial = study.ask()
    ...     callback(study, study.tell(trial, trial.suggest_int("x", 0, 9)))
    ...     if callback.has_stalled:
    ...         break
    >>> study.best_value, len(study.trials) < 200
    (0.0, True)
    """

    # These start on the class, because older pickles lack them.
    has_stalled = False
    # The numbers of the trials that the rule has seen.
    _offered: frozenset[int] = frozenset()
    # The `_identity` of the last of them, which tells two studies of the same name apart.
    _last_offered: tuple[int, datetime | None] | None = None
    # The number of the trial in the last call.
    _last_number = -1
    # The least trial number that can complete a generation. Calls before it return at once.
    _next_check = 0

    def __init__(
        self,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        window: int = DEFAULT_WINDOW,
        population_size: int | None = None,
    ) -> None:
        self.convergence = Convergence(tolerance=tolerance, window=window)
        self.population_size = None if population_size is None else _read_size(population_size)
        self._study_name: str | None = None

    def __call__(self, study: Study, trial: FrozenTrial) -> None:
        """Stop the study if this trial ends a generation in which the front has stalled."""
        with _CALLBACK_LOCK:
            # Trials that are out of order may be those of another study with the same name.
            is_in_order = study.study_name == self._study_name and trial.number > self._last_number
            self._last_number = trial.number
            if is_in_order and trial.number < self._next_check:
                return
            complete = study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
            self._follow(study, complete)
            size = self.population_size or _population_size(study) or _DEFAULT_GENERATION
            generations = self._new_generations(complete, size)
            if generations:
                self._offer(study, complete, generations)
            waiting = len(complete) - len(self._offered)
            self._next_check = trial.number + size - waiting
            if generations and self.has_stalled:
                # Outside `optimize` there is no loop to stop, and the caller reads `has_stalled`.
                with contextlib.suppress(RuntimeError):
                    study.stop()

    def _follow(self, study: Study, complete: list[FrozenTrial]) -> None:
        """Starts afresh unless this is the study of the earlier calls."""
        has_same_name = self._study_name in (None, study.study_name)
        identities = map(_identity, reversed(complete))
        has_same_trials = self._last_offered is None or self._last_offered in identities
        if not (has_same_name and has_same_trials):
            old = self.convergence
            self.convergence = Convergence(tolerance=old.tolerance, window=old.window)
            self.has_stalled = False
            self._offered = frozenset()
            self._last_offered = None
        self._study_name = study.study_name

    def _new_generations(self, complete: list[FrozenTrial], size: int) -> list[list[int]]:
        """The positions of the trials in each whole generation that the rule has not seen."""
        new = [index for index, trial in enumerate(complete) if trial.number not in self._offered]
        if not self._offered and len(new) >= size:
            # The past of a resumed study is one generation, as its sampler may have changed since.
            return [new]
        return [new[end - size : end] for end in range(size, len(new) + 1, size)]

    def _offer(
        self, study: Study, complete: list[FrozenTrial], generations: list[list[int]]
    ) -> None:
        # All trials are read: one without constraint values ranks last only if another has them.
        objectives, violations = _evaluations(study, complete)
        for positions in generations:
            self.has_stalled = self.convergence.update(
                objectives[positions], senses=study.directions, violations=violations[positions]
            )
            self._offered |= {complete[position].number for position in positions}
            self._last_offered = _identity(complete[positions[-1]])


def _identity(trial: FrozenTrial) -> tuple[int, datetime | None]:
    return trial.number, trial.datetime_complete


def _read_size(population_size: int) -> int:
    try:
        size = operator.index(population_size)
    except TypeError as error:
        raise TypeError(f"population_size: {error}") from None
    if size < 1:
        raise ValueError(f"population_size is {size}; it must be at least 1")
    return size
