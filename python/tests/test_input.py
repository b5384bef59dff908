import copy
from collections import deque
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import pareto_archive as pa

ROWS = [[0, 9, 3], [4, 4, 4], [9, 0, 3], [5, 5, 5]]
ARRAY = np.array(ROWS, dtype=float)
MASKED = np.ma.masked_equal([[3.0, 3], [1, 0]], 0)
HUGE = [[2**53, 1], [2**53 + 1, 1]]
RECORDS = np.array(list(map(tuple, ROWS)), dtype=[("cost", "f8"), ("parts", "i2"), ("time", "f4")])
MASKED_RECORDS = np.ma.array([(3, 3), (1, 0)], mask=[(0, 0), (0, 1)], dtype="f8, i8")

FORMS = {
    "lists": ROWS,
    "tuples": tuple(map(tuple, ROWS)),
    "arrays in a list": list(ARRAY.astype(np.float32)),
    "decimals": [[Decimal(value) for value in row] for row in ROWS],
    "column order": np.asfortranarray(ARRAY),
    "strided": np.repeat(np.repeat(ARRAY[::-1], 2, axis=0), 3, axis=1)[::-2, ::3],
    "unaligned": np.frombuffer(b"x" + ARRAY.tobytes(), offset=1).reshape(4, 3),
    "unmasked rows": list(np.ma.array(ROWS)),
    "arrays of one element": [[np.array([value]) for value in row] for row in ROWS],
    "unmasked": np.ma.array(ARRAY),
    "frame": pd.DataFrame(ROWS, index=[7, 5, 3, 1]).astype({0: float}),
    "nullable frame": pd.DataFrame(ROWS).astype({0: "Int64", 1: "Float32"}),
    "structured": RECORDS,
    "record array": RECORDS.view(np.recarray),
    "unmasked structured": np.ma.array(RECORDS),
    "records in a list": list(RECORDS),
    **{kind: ARRAY.astype(kind) for kind in ["f2", "f4", ">f8", "g", "i1", "i8", "u8", "O"]},
}


@pytest.mark.parametrize("rows", FORMS.values(), ids=FORMS.keys())
def test_every_form_gives_the_same_result(rows):
    whole, by_row = pa.ParetoArchive(), pa.ParetoArchive()
    whole.extend(rows)
    for row in [row for _, row in rows.iterrows()] if isinstance(rows, pd.DataFrame) else rows:
        by_row.insert(row)
    assert whole.objectives.tolist() == by_row.objectives.tolist() == ROWS[:3]
    assert pa.non_dominated(rows).tolist() == [0, 1, 2]


