"""The results of the four functions, each made from the JSON of its command."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._records import Record, Table
from ._steps import Floats, Trace

Json = dict[str, Any]
# In double, in quad, and the two ends of an interval.
Real = float | Decimal | Floats
Fractions = NDArray[np.object_]


def _floats(values: list[Any]) -> Floats:
    return np.array(values, dtype=np.float64)


def _enclosures(values: list[Any]) -> Floats:
    return _floats([ends or [None, None] for ends in values]).reshape(-1, 2)


def _decimals(values: list[str | None]) -> NDArray[np.object_]:
    return np.array([Decimal(digits or "NaN") for digits in values], dtype=object)


def _real(value: float | str | list[Any]) -> Real:
    if isinstance(value, list):
        return _floats(value)
    return Decimal(value) if isinstance(value, str) else float(value)


def _fractions(texts: list[str]) -> Fractions:
    # Unlike int, Decimal reads any number of digits.
    parts = ([Fraction(Decimal(part)) for part in (*text.split("/"), "1")] for text in texts)
    return np.array([top / bottom for top, bottom, *_ in parts], dtype=object)


def _pair(vectors: dict[str, list[str]]) -> dict[str, Fractions]:
    return {name: _fractions(texts) for name, texts in vectors.items()}


def _converted(fields: Json, **readers: Callable[[Any], object]) -> Json:
    return fields | {name: read(fields[name]) for name, read in readers.items() if fields.get(name) is not None}


class Assumption(Record):
    """A standing assumption of the claims, and whether a run meets it."""

    name: str
    statement: str
    holds: bool

    _shown = ("name", "statement", "holds")


class ClaimReport(Record):
    """How the checks of one claim ended in a run."""

    id: str
    held: int
    violated: int
    undecided: int
    not_applicable: int
    first_violation: int | None
    confirmed: int
    held_by_proof: int
    smallest_margin: Real | None
    smallest_margin_at: int | None

    _shown = ("id", "held", "violated", "undecided", "not_applicable", "first_violation", "smallest_margin")
    _reals = ("smallest_margin",)

    def __init__(self, fields: Json) -> None:
        super().__init__(_converted(fields, smallest_margin=_real))


class _OfMethod(Record):
    @property
    def class_(self) -> str:
        """The field `class`: what the method assumes of the pair."""
        return str(self["class"])


class AuditResult(_OfMethod):
    """A run with its checks. In interval arithmetic a real is its two ends, so x and y have two columns."""

    status: Literal["converged", "iteration_limit", "left_interior", "no_start", "breakdown"]
    arith: Literal["double", "quad", "interval"]
    n: int
    monotone: bool | None
    monotonicity_witness: dict[str, Fractions] | None
    class_status: Literal["certified", "refuted", "unsettled"]
    class_weights: Fractions | None
    class_witness: dict[str, Fractions] | None
    handicap: float
    start: str | None
    iterations: int
    iteration_bound: int | None
    gap: Real | None
    residual: Real | None
    x: NDArray[Any]
    y: NDArray[Any]
    objective: Real | None
    artificial_vanished: bool | None
    within_assumptions: bool
    assumptions: Table[Assumption]
    method: Json
    direction: str | None
    domain: str | None
    claims: Table[ClaimReport]
    certificate_uses: int
    cleared: int
    factorizations: int
    precision_bits: int
    notes: list[str]
    trace: Trace | None

    _shown = ("status", "arith", "n", "monotone", "within_assumptions", "iterations", "iteration_bound", "gap",
              "residual", "objective", "x", "y", "notes")
    _reals = ("gap", "residual", "objective")

    def __init__(self, fields: Json, trace: Trace | None) -> None:
        vector = {"double": _floats, "quad": _decimals}.get(fields["arith"], _enclosures)
        super().__init__(_converted(
            fields | {"trace": trace}, x=vector, y=vector, gap=_real, residual=_real, objective=_real, handicap=float,
            monotonicity_witness=_pair, class_witness=_pair, class_weights=_fractions,
            assumptions=lambda rows: Table(map(Assumption, rows), Assumption._shown),
            claims=lambda rows: Table(map(ClaimReport, rows), ClaimReport._shown)))

    def _rows(self) -> list[tuple[str, str]]:
        unmet = "; ".join(assumption.statement for assumption in self.assumptions if not assumption.holds)
        return [(name, f"False; not met: {unmet}" if name == "within_assumptions" and unmet else text)
                for name, text in super()._rows()]

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n\n{self.claims!r}"

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.claims._repr_html_()


class SolveResult(Record):
    """An answer to an LCP or a program. Only `certified` makes `solved` a theorem about the exact data."""

    status: Literal["solved", "infeasible", "unbounded", "failed"]
    monotone: bool | None
    iterations: int
    x: Floats
    y: Floats
    objective: float | None
    error: float | None
    witness: Fractions | None
    certified: bool | None
    method: str | None
    reason: str | None
    x_enclosure: Floats | None
    y_enclosure: Floats | None
    objective_enclosure: Floats | None
    farkas: Fractions | None

    _shown = ("status", "iterations", "error", "objective", "x", "y", "certified", "method", "reason", "farkas")

    def __init__(self, fields: Json) -> None:
        super().__init__(_converted(
            fields, x=_floats, y=_floats, witness=_fractions, x_enclosure=_enclosures, y_enclosure=_enclosures,
            objective_enclosure=_floats, farkas=_fractions))


class ClaimVerdict(Record):
    """A claim with its verdict. It counts as true only if it is proved."""

    id: str
    verdict: Literal["proved", "refuted", "undecided"]
    method: str
    evidence: Literal["certificate", "solvers"] | None
    certificate: str | None
    witness: dict[str, str] | str | None
    detail: str
    vacuous: bool | None
    example: dict[str, str] | None
    example_file: str | None
    found_proof: str | None
    best: str | None
    constant: float | None
    proved_constant: float | None
    refuted_constant: float | None
    scope: Literal["scalar", "step", "run"]
    stage: str | None
    about: str
    vars: dict[str, str]
    assume: list[str]
    check: str
    rests_on: list[str]
    trusts: list[str]

    _shown = ("check", "vars", "assume", "verdict", "evidence", "method", "detail", "example",
              "certificate")

    def __bool__(self) -> bool:
        return self.verdict == "proved"


class Verdicts(Table[ClaimVerdict]):
    """Those of a file. They count as true only if all are proved."""

    def __init__(self, claims: list[Json]) -> None:
        super().__init__(map(ClaimVerdict, claims), ("id", "verdict", "method", "evidence", "detail"))

    def __bool__(self) -> bool:
        return all(self)


class TightenResult(_OfMethod):
    """The largest safe c in theta = c/sqrt(n), from both sides."""

    direction: str | None
    domain: str | None
    method: Json
    min_n: int
    tau: float
    stated_c: float | None
    no_safe_c: bool
    proved_c: float | None
    certificate: str | None
    theorem: str | None
    reason: str | None
    refuted_c: float | None
    refuted_at_n: int | None
    refuted_stage: str | None
    witness: str | None

    _shown = ("direction", "class", "tau", "min_n", "proved_c", "reason", "refuted_c", "refuted_at_n", "no_safe_c",
              "theorem", "certificate", "witness")
