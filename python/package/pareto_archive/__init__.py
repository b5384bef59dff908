"""A bounded Pareto archive for multi-objective optimizers, thinned by K-center clustering.

Offer a `ParetoArchive` every solution that you evaluate, and ask a `Convergence` when to stop. The
functions work on finished sets, with one solution in each row. `pymoo`, `jmetal`, `deap` and
`optuna` are submodules that plug into those frameworks, and import them only when used.

The examples in the docstrings assume ``import numpy as np`` and ``import pareto_archive as pa``.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from ._compare import Comparison, compare
from ._convergence import Convergence
from ._native import (
    ParetoArchive,
    additive_epsilon,
    covering_radius,
    dominated_count,
    hypervolume,
    hypervolume_estimate,
    igd,
    igd_plus,
    k_center,
    non_dominated,
    non_dominated_ranks,
    radius_curve,
    representatives,
    sparseness,
    survivors,
)
from ._native import __version__ as __version__
from ._plot import plot
from ._types import Clustering, Member

if TYPE_CHECKING:
    from . import deap as deap
    from . import jmetal as jmetal
    from . import optuna as optuna
    from . import pymoo as pymoo

__all__ = [
    "Clustering",
    "Comparison",
    "Convergence",
    "Member",
    "ParetoArchive",
    "additive_epsilon",
    "compare",
    "covering_radius",
    "dominated_count",
    "hypervolume",
    "hypervolume_estimate",
    "igd",
    "igd_plus",
    "k_center",
    "non_dominated",
    "non_dominated_ranks",
    "plot",
    "radius_curve",
    "representatives",
    "sparseness",
    "survivors",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("deap", "jmetal", "optuna", "pymoo"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
