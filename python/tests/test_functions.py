from itertools import combinations

import moocore
import numpy as np
import pandas as pd
import pytest
from pymoo.indicators.hv import HV
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

import pareto_archive as pa


def distances(rows, others):
    return np.linalg.norm(rows[:, None] - others[None], axis=2)


@pytest.mark.parametrize("width", [2, 3, 5])
def test_ranks_filtering_and_survival_refer_to_the_rows(rng, width):
    rows = rng.integers(0, 6, (200, width))
    senses, flipped = ["max"] + ["min"] * (width - 1), rows * ([-1] + [1] * (width - 1))
    _, ranks = NonDominatedSorting().do(rows.astype(float), return_rank=True)
    assert (pa.non_dominated_ranks(flipped, senses=senses) == ranks).all()
    firsts = np.sort(np.unique(rows, axis=0, return_index=True)[1])
    assert (pa.non_dominated(flipped, senses=senses) == firsts[ranks[firsts] == 0]).all()
    with_copies = pa.non_dominated(flipped, senses=senses, keep_duplicates=True)
    assert with_copies.tolist() == np.flatnonzero(ranks == 0).tolist()
    chosen = pa.survivors(flipped, 50, senses=senses)
    assert len(set(chosen)) == 50 and (ranks[chosen] == np.sort(ranks)[:50]).all()
    assert pa.survivors(rows, 1, violations=np.arange(200, 0, -1)).tolist() == [199]


@pytest.mark.parametrize("width", [2, 3, 4, 8])
@pytest.mark.parametrize("shape", ["cube", "front", "tied", "penalized"])
def test_large_tables_are_filtered_and_ranked_as_moocore_does(rng, width, shape):
    rows = rng.random((20_000, width)) if shape == "cube" else rng.dirichlet([1] * width, 20_000)
    if shape == "tied":
        rows = rows.round(2)
    if shape == "penalized":
        rows = (rows - 0.2) * np.logspace(-100, 100, width)
        rows[::50, 0], rows[:, -1] = 1e300, 7
    ranks = moocore.pareto_rank(rows)
    assert np.array_equal(pa.non_dominated_ranks(rows), ranks)
    assert np.array_equal(pa.non_dominated(rows, keep_duplicates=True), np.flatnonzero(ranks == 0))


def test_an_array_is_filtered_as_its_list_is(rng):
    rows = rng.integers(0, 9, (300, 3)).astype(float)
    senses = ["min", "max", "min"]
    expected = pa.non_dominated(rows.tolist(), senses=senses).tolist()
    unaligned = np.frombuffer(b"0" + rows.tobytes(), offset=1).reshape(rows.shape)
    for array in (rows, np.asfortranarray(rows), rows.astype(">f8"), unaligned):
        assert pa.non_dominated(array, senses=senses).tolist() == expected
    assert pa.non_dominated(rows[:0]).size == 0
    with pytest.raises(ValueError, match=r"^senses: there are 2, but row 0 has 3"):
        pa.non_dominated(rows, senses=senses[:2])
    rows[-1] = [9, -np.inf, 9]
    with pytest.raises(ValueError, match=r"^objectives: row 299: column 1 is -inf"):
        pa.non_dominated(rows, senses=senses)
    remaining = pa.non_dominated(rows, senses=senses, skip_failed=True)
    assert remaining.tolist() == pa.non_dominated(rows[:-1], senses=senses).tolist()


@pytest.mark.parametrize("width", [2, 3])
def test_k_center_against_every_choice(rng, width):
    front = rng.dirichlet(np.ones(width), 10)
    rows = np.vstack([front[0] + 1, front, front[3]])
    result = pa.k_center(rows, 3)
    best = min(
        distances(front, front[list(c)]).min(axis=1).max() for c in combinations(range(10), 3)
    )
    assert (
        result.lower_bound <= best + 1e-12
        and result.radius <= (1 if width == 2 else 2) * best + 1e-12
    )
    assert (result.labels[0], result.labels[-1]) == (-1, result.labels[4])
    to_center = np.linalg.norm(rows - rows[result.indices][result.labels], axis=1)
    assert to_center[1:].max() == pytest.approx(result.radius)
    curve = pa.radius_curve(rows, 99)
    assert len(curve) == 10 and curve[2] <= result.radius and curve[-1] == 0


@pytest.mark.parametrize("width", [2, 3, 5])
def test_indicators_equal_their_definitions(stream, width):
    reference, rows = np.split(stream(120, width)[::-1], 2)
    worse = rows[None] - reference[:, None]
    nearest = distances(reference, rows).min(axis=1)
    assert pa.hypervolume(rows, [1.5] * width) == pytest.approx(HV(ref_point=[1.5] * width)(rows))
    assert pa.igd(rows, reference) == pytest.approx(nearest.mean())
    assert pa.covering_radius(rows, reference) == pytest.approx(nearest.max())
    shortfall = np.linalg.norm(worse.clip(0), axis=2).min(axis=1)
    assert pa.igd_plus(-rows, -reference, senses=["max"] * width) == pytest.approx(shortfall.mean())
    assert pa.additive_epsilon(rows, reference) == worse.max(axis=2).min(axis=1).max()
    assert pa.dominated_count(rows, reference) == (worse > 0).all(axis=2).any(axis=0).sum()