def test_a_generator_of_rows_and_no_rows():
    archive = pa.ParetoArchive()
    for nothing in ([], np.empty((0, 5)), iter(())):
        archive.extend(nothing, [])
    archive.extend(iter(ROWS))
    assert len(archive) == 3


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"objectives": [[0, 0], [1, np.nan]]}, ValueError, "row 1: column 1 is NaN"),
        ({"objectives": np.array([[0, 0], [-np.inf, 0]])}, ValueError, "row 1: column 0 is -inf"),
        ({"objectives": np.ma.masked_equal([[0, 0], [1, 2]], 2)}, ValueError, "row 1"),
        ({"objectives": [[0, 0], [1]]}, ValueError, "row 1 has 1 objectives"),
        ({"objectives": [[0, 0, 0]]}, ValueError, "row 0 has 3 objectives; it must have 2"),
        ({"objectives": np.empty((2, 0))}, ValueError, "row 0 has 0 objectives"),
        ({"objectives": np.zeros((1, 2, 2))}, ValueError, "row 0: .* shape"),
        ({"objectives": [0, 0]}, TypeError, "row 0: expected a sequence"),
        ({"objectives": [[0, 0], [1, "2"]]}, TypeError, "row 1: .* not str"),
        ({"objectives": np.array([["1", "2"]])}, TypeError, "row 0: .* not str"),
        ({"objectives": [[0, 0], [None, 1]]}, TypeError, "row 1"),
        ({"objectives": [[0, 0], {1: 2, 3: 4}]}, TypeError, "row 1: .* not dict"),
        ({"objectives": [[0, 0], [10**400, 1]]}, ValueError, "row 1: .* too large"),
        ({"objectives": np.array([[1j, 0]])}, TypeError, "row 0: .* not complex"),
        (
            {"objectives": pd.DataFrame([[0, 0], [1, None]]).astype("Int64")},
            (TypeError, ValueError),
            "row 1",
        ),
        ({"objectives": list(MASKED)}, ValueError, "row 1: column 1 is NaN or masked"),
        ({"objectives": deque(MASKED)}, ValueError, "row 1: column 1"),
        ({"objectives": [list(row) for row in MASKED]}, ValueError, "row 1: column 1"),
        (
            {"objectives": [[0, 0], [0, 0]], "violations": MASKED[1]},
            ValueError,
            "violations: row 1",
        ),
        ({"objectives": HUGE}, ValueError, "row 1: column 0: no float equals"),
        ({"objectives": np.array(HUGE)}, ValueError, "row 1: column 0: no float"),
        ({"objectives": np.array(HUGE, dtype="u8")}, ValueError, "row 1: column 0: no float"),
        ({"objectives": np.ma.array(HUGE)}, ValueError, "row 1: column 0: no float"),
        ({"objectives": list(np.array(HUGE))}, ValueError, "row 1: column 0: no float"),
        ({"objectives": [[0.5, 0], [np.int64(-(2**53) - 1), 0.5]]}, ValueError, "row 1: column 0"),
        (
            {"objectives": pd.DataFrame(HUGE, columns=["ns", "cost"]).astype({"cost": float})},
            ValueError,
            'column "ns": row 1: no float',
        ),
        (
            {"objectives": pd.DataFrame({"cost": [1, 2], "name": ["a", "b"]})},
            TypeError,
            '^objectives: column "name": expected a real number, not str$',
        ),
        (
            {"objectives": pd.DataFrame({"cost": [1, 2], "time": [1, "n/a"]})},
            TypeError,
            'column "time": row 1: ',
        ),
        ({"objectives": np.array([(1, "a")], "f8, U1")}, TypeError, 'column "f1": expected a real'),
        ({"objectives": np.array([(2**53 + 1, 0.5)], "i8, f8")}, ValueError, '"f0": row 0: no fl'),
        ({"objectives": np.zeros(2, "f8, (2,)f8")}, ValueError, 'column "f1": .* shape'),
        ({"objectives": np.zeros((2, 2), "f8, f8")}, ValueError, 'column "f0": .* shape'),
        ({"objectives": MASKED_RECORDS}, ValueError, r'row 1: column 1 \("f1"\) is NaN or masked'),
        ({"objectives": list(MASKED_RECORDS)}, ValueError, "row 1: column 1"),
        ({"objectives": 3}, TypeError, "not iterable"),
        ({"objectives": [[0, 0], [1, 1]], "items": [1]}, ValueError, "1 items .* row 1 has none"),
        ({"objectives": [[0, 0]], "items": "abc"}, ValueError, "3 items for 1 rows"),
        ({"objectives": [[0, 0]], "items": pd.DataFrame([[1]])}, TypeError, "columns"),
        ({"objectives": [[0, 0]], "violations": []}, ValueError, "0 violations"),
        (
            {"objectives": [[0, 0], [0, 0]], "violations": [0, np.nan]},
            ValueError,
            "row 1: the violation",
        ),
    ],
)
def test_a_failed_extend_names_the_row_and_changes_nothing(arguments, error, message):
    archive = pa.ParetoArchive()
    archive.insert([5, 5], "kept")
    before = archive.__reduce__()[2]
    with pytest.raises(error, match=message):
        archive.extend(**arguments)
    assert archive.__reduce__()[2] == before


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pa.ParetoArchive(0), "capacity is 0"),
        (lambda: pa.ParetoArchive(-1), "negative"),
        (lambda: pa.ParetoArchive(2.5), "integer"),
        (lambda: pa.ParetoArchive(senses=["min", "up"]), "'up'"),
        (lambda: pa.ParetoArchive(senses="up"), "senses: .*'up'"),
        (lambda: pa.ParetoArchive(senses=[1, -1]), "senses: entry 0: .*'min'"),
        (lambda: pa.ParetoArchive(senses={"min", "max"}), "senses: .*set"),
        (lambda: pa.ParetoArchive(keep_extremes="no"), "keep_extremes: "),
        (lambda: pa.ParetoArchive(maxsize=5), r"^ParetoArchive\(\).*use capacity="),
        (lambda: pa.ParetoArchive(max_size=5), "use capacity="),
        (lambda: pa.non_dominated(ROWS, directions="max"), "use senses="),
        (lambda: pa.non_dominated(ROWS, metric="chebyshev"), "its keywords are senses, "),
        (lambda: pa.non_dominated(ROWS, keep_duplicates="all"), "^keep_duplicates: .* bool"),
        (lambda: pa.representatives(ROWS, -1), "^k: "),
        (lambda: pa.survivors(ROWS, 2, scaling=[1, 2]), "^scaling: "),
        (lambda: pa.survivors(ROWS, 2, violations=np.ones((4, 2))), "^violations: .*2 columns"),
        (lambda: pa.ParetoArchive().insert([1], violation=np.ones(2)), "violation: .*shape"),
        (lambda: pa.ParetoArchive(senses=[]), "0 objectives"),
        (lambda: pa.ParetoArchive(metric="cosine"), "'euclidean'"),
        (lambda: pa.ParetoArchive(scaling=[1, 0]), "scale"),
        (lambda: pa.ParetoArchive(memory_limit="lots"), "'auto'"),
        (lambda: pa.ParetoArchive().insert([]), "0 objectives"),
        (lambda: pa.ParetoArchive().insert([1, np.inf]), "second objective is inf"),
        (lambda: pa.ParetoArchive().insert(MASKED[1]), "^objectives: the second objective is NaN"),
        (lambda: pa.ParetoArchive().insert(HUGE[1]), "^objectives: column 0: no float"),
        (lambda: pa.ParetoArchive().insert("12"), "sequence of numbers"),
        (lambda: pa.ParetoArchive().insert(np.zeros((1, 2))), "shape"),
        (lambda: pa.ParetoArchive().insert([1], violation=np.nan), "NaN"),
        (lambda: pa.ParetoArchive().extend(np.zeros((1, 2000))), "2000 objectives"),
        (lambda: pa.ParetoArchive().representatives(0), "is 0"),
        (lambda: pa.ParetoArchive().leaders(1, sparse=True, clusters=2), "not both"),
        (lambda: setattr(pa.ParetoArchive(), "items", [1]), "1 items for 0 members"),
        (lambda: pa.k_center(ROWS, 2, senses=["min"]), "row 0 has 3"),
        (lambda: pa.hypervolume(ROWS, [9, 9]), "^reference: it has 2 objectives; it must have 3$"),
        (lambda: pa.igd(ROWS, [[9, 9]]), "^reference: it has 2"),
        (lambda: pa.igd(ROWS, [[9, 9, np.nan]]), "^reference: row 0: column 2"),
        (lambda: pa.hypervolume(ROWS, [9, 9, np.inf]), "^reference: "),
        (lambda: pa.hypervolume(ROWS, [9, 9, "9"]), "^reference: column 2"),
        (lambda: pa.igd(ROWS, []), "at least one"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_huge_values_that_a_float_holds_are_taken():
    rows = [[2**60, 1e300], [2**53, 2e300]]
    for form in (rows, pd.DataFrame(rows), np.array(rows, dtype=object)):
        assert pa.non_dominated(form).tolist() == [0, 1]
    assert pa.hypervolume([[0]], [10**30]) == 1e30


def test_violations_as_pymoo_shapes_them():
    column = np.array([[2.0], [1.0], [3.0], [4.0]])
    for violations in (column, list(column), column.tolist(), pd.DataFrame(column)):
        assert pa.non_dominated(ROWS, violations=violations).tolist() == [1]
    archive = pa.ParetoArchive()
    archive.insert([1, 1], violation=column[0])
    assert archive.violation == 2 and archive.dominates([0, 0], violation=column[2])


def test_an_archive_or_its_members_are_rows():
    archive = pa.ParetoArchive(senses=["min", "max"])
    archive.extend([[1, 1], [2, 5], [3, 9]], "abc", violations=[0.5] * 3)
    assert pa.hypervolume(archive, [4, 0]) == archive.hypervolume([4, 0]) == 15
    assert pa.hypervolume(archive[:2], [4, 0], senses=archive.senses) == 11
    assert pa.dominated_count([[2, 0], [0, 9]], archive) == 1
    assert pa.representatives(archive, 2).tolist() == [0, 2]

    whole, by_members = (pa.ParetoArchive(senses=archive.senses) for _ in range(2))
    whole.extend(archive)
    by_members.extend([[0, 0], *archive])
    assert (list(whole), whole.violation) == (list(archive), 0.5)
    assert by_members.items == [None, "a", "b", "c"]
    for call in (pa.ParetoArchive().extend, lambda rows: pa.non_dominated(rows, senses="min")):
        with pytest.raises(ValueError, match="senses are"):
            call(archive)


FRAME = pd.DataFrame({"cost": [1.0, 2.0], "time": [200.0, 100.0]}, index=["x", "y"])
SWAPPED = FRAME[["time", "cost"]]
POINT = pd.Series({"time": 300.0, "cost": 3.0})


def archive_of(rows):
    archive = pa.ParetoArchive()
    archive.extend(rows)
    return archive


@pytest.mark.parametrize(
    ("argument", "call"),
    [
        ("reference", lambda _: pa.hypervolume(FRAME, POINT)),
        ("reference", lambda _: pa.hypervolume(FRAME, POINT.rename({"cost": "price"}))),
        ("reference", lambda _: pa.igd(FRAME, SWAPPED)),
        ("reference", lambda _: pa.igd(pd.DataFrame(ROWS), pd.DataFrame(ROWS)[[2, 1, 0]])),
        ("reference", lambda archive: pa.igd(archive, SWAPPED)),
        ("reference", lambda archive: archive.hypervolume(POINT)),
        ("reference", lambda archive: copy.copy(archive).hypervolume_contributions(POINT)),
        ("scaling", lambda _: pa.k_center(FRAME, 1, scaling=POINT)),
        ("senses", lambda _: pa.non_dominated(FRAME, senses=pd.Series("min", POINT.index))),
        ("objectives", lambda _: pa.ParetoArchive(scaling=POINT).extend(FRAME)),
        ("objectives", lambda _: pa.non_dominated([FRAME.iloc[0], POINT])),
        ("objectives", lambda archive: archive.extend(SWAPPED)),
        ("objectives", lambda archive: archive.extend(SWAPPED.to_records(index=False))),
        ("objectives", lambda archive: archive.insert(SWAPPED.to_records(index=False)[0])),
        ("objectives", lambda archive: archive.insert(POINT)),
        ("objectives", lambda archive: archive.nearest(POINT)),
        ("objectives", lambda archive: archive.dominates(POINT)),
        ("objectives", lambda archive: archive.hypervolume_improvement(POINT, [9, 999])),
        ("weights", lambda archive: archive.best_for_weights(POINT)),
        ("other", lambda archive: archive.pool(archive_of(SWAPPED))),
        ("violations", lambda archive: archive.extend(FRAME, violations=FRAME.cost[::-1])),
        ("items", lambda archive: archive.extend(FRAME, FRAME.cost[::-1])),
    ],
)
def test_labels_in_another_order_are_refused(argument, call):
    archive = archive_of(FRAME)
    before = archive.__reduce__()[2]
    with pytest.raises(ValueError, match=f"^{argument}: .* order"):
        call(archive)
    assert archive.__reduce__()[2] == before


def test_labels_that_agree_or_say_nothing_are_matched_by_position():
    for reference in (POINT[["cost", "time"]], pd.Series([3, 300]), pd.Series({"a": 3, "b": 300})):
        assert pa.hypervolume(FRAME, reference) == archive_of(FRAME).hypervolume(reference) == 300
    assert pa.hypervolume(FRAME.set_axis([1, 2], axis=1), pd.Series([3, 300])) == 300
    assert pa.non_dominated(FRAME, violations=pd.Series([1, 0])).tolist() == [1]
