import math

import optuna
import pytest
from optuna.trial import TrialState, create_trial

import pareto_archive as pa

pytestmark = pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
optuna.logging.set_verbosity(optuna.logging.ERROR)


def objective(trial):
    x, y, fate = (trial.suggest_float(name, 0, 1) for name in ("x", "y", "fate"))
    trial.set_constraint("least", 0.3 - x)
    if fate < 0.05:
        raise RuntimeError("the simulation crashed")
    if fate < 0.1:
        return math.nan, 0
    return (math.inf, 5) if fate < 0.2 else (x, math.sqrt(x) - y)


def test_a_run_with_constraints_a_maximized_objective_and_failures():
    elite = pa.optuna.EliteSelection()
    sampler = optuna.samplers.NSGAIISampler(
        population_size=20, seed=1, elite_population_selection_strategy=elite
    )
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler)
    study.optimize(objective, n_trials=500, catch=RuntimeError)
    assert len(study.get_trials(states=[TrialState.FAIL])) > 0

    parents = elite(study, study.trials)
    assert len(parents) == 20
    assert all(
        p.params["x"] >= 0.3 and p.params["y"] < 0.15 and p.params["fate"] >= 0.2 for p in parents
    )
    front = sorted((t for t in study.best_trials if t.values[0] < math.inf), key=lambda t: t.values)
    few = pa.optuna.representatives(study, 5)
    assert len(few) == 5 and all(trial in front for trial in few)
    assert (few[0].values, few[-1].values) == (front[0].values, front[-1].values)


def study_of(*trials):
    study = optuna.create_study(directions=["minimize", "maximize", "minimize"])
    study.add_trials(trials)
    return study


def numbers(study):
    return [trial.number for trial in pa.optuna.representatives(study, 9)]


def test_which_trials_count():
    infeasible = create_trial(values=[0, 9, 0], constraints={"c": 0.1})
    pruned = create_trial(state=TrialState.PRUNED, values=[0, 9, 0])
    penalized = create_trial(values=[math.inf, 9, 0])
    plain = create_trial(values=[1, 1, 1], constraints={"c": 0})
    perfect = create_trial(values=[1, math.inf, 1])
    assert numbers(study_of()) == numbers(study_of(infeasible, pruned)) == []
    assert numbers(study_of(infeasible, penalized)) == [1]
    assert numbers(study_of(infeasible, penalized, plain, pruned)) == [2]
    assert numbers(study_of(plain, perfect, create_trial(values=[0, 1, 2]))) == [2, 1]
    study = study_of(infeasible, penalized, plain)
    assert [trial.number for trial in pa.optuna.EliteSelection(3)(study, study.trials)] == [2, 1, 0]
