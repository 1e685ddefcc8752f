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

    def tocoo(self) -> Any:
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
        return str(value).encode(errors="replace").decode()
    if isinstance(value, np.bool_):
        return str(int(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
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
    if any(map(np.ma.is_masked, given if isinstance(given, (list, tuple)) else [given])):
        raise ValueError(f"{name} has masked entries")
    if isinstance(given, np.ndarray):
        return np.asarray(given)
    try:
        # NumPy would round a list that mixes large integers with floats.
        return np.array(given, dtype=object)
    except ValueError as error:
        raise ValueError(f"{name} is no array: {error}") from None


def _sparse(name: str, given: Sparse, as_vector: bool) -> _Packed:
    """Entries at one place stay apart, for the library to add up exactly."""
    sparse = given.tocoo()
    shape = tuple(map(int, sparse.shape))
    if as_vector:
        shape = (_length(name, shape), 1)
    if len(shape) != 2 or max(shape) > _LARGEST_INDEX:
        raise ValueError(f"{name} cannot have the shape {sparse.shape}")
    indices = [sparse.row + sparse.col, np.zeros_like(sparse.row)] if as_vector else [sparse.row, sparse.col]
    places = np.column_stack(indices).astype(np.uint32).tobytes()
    return _Packed(shape[0], shape[1], places, *_entries(name, sparse.data))


def _length(name: str, shape: tuple[int, ...]) -> int:
    if 0 in shape or len(shape) > 2 or (len(shape) == 2 and 1 not in shape):
        raise ValueError(f"{name} must be a row or a column of numbers, but its shape is {shape}")
    return max(shape, default=1)


def _packed(name: str, given: object) -> _Packed:
    as_vector = name not in ("M", "N")
    if isinstance(given, Sparse):
        return _sparse(name, given, as_vector)
    values = _dense(name, given)
    if as_vector:
        return _Packed(_length(name, values.shape), 1, None, *_entries(name, values.ravel()))
    if values.ndim != 2:
        raise ValueError(f"{name} must be a matrix, with rows of one length, but its shape is {values.shape}")
    return _Packed(values.shape[0], values.shape[1], None, *_entries(name, values))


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
    packed = {name: _packed(name, value) for name, value in [("M", M), *given.items()]}
    if "mu0" in packed and packed["mu0"].rows != 1:
        raise ValueError("mu0 must be one number")
    return {name: tuple(array) for name, array in packed.items()}
