"""Packs the caller's arrays for the library, without rounding an entry."""

import numbers
import os
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray


@runtime_checkable
class Sparse(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self, copy: bool = ...) -> Any:
        ...


class HasArray(Protocol):
    def __array__(self) -> NDArray[Any]:
        ...


Number = float | Fraction | Decimal | str
Vector = HasArray | Sparse | Sequence[Number]
Matrix = HasArray | Sparse | Sequence[Vector]
Path = str | os.PathLike[str]

_LARGEST_EXACT_INTEGER = 2**53
_LARGEST_INDEX = 2**32 - 1


class _Packed(NamedTuple):
    """PackedArray of binding/arrays.hpp."""

    rows: int
    columns: int
    places: bytes | None
    doubles: bytes
    texts: list[str]


def _exact_text(value: object) -> str | None:
    """None for what is no real number. The library refuses text that is none, NaN included."""
    if isinstance(value, (str, Decimal)):
        return str(value)
    if isinstance(value, np.bool_):
        return str(int(value))
    if isinstance(value, numbers.Rational):
        return f"{int(value.numerator)}/{int(value.denominator)}"
    if isinstance(value, (float, np.floating)):
        return "{}/{}".format(*value.as_integer_ratio()) if np.isfinite(value) else str(value)
    return None


def _fits_double(values: NDArray[Any]) -> bool:
    if values.dtype.kind in "iu" and values.size > 0:
        return max(-int(values.min()), int(values.max())) <= _LARGEST_EXACT_INTEGER
    if values.dtype.kind == "O":
        return all(isinstance(value, float) for value in values.flat)
    return values.dtype.kind in "bf" and values.dtype.itemsize <= 8


def _entries(name: str, values: NDArray[Any]) -> tuple[bytes, list[str]]:
    if _fits_double(values):
        return values.astype(np.float64, copy=False).tobytes(), []
    if values.dtype.kind not in "iufOU":
        raise ValueError(f"{name} must hold real numbers, not {values.dtype}")
    texts = []
    for k, value in enumerate(values.flat):
        text = _exact_text(value)
        if text is None:
            place = ", ".join(map(str, np.unravel_index(k, values.shape)))
            raise ValueError(f"{name}[{place}] must be a real number, not {value!r:.60}")
        texts.append(text)
    return b"", texts


def _dense(name: str, given: object) -> NDArray[Any]:
    if np.ma.is_masked(given):  # type: ignore[no-untyped-call]
        raise ValueError(f"{name} has masked entries")
    if isinstance(given, np.ndarray):
        return np.asarray(given)
    try:
        # NumPy would round a list that mixes large integers with floats.
        return np.array(given, dtype=object)
    except ValueError as error:
        raise ValueError(f"{name} is no array: {error}") from None


def _matrix(name: str, given: object) -> _Packed:
    if isinstance(given, Sparse):
        sparse = given.tocoo(copy=True)
        if len(sparse.shape) != 2 or max(sparse.shape) > _LARGEST_INDEX:
            raise ValueError(f"{name} cannot have the shape {sparse.shape}")
        sparse.sum_duplicates()
        places = np.column_stack([sparse.row, sparse.col]).astype(np.uint32).tobytes()
        return _Packed(int(sparse.shape[0]), int(sparse.shape[1]), places, *_entries(name, sparse.data))
    values = _dense(name, given)
    if values.ndim != 2:
        raise ValueError(f"{name} must be a matrix, with rows of one length, but its shape is {values.shape}")
    return _Packed(values.shape[0], values.shape[1], None, *_entries(name, values))


def _vector(name: str, given: object) -> _Packed:
    if isinstance(given, Sparse):
        sparse = given.tocoo()
        shape = sparse.shape
    else:
        values = _dense(name, given)
        shape = values.shape
    if 0 in shape or len(shape) > 2 or (len(shape) == 2 and 1 not in shape):
        raise ValueError(f"{name} must be a row or a column of numbers, but its shape is {shape}")
    values = (sparse.toarray() if isinstance(given, Sparse) else values).ravel()
    return _Packed(values.size, 1, None, *_entries(name, values))


def path_bytes(name: str, given: object) -> bytes:
    if not isinstance(given, (str, os.PathLike)):
        raise ValueError(f"{name} must be a path, not {type(given).__name__}")
    path = os.fsencode(given)
    if not path or b"\0" in path:
        raise ValueError(f"{name} must be a path, not {given!r}")
    return path


def problem(M: Matrix | Path, **others: object) -> bytes | dict[str, tuple[object, ...]]:
    """The path of a problem, or its arrays. `others` are q, N and those of a start, each perhaps None."""
    given = {name: value for name, value in others.items() if value is not None}
    if isinstance(M, (str, os.PathLike)):
        if given:
            raise ValueError(f"a path stands for the whole problem, so {' and '.join(given)} cannot be given too")
        return path_bytes("the problem", M)
    if "q" not in given:
        raise ValueError("q is missing: give M and q, or the path of a problem")
    packed = {"M": _matrix("M", M)}
    packed.update((name, (_matrix if name == "N" else _vector)(name, value)) for name, value in given.items())
    if "mu0" in packed and packed["mu0"].rows != 1:
        raise ValueError("mu0 must be one number")
    return {name: tuple(array) for name, array in packed.items()}
