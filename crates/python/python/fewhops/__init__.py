"""Designs networks with the fewest hops: graphs of the lowest diameter and average shortest path length (ASPL).

>>> import fewhops
>>> result = fewhops.search(10, 3, time=10)
>>> result.diameter, result.optimal
(2, True)
>>> fewhops.score(result.edges).distance_sum
75
"""

from ._directories import history, report, status, sweep
from ._files import read, write
from ._measure import bounds, compare, score
from ._native import __version__
from ._results import Bounds, Graph, Loss, Progress, Result, Row, Rung, Score, to_pandas
from ._search import largest, last_result, resume, search
from ._warnings import FewhopsWarning

__all__ = [
    "Bounds",
    "FewhopsWarning",
    "Graph",
    "Loss",
    "Progress",
    "Result",
    "Row",
    "Rung",
    "Score",
    "__version__",
    "bounds",
    "compare",
    "history",
    "largest",
    "last_result",
    "read",
    "report",
    "resume",
    "score",
    "search",
    "status",
    "sweep",
    "to_pandas",
    "write",
]
