"""Representative trials, and elite selection for Optuna's NSGA-II sampler.

    representatives(study, 5)
    NSGAIISampler(elite_population_selection_strategy=EliteSelection())

Only complete trials count, and constraints of at most 0 are feasible. A value that is infinitely
bad marks a penalty: that trial ranks after every other feasible one. One that is infinitely good
counts as just beyond the best finite value.
"""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np
from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._native import k_center, survivors
from ._population import Floats

__all__ = ["EliteSelection", "representatives"]

# The violation of a feasible trial with a penalty: more than none, and less than any other.
_PENALIZED = 5e-324


def _evaluations(study: Study, trials: Sequence[FrozenTrial]) -> tuple[Floats, Floats]:
    """Finite objectives, all minimized, and violations."""
    signs = [-1.0 if way == StudyDirection.MAXIMIZE else 1.0 for way in study.directions]
    values = (
        np.array([trial.values for trial in trials], dtype=np.float64).reshape(-1, len(signs))
        * signs
    )
    amounts = (np.fromiter(trial.constraints.values(), dtype=np.float64) for trial in trials)
    violations = np.array([np.maximum(each, 0.0).sum() for each in amounts], dtype=np.float64)
    violations[np.isnan(violations)] = np.inf
    violations[(violations == 0) & (values == np.inf).any(axis=1)] = _PENALIZED

    for column in values.T:
        finite = column[np.isfinite(column)] if np.isfinite(column).any() else np.zeros(1)
        ends = np.nextafter([finite.min(), finite.max()], [-np.inf, np.inf])
        np.clip(column, *np.nan_to_num(ends), out=column)
    return values, violations


def representatives(study: Study, k: int, **settings: Any) -> list[FrozenTrial]:
    """The `k` trials that cover the study's Pareto front best, or all of it if it has no more.

    They are sorted by the first objective, best first. There are none if no trial is feasible.
    `settings` are `metric`, `scaling` or `keep_extremes`, as for `k_center`. Here the defaults are
    the archive's: robust scaling, with the extremes kept.
    """
    trials = study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
    values, violations = _evaluations(study, trials)
    eligible = np.flatnonzero(violations == violations.min(initial=_PENALIZED))
    settings = {"scaling": "robust", "keep_extremes": True, **settings}
    chosen = eligible[k_center(values[eligible], k, **settings).indices]
    # The study's own trials must not be changed.
    return copy.deepcopy([trials[index] for index in chosen])


class EliteSelection:
    """Selects parents by rank and then K-center, in place of rank and crowding distance.

    Args:
        population_size: How many to select. By default, the study's sampler says.
        **settings: `metric`, `scaling`, `thinning` or `keep_extremes`, as for `survivors`.
    """

    def __init__(self, population_size: int | None = None, **settings: Any) -> None:
        survivors([], population_size or 0, **settings)  # A bad setting fails now, not in the run.
        self.population_size = population_size
        self.settings = settings

    def __call__(self, study: Study, population: list[FrozenTrial]) -> list[FrozenTrial]:
        size = self.population_size or getattr(study.sampler, "population_size", None)
        if size is None:
            raise ValueError("the study's sampler has no population_size; give EliteSelection one")
        trials = [trial for trial in population if trial.state == TrialState.COMPLETE]
        values, violations = _evaluations(study, trials)
        chosen = survivors(values, size, violations=violations, **self.settings)
        return [trials[index] for index in chosen]
