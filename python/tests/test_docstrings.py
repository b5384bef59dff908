import doctest
import inspect
import re

import numpy as np
import pytest

import pareto_archive as pa


def public_objects():
    for module in (pa, pa.deap, pa.jmetal, pa.optuna, pa.pymoo):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            if inspect.isclass(value) and not issubclass(value, tuple):
                for member in vars(value):
                    if not member.startswith("_"):
                        yield f"{module.__name__}.{name}.{member}", getattr(value, member)


PUBLIC = dict(public_objects())


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_each_parameter_and_an_example_that_runs(name):
    value = PUBLIC[name]
    docstring = inspect.getdoc(value)
    assert docstring
    if not callable(value):
        return

    section = "Attributes" if hasattr(value, "_fields") else "Parameters"
    _, _, rest = docstring.partition(f"{section}\n{'-' * len(section)}\n")
    documented = re.findall(r"^\**(\w+)(?: : |$)", rest.split("\n\n")[0], re.MULTILINE)
    assert documented == [each for each in inspect.signature(value).parameters if each != "self"]

    test = doctest.DocTestParser().get_doctest(docstring, {"np": np, "pa": pa}, name, None, 0)
    if test.examples:
        assert doctest.DocTestRunner().run(test).failed == 0
    else:
        owner, method = name.rsplit(".", 1)
        assert f".{method}(" in PUBLIC[owner].__doc__, "neither it nor its class has an example"


@pytest.mark.parametrize("name", [name for name in pa.__all__ if inspect.isbuiltin(vars(pa)[name])])
def test_a_function_takes_each_keyword_that_it_shows_with_that_default(name, stream):
    function, rows = getattr(pa, name), stream(60, 3) * [1, 10, 100]
    required = {"objectives": rows, "k": 5, "n": 20, "reference": rows[::2] * 0.9}
    if name in ("hypervolume", "hypervolume_estimate"):
        required["reference"] = [2, 20, 200]
    parameters = inspect.signature(function).parameters
    defaults = {
        key: each.default for key, each in parameters.items() if each.kind is each.KEYWORD_ONLY
    }
    arguments = {key: required[key] for key in parameters if key not in defaults}
    np.testing.assert_equal(function(**arguments, **defaults), function(**arguments))
