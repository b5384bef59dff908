import numpy as np
import pytest
from deap import base, creator
from pymoo.core.population import Population

import pareto_archive as pa


def test_a_batch_keeps_the_best_subset_and_says_which_rows(stream):
    rows = stream(400, 2)
    rows[7] = np.nan
    archive = pa.ParetoArchive(10)
    is_kept = archive.insert_batch(rows, range(400), skip_failed=True)
    assert np.flatnonzero(is_kept).tolist() == sorted(archive.items)
    assert archive.items == pa.representatives(rows, 10, skip_failed=True).tolist()


def test_a_batch_takes_what_extend_takes_and_bad_input_changes_nothing():
    archive = pa.ParetoArchive(5, senses="max")
    assert archive.insert_batch([]).tolist() == []
    assert archive.insert_batch([[np.nan, 1]], skip_failed=True).tolist() == [False]
    is_kept = archive.insert_batch([[9, 9], [1, 1], [2, 2]], "abc", violations=[1, 0, -1])
    assert is_kept.tolist() == [False, False, True]
    for rows, cause in [([[3, 3], [np.inf, 0]], "row 1"), ([[3, 3, 3]], "3 objectives")]:
        with pytest.raises(ValueError, match=cause):
            archive.insert_batch(rows)
    assert list(archive) == [((2, 2), "c")]


def test_the_adapters_offer_a_generation_as_one_batch(stream):
    creator.create("BatchCosts", base.Fitness, weights=(-1, -1))
    creator.create("BatchPlan", list, fitness=creator.BatchCosts)
    batched, single = pa.ParetoArchive(30), pa.ParetoArchive(30)
    in_pymoo, in_deap = pa.pymoo.Archive(30), pa.deap.Archive(30)
    for rows in np.split(stream(1000, 2), 20):
        batched.insert_batch(rows)
        single.extend(rows)
        in_pymoo = in_pymoo.add(Population.new(F=rows))
        plans = [creator.BatchPlan() for _ in rows]
        for plan, row in zip(plans, rows, strict=True):
            plan.fitness.values = tuple(row)
        in_deap.update(plans)
    expected = batched.objectives.tolist()
    assert in_pymoo.get("F").tolist() == in_deap.core.objectives.tolist() == expected
    assert single.objectives.tolist() != expected
