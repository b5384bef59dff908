from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import pareto_archive as pa

ROWS = [[0, 9, 3], [4, 4, 4], [9, 0, 3], [5, 5, 5]]
ARRAY = np.array(ROWS, dtype=float)

FORMS = {
    "lists": ROWS,
    "tuples": tuple(map(tuple, ROWS)),
    "arrays in a list": list(ARRAY.astype(np.float32)),
    "decimals": [[Decimal(value) for value in row] for row in ROWS],
    "column order": np.asfortranarray(ARRAY),
    "strided": np.repeat(np.repeat(ARRAY[::-1], 2, axis=0), 3, axis=1)[::-2, ::3],
    "unaligned": np.frombuffer(b"x" + ARRAY.tobytes(), offset=1).reshape(4, 3),
    "unmasked": np.ma.array(ARRAY),
    "frame": pd.DataFrame(ROWS, index=[7, 5, 3, 1]).astype({0: float}),
    "nullable frame": pd.DataFrame(ROWS).astype({0: "Int64", 1: "Float32"}),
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
        (lambda: pa.ParetoArchive(senses="min"), "str"),
        (lambda: pa.ParetoArchive(senses=[]), "0 objectives"),
        (lambda: pa.ParetoArchive(metric="cosine"), "'euclidean'"),
        (lambda: pa.ParetoArchive(scaling=[1, 0]), "scale"),
        (lambda: pa.ParetoArchive(memory_limit="lots"), "'auto'"),
        (lambda: pa.ParetoArchive().insert([]), "0 objectives"),
        (lambda: pa.ParetoArchive().insert([1, np.inf]), "second objective is inf"),
        (lambda: pa.ParetoArchive().insert("12"), "sequence of numbers"),
        (lambda: pa.ParetoArchive().insert(np.zeros((1, 2))), "shape"),
        (lambda: pa.ParetoArchive().insert([1], violation=np.nan), "NaN"),
        (lambda: pa.ParetoArchive().extend(np.zeros((1, 2000))), "2000 objectives"),
        (lambda: pa.ParetoArchive().representatives(0), "is 0"),
        (lambda: pa.ParetoArchive().leaders(1, sparse=True, clusters=2), "not both"),
        (lambda: setattr(pa.ParetoArchive(), "items", [1]), "1 items for 0 members"),
        (lambda: pa.k_center(ROWS, 2, senses=["min"]), "row 0 has 3"),
        (lambda: pa.hypervolume(ROWS, [9, 9]), "row 0 has 3"),
        (lambda: pa.igd(ROWS, []), "at least one"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
