"""Runs each algorithm in the README's table, and checks that the table says what happens."""

import importlib
import inspect
from pathlib import Path

import numpy as np
import pytest
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination import get_termination
from pymoo.termination.collection import TerminationCollection
from pymoo.util.ref_dirs import get_reference_directions

import pareto_archive as pa

GENERATIONS = 4
MODULES = {"OmniOptimizer": "omni", "ParallelMOEAD": "moead", "SMSEMOA": "sms"}


def read_table():
    readme = (Path(__file__).parent.parent / "README.md").read_text()
    table = readme[readme.index("| Algorithm |") :].split("\n\n")[0]
    for line in table.splitlines()[2:]:
        names, archive, survival = (cell.strip() for cell in line.strip("|").split("|"))
        for name in names.split(", "):
            yield name, (archive, survival)


TABLE = dict(read_table())


def run(name, termination=("n_gen", GENERATIONS), **ours):
    module = importlib.import_module(f"pymoo.algorithms.moo.{MODULES.get(name, name.lower())}")
    kind = getattr(module, name)
    needed = {
        "ref_dirs": get_reference_directions("uniform", 2, n_partitions=23),
        "ref_points": np.array([[0.5, 0.5]]),
        "pop_per_ref_point": 22,
        "pop_size": 24,
    }
    parameters = inspect.signature(kind).parameters
    arguments = {key: value for key, value in needed.items() if key in parameters}
    problem = get_problem("zdt1", n_var=4)
    return minimize(problem, kind(**arguments, **ours), termination, seed=1)


def count_calls(monkeypatch, kind, method):
    calls, original = [], getattr(kind, method)

    def counted(*args, **kwargs):
        calls.append(method)
        return original(*args, **kwargs)

    monkeypatch.setattr(kind, method, counted)
    return calls


@pytest.mark.parametrize("name", TABLE)
def test_the_archive_column(name, monkeypatch):
    calls = count_calls(monkeypatch, pa.pymoo.Archive, "add")
    archive = run(name, archive=pa.pymoo.Archive(5)).archive
    if not calls:
        assert TABLE[name][0] == "is ignored"
    elif len(calls) == 1:
        assert TABLE[name][0] == "gets only the first generation"
    else:
        assert TABLE[name][0] == "works"
        assert len(calls) >= GENERATIONS and isinstance(archive, pa.pymoo.Archive)
        assert 0 < len(archive) <= 5


@pytest.mark.parametrize("name", TABLE)
def test_the_survival_column(name, monkeypatch):
    calls, claim = count_calls(monkeypatch, pa.pymoo.Survival, "_do"), TABLE[name][1]
    if claim == "raises `TypeError`":
        with pytest.raises(TypeError, match=f"^{name} cannot work without") as error:
            run(name, survival=pa.pymoo.Survival())
        assert len(calls) == 1
        for other, (_, survival) in TABLE.items():
            if survival.startswith("works"):
                assert other in str(error.value) and other in pa.pymoo.Survival.__doc__
    elif claim == "is not an argument":
        with pytest.raises(TypeError, match="argument 'survival'"):
            run(name, survival=pa.pymoo.Survival())
    else:
        assert len(run(name, survival=pa.pymoo.Survival()).F) > 0
        assert claim.startswith(("works", "runs") if calls else "is ignored")
        assert not calls or len(calls) >= GENERATIONS - 1


@pytest.mark.parametrize("name", [name for name in TABLE if TABLE[name][1].startswith("works")])
def test_a_survival_that_works_is_as_good_as_stock(name):
    thinning = "hypervolume" if "hypervolume" in TABLE[name][1] else "coverage"
    stock = run(name, ("n_gen", 80))
    ours = run(name, ("n_gen", 80), survival=pa.pymoo.Survival(thinning=thinning))
    assert pa.hypervolume(ours.F, [1.1, 1.1]) > 0.995 * pa.hypervolume(stock.F, [1.1, 1.1])


def test_an_algorithm_is_taken_once_the_part_that_needs_its_own_survival_is_replaced():
    algorithm = SPEA2(pop_size=10, selection=RandomSelection(), survival=pa.pymoo.Survival())
    assert len(minimize(get_problem("zdt1"), algorithm, ("n_gen", 3), seed=1).pop) == 10


# RVEA plans by the number of generations, and refuses any other termination.
@pytest.mark.parametrize("name", [name for name in TABLE if name != "RVEA"])
def test_the_termination_stops_each_algorithm(name):
    termination = pa.pymoo.Termination(tolerance=0.1, window=3)
    result = run(name, TerminationCollection(termination, get_termination("n_gen", 100)))
    ours, _ = result.algorithm.termination.terminations
    assert ours.has_terminated() and ours.convergence.progress <= 0.1
