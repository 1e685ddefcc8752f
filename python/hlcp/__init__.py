"""Verified numerics for interior-point methods on the horizontal linear complementarity problem.

`audit`, `solve`, `prove` and `tighten` do what the commands of those names do. The attributes of a result are
the fields of the command's JSON. Bad input raises ValueError.
"""

from ._core import VERSION as __version__
from ._functions import audit, prove, solve, tighten
from ._records import Table
from ._results import Assumption, AuditResult, ClaimReport, ClaimVerdict, SolveResult, TightenResult, Verdicts
from ._steps import Step, Trace

__all__ = [
    "Assumption",
    "AuditResult",
    "ClaimReport",
    "ClaimVerdict",
    "SolveResult",
    "Step",
    "Table",
    "TightenResult",
    "Trace",
    "Verdicts",
    "__version__",
    "audit",
    "prove",
    "solve",
    "tighten",
]