def test_sparseness_and_empty_sets():
    assert pa.sparseness([[0, 4], [1, 1], [3, 0]], scaling=None).tolist() == [np.inf, 5, np.inf]
    assert pa.hypervolume([], [1, 1, 1]) == pa.k_center([], 3).radius == 0
    assert pa.survivors([], 3).size == pa.non_dominated([]).size == 0


@pytest.mark.parametrize("width", [2, 3, 5])
@pytest.mark.parametrize(
    "settings",
    [{}, {"senses": "max"}, {"metric": "chebyshev", "keep_extremes": False, "scaling": None}],
)
def test_representatives_are_an_unbounded_archives(stream, rng, width, settings):
    rows, violations = stream(400, width), rng.choice([0.0, 1.0], 400)
    archive = pa.ParetoArchive(**settings)
    archive.extend(rows, range(400), violations=violations)
    expected = [member.item for member in archive.representatives(6)]
    assert pa.representatives(rows, 6, violations=violations, **settings).tolist() == expected


@pytest.mark.parametrize("width", [2, 3])
def test_representatives_do_not_depend_on_units(stream, width):
    rows = stream(400, width)
    in_other_units = rows * [2.0**-20, 2.0**30, 1][:width]
    assert set(pa.representatives(in_other_units, 8)) == set(pa.representatives(rows, 8))


def test_only_the_least_violating_rows_are_on_the_front():
    rows = [[0, 0], [1, 5], [5, 1], [1, 5], [6, 6]]
    for violations in ([1, 0, -2, 3, 0], [9, 2, 2, 3, 2]):
        assert pa.non_dominated(rows, violations=violations).tolist() == [1, 2]
        assert pa.non_dominated(rows, violations=violations, keep_duplicates=True).size == 2
        clustering = pa.k_center(rows, 2, violations=violations)
        assert clustering.indices.tolist() == [1, 2]
        assert clustering.labels.tolist() == [-1, 0, 1, -1, -1]
        assert len(pa.radius_curve(rows, 9, violations=violations)) == 2


@pytest.mark.parametrize("failed", [np.nan, -np.inf, None, pd.NA, np.ma.masked])
def test_failed_rows_can_be_skipped_and_indices_still_count_them(failed):
    rows = [[failed, 0], [0, 4], [0, 0], [5, 5], [4, 0]]
    given = {"violations": [0, 0, np.nan, 0, 0], "skip_failed": True}
    assert pa.non_dominated(rows, **given).tolist() == [1, 4]
    assert pa.representatives(rows, 9, **given).tolist() == [1, 4]
    assert pa.survivors(rows, 9, **given).tolist() == [1, 4, 3]
    assert pa.non_dominated_ranks(rows, **given).tolist() == [2, 0, 2, 1, 0]
    assert pa.sparseness(rows, **given).tolist() == [0, np.inf, 0, np.inf, np.inf]
    assert pa.k_center(rows, 2, **given).labels.tolist() == [-1, 0, -1, -1, 1]
    assert pa.hypervolume(rows[:2], [5, 5], skip_failed=True) == 5
    archive = pa.ParetoArchive()
    archive.extend(rows, "abcde", **given)
    assert archive.items == ["b", "e"]
    with pytest.raises((TypeError, ValueError), match="row 0: column 0"):
        pa.non_dominated(rows)


@pytest.mark.parametrize("width", [1, 2, 3, 6])
def test_the_estimate_is_near_the_exact_hypervolume(stream, width):
    signs = np.array([-1000] + [1] * (width - 1))
    senses = ["max"] + ["min"] * (width - 1)
    rows = stream(100, width) * signs
    exact = pa.hypervolume(rows, 2 * signs, senses=senses)
    estimate = pa.hypervolume_estimate(rows, 2 * signs, senses=senses)
    assert estimate == pytest.approx(exact, rel=0.004) and exact > 0

    archive = pa.ParetoArchive(senses=senses)
    archive.extend(rows[::-1])
    assert pa.hypervolume_estimate(archive, 2 * signs) == estimate
    assert pa.hypervolume_estimate([], 2 * signs) == 0
    with pytest.raises(ValueError, match=f"reference: it has {width + 1} objectives"):
        pa.hypervolume_estimate(rows, [2] * (width + 1))
    with pytest.raises(ValueError, match=r"reference: .* must be finite"):
        pa.hypervolume_estimate(rows, [np.nan] * width)
