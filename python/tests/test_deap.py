import copy
import math
import pickle
import random

import numpy as np
import pytest
from deap import algorithms, base, benchmarks, creator, tools

import pareto_archive as pa

creator.create("Mixed", base.Fitness, weights=(-1000.0, 0.001, -1.0))
creator.create("Loose", list, fitness=creator.Mixed)
creator.create("Limited", base.ConstrainedFitness, weights=(-1.0, 1.0))
creator.create("Bound", list, fitness=creator.Limited)


def evaluate(individual):
    if individual[2] > 0.8:
        return (math.nan,) * 3 if individual[3] > 0.5 else (math.inf, -math.inf, math.inf)
    a, b, c = benchmarks.dtlz2(individual, 3)
    return a, -b, c


@pytest.fixture
def toolbox():
    random.seed(1)
    box, bounds = base.Toolbox(), {"eta": 20, "low": 0, "up": 1}
    box.register("mate", tools.cxSimulatedBinaryBounded, **bounds)
    box.register("mutate", tools.mutPolynomialBounded, indpb=0.2, **bounds)
    box.register("select", pa.deap.select)
    return box


def population(kind, size):
    return [kind(random.random() for _ in range(6)) for _ in range(size)]


def test_a_run_with_mixed_weights_and_failures(toolbox):
    seen, fame = [], pa.deap.Archive(40)
    toolbox.register("evaluate", lambda individual: seen.append(evaluate(individual)) or seen[-1])
    last, _ = algorithms.eaMuPlusLambda(
        population(creator.Loose, 60), toolbox, 60, 60, 0.6, 0.4, 60, halloffame=fame, verbose=False
    )
    seen = np.array(seen)
    kept, sound = [evaluate(individual) for individual in fame], seen[np.isfinite(seen).all(axis=1)]
    assert len(fame) == 40 and len(sound) < len(seen)
    assert pa.dominated_count(kept, sound, senses=["min", "max", "min"]) == 0
    assert np.median(np.linalg.norm(kept, axis=1)) < 1.02
    assert all(individual[2] <= 0.8 for individual in last)
    assert len(tools.selTournamentDCD(last, 60)) == 60


def test_a_run_with_constraints(toolbox):
    def assess(individual):
        individual.fitness.constraint_violation = [0.95 - individual[0], individual[1] > 0.5]
        if individual[0] >= 0.95 and individual[1] <= 0.5:
            individual.fitness.values = individual[2], individual[2] - individual[3]
        else:
            individual.fitness.wvalues = ()

    fame, parents = pa.deap.Archive(10), []
    children = population(creator.Bound, 20)
    for _ in range(60):
        for child in children:
            assess(child)
        fame.update(children)
        parents = toolbox.select(parents + children, 20)
        children = algorithms.varAnd(parents, toolbox, 0.9, 1.0)
    assert len(fame) == 10
    assert all(x[0] >= 0.95 and x[1] <= 0.5 for x in [*fame, *parents])
    assert np.median([x[3] for x in fame]) < 0.05


def test_the_selected_come_by_rank_and_then_the_most_isolated_first():
    individuals = [creator.Bound([x]) for x in (0, 1, 2, 6, 10, 5)]
    for individual in individuals:
        individual.fitness.values = individual[0], 0 if individual[0] == 5 else individual[0]
    assert [x for (x,) in pa.deap.select(individuals, 6)] == [0, 10, 6, 2, 1, 5]


def test_it_behaves_as_deaps_own_and_keeps_copies():
    random.seed(2)
    individuals = [x for x in population(creator.Loose, 80) if x[2] <= 0.8]
    for individual in individuals:
        individual.fitness.values = evaluate(individual)
    ours, stock = pa.deap.Archive(), tools.ParetoFront()
    for fame in (ours, stock):
        fame.update([])
        fame.update(individuals[:40])
        for individual in individuals[40:]:
            fame.update([individual])
        fame.remove(1)
    for individual in individuals:
        individual[0] = 9
        del individual.fitness.values
    ours.update(individuals)
    for fame in (ours, copy.deepcopy(ours), pickle.loads(pickle.dumps(ours))):
        assert (fame.items, fame.keys, fame[:2]) == (stock.items, stock.keys, stock[:2])
        assert (list(reversed(fame)), str(fame)) == (list(reversed(stock)), str(stock))
    ours.clear()
    assert (len(ours), ours.keys, pa.deap.select([], 3)) == (0, [], [])
