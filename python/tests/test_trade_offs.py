import math
import pickle

import numpy as np
import pytest

import pareto_archive as pa


@pytest.mark.parametrize("senses", ["min", "max"])
def test_the_bound_reads_back_and_is_pickled(senses):
    for given, width, expected in [
        (None, 4, None),
        (None, 5, 10),
        (2, 3, 2),
        (math.inf, 8, math.inf),
    ]:
        archive = pickle.loads(pickle.dumps(pa.ParetoArchive(senses=senses, max_trade_off=given)))
        archive.insert([0] * width)
        assert pickle.loads(pickle.dumps(archive)).max_trade_off == expected


@pytest.mark.parametrize(
    "make", [pa.ParetoArchive, pa.pymoo.Archive, pa.deap.Archive, pa.jmetal.Archive]
)
def test_every_archive_takes_the_bound_and_refuses_a_bad_one(make):
    archive = make(9, max_trade_off=3)
    assert getattr(archive, "core", archive).max_trade_off == 3
    for settings in [{"max_trade_off": bad} for bad in (math.nan, 0.5)]:
        with pytest.raises(ValueError, match="max_trade_off"):
            make(9, **settings)
    with pytest.raises(ValueError, match=r"max_trade_off: .* only to thinning by coverage"):
        make(9, max_trade_off=3, thinning="hypervolume")


@pytest.mark.parametrize("senses", ["min", "max"])
def test_two_objectives_are_refused_and_fix_nothing(senses):
    archive = pa.ParetoArchive(9, senses=senses, max_trade_off=3)
    for offer in (archive.extend, archive.insert_batch, lambda rows: archive.insert(rows[0])):
        with pytest.raises(ValueError, match="three or more objectives"):
            offer([[1, 2]])
    assert archive.insert([1, 2, 3])


def test_representatives_pass_over_dominance_resistant_rows(stream):
    far = np.full((5, 5), 3.0) - 3.001 * np.eye(5)
    rows = np.vstack([far, stream(600, 5)[300:]])
    assert pa.representatives(rows, 12, keep_extremes=False).min() >= 5
    assert pa.representatives(rows, 12, keep_extremes=False, max_trade_off=math.inf).min() < 5
