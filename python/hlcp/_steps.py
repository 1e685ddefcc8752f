"""The steps of a run: one at a time for an observer, and all of them as a trace."""

from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core

Floats = NDArray[np.float64]
Count = TypeVar("Count")
Value = TypeVar("Value")

# The library sends two ends for each of these, and for an observer then for each entry of `_core.VECTORS`.
_COUNTS = ["k", "stage"]
_HEAD = _COUNTS + _core.SCALARS


def _middle(ends: Floats) -> Floats:
    lower, upper = ends[..., 0], ends[..., 1]
    with np.errstate(invalid="ignore", under="ignore"):
        return np.where(lower == upper, lower, lower / 2 + upper / 2)


class _Scalars(Generic[Count, Value]):
    k: Count
    stage: Count
    mu: Value
    delta: Value
    dxdy: Value
    delta_plus: Value
    gap_plus: Value
    delta_next: Value
    nu: Value
    residual: Value

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def keys(self) -> list[str]:
        """The names of the values, so that `dict(...)` has them all."""
        return [name for name in vars(self) if name not in ("lower", "upper")]


class StepValues(_Scalars[int, float]):
    x: Floats
    y: Floats
    v: Floats
    p: Floats
    dx: Floats
    dy: Floats
    x_plus: Floats
    y_plus: Floats
    v_plus: Floats
    v_next: Floats

    def __init__(self, values: Floats) -> None:
        vars(self).update(zip(_HEAD, values[: len(_HEAD)].tolist()))
        vars(self).update({name: int(self[name]) for name in _COUNTS})
        vars(self).update(zip(_core.VECTORS, np.split(values[len(_HEAD):], len(_core.VECTORS))))

    def __repr__(self) -> str:
        return f"<step {self.k}: mu = {self.mu:.6g}, delta = {self.delta:.6g}>"


class Step(StepValues):
    """One stage of iteration `k`, with the names of the claim language.

    Its values are the middles of enclosures, whose ends are `lower.delta`, `upper.x` and so on.
    """

    def __init__(self, packed: bytes) -> None:
        ends = np.frombuffer(packed).reshape(-1, 2)
        super().__init__(_middle(ends))
        self.lower = StepValues(ends[:, 0].copy())
        self.upper = StepValues(ends[:, 1].copy())


class TraceValues(_Scalars[NDArray[np.int64], Floats]):
    def __init__(self, values: Floats) -> None:
        for name, column in zip(_HEAD, values.T):
            vars(self)[name] = column.astype(np.int64 if name in _COUNTS else np.float64)

    def __len__(self) -> int:
        return len(self.k)

    def __repr__(self) -> str:
        return f"<trace of {len(self)} steps: {', '.join(self.keys())}>"


class Trace(TraceValues):
    """The scalars of a run, as arrays with an entry for each step.

    In interval arithmetic they are the middles of enclosures, whose ends are `lower.delta`, `upper.delta` and so
    on. In double and quad, `lower` and `upper` are None.
    """

    def __init__(self, packed: bytes, encloses: bool) -> None:
        ends = np.frombuffer(packed).reshape(-1, len(_HEAD), 2)
        super().__init__(_middle(ends))
        self.lower = TraceValues(ends[..., 0]) if encloses else None
        self.upper = TraceValues(ends[..., 1]) if encloses else None
