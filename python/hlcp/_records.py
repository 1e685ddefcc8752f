"""What all results share: fields as attributes, and how they show in a notebook and on a terminal."""

import html
import math
from collections.abc import Iterable, KeysView, Mapping, Sequence
from typing import Any, ClassVar, SupportsIndex, TypeVar, overload

import numpy as np

_ENTRIES_SHOWN = 4


def _number_text(value: object) -> str:
    return f"{value:.8g}" if isinstance(value, float) else str(value)


def _enclosure_text(lower: float, upper: float) -> str:
    """Rounded ends might not enclose, so this gives the middle and a radius that covers its rounding."""
    if not math.isfinite(upper - lower):
        return f"[{lower!r}, {upper!r}]"
    middle = f"{lower / 2 + upper / 2:.8g}"
    radius = max(upper - float(middle), float(middle) - lower)
    if radius == 0 and float(middle).is_integer() and abs(lower) < 1e8:
        return middle
    return f"{middle} ± {1.1 * radius + math.ulp(float(middle)):.2g}"


def _array_text(values: Any, holds_enclosures: bool) -> str:
    if holds_enclosures and values.ndim == 1:
        return _enclosure_text(*map(float, values))
    head = [_array_text(row, True) if values.ndim == 2 else _number_text(row) for row in values[:_ENTRIES_SHOWN]]
    return ", ".join(head) + (f", … ({len(values)} entries)" if len(values) > len(head) else "")


def _html_table(rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> str:
    def cells(tag: str, texts: Iterable[str]) -> str:
        return "".join(f'<{tag} style="text-align: left">{html.escape(text)}</{tag}>' for text in texts)

    head = f"<thead><tr>{cells('th', headings)}</tr></thead>" if headings else ""
    body = "".join(f"<tr>{cells('th', row[:1])}{cells('td', row[1:])}</tr>" for row in rows)
    # The classes keep a notebook from reading dollar signs as mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}<tbody>{body}</tbody></table>'


def _text_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join("".join(c if c.isprintable() else "?" for c in line) for line in lines)


class Record:
    """Named fields, as attributes and by `record["name"]`. One that does not apply is None."""

    # The fields that a table shows, and those of them that hold a single real.
    _shown: ClassVar[tuple[str, ...]] = ()
    _reals: ClassVar[tuple[str, ...]] = ()

    def __init__(self, fields: Mapping[str, object]) -> None:
        declared = (name for name in type(self).__annotations__ if name != "class_")
        vars(self).update(dict.fromkeys(declared), **fields)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __contains__(self, name: object) -> bool:
        return name in vars(self)

    def keys(self) -> KeysView[str]:
        """The names of the fields, so that `dict(record)` has them all."""
        return vars(self).keys()

    def _cell(self, name: str) -> str:
        value = self[name]
        if isinstance(value, np.ndarray):
            return _array_text(value, name in self._reals)
        if isinstance(value, dict):
            return ", ".join(f"{key} = {entry}" for key, entry in value.items())
        if isinstance(value, list):
            return "; ".join(value)
        return "" if value is None else _number_text(value)

    def _rows(self) -> list[tuple[str, str]]:
        return [(name, text) for name in self._shown if (text := self._cell(name))]

    def __repr__(self) -> str:
        return _text_table(self._rows())

    def _repr_html_(self) -> str:
        return _html_table(self._rows())


Row = TypeVar("Row", bound=Record)


class Table(list[Row]):
    """A list of records that also takes an id, or a name, as an index."""

    def __init__(self, rows: Iterable[Row] = (), columns: Sequence[str] = ()) -> None:
        super().__init__(rows)
        self._columns = columns

    @overload
    def __getitem__(self, index: SupportsIndex | str) -> Row:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Row]:
        ...

    def __getitem__(self, index: SupportsIndex | str | slice) -> Row | list[Row]:
        if not isinstance(index, str):
            return super().__getitem__(index)
        for row in self:
            if row[self._columns[0]] == index:
                return row
        raise KeyError(index)

    def __contains__(self, wanted: object) -> bool:
        return any(row is wanted or row[self._columns[0]] == wanted for row in self)

    def _rows(self) -> list[Sequence[str]]:
        return [[row._cell(name) for name in self._columns] for row in self]

    def __repr__(self) -> str:
        return _text_table([self._columns, *self._rows()])

    def _repr_html_(self) -> str:
        return _html_table(self._rows(), self._columns)
