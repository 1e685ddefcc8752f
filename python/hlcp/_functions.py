"""The four functions. They check the kinds of their arguments, and the library checks the values."""

import atexit
import json
import numbers
import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Literal

from . import _arrays, _pool
from ._arrays import Matrix, Number, Path, Vector
from ._results import AuditResult, ClaimVerdict, SolveResult, TightenResult, Verdicts
from ._steps import Step, Trace

# Any claim has a relation: plain, in Unicode, or as a command of LaTeX.
_RELATION = re.compile(r"[<>=≤≥⩽⩾≦≧\\]")


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be a string, not {value!r:.60}")
    try:
        value.encode()
    except UnicodeEncodeError as error:
        raise ValueError(f"{name} is not valid text: {error}") from None
    return str(value)


def _formula(name: str, value: object) -> str | None:
    """A float stands for the decimal that it prints as, which is what was typed."""
    if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, bool):
        return str(value)
    return None if value is None else _text(name, value)


def _formulas(**values: object) -> dict[str, str | None]:
    return {name: _formula(name, value) for name, value in values.items()}


def _count(name: str, value: object, least: int) -> int:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool) or not least <= int(value) < 2**63:
        raise ValueError(f"{name} must be a whole number from {least} on, not {value!r:.60}")
    return int(value)


def _optional_path(name: str, value: object) -> bytes:
    return b"" if value is None else _arrays.path_bytes(name, value)


def _warn(message: str) -> None:
    # The levels between are our caller and the function that the user called.
    warnings.warn(message.removeprefix("warning: "), RuntimeWarning, stacklevel=4)


def _warn_of_vacuous(verdicts: Sequence[ClaimVerdict]) -> None:
    for verdict in verdicts:
        if verdict.vacuous:
            _warn(f"{verdict.id} is {verdict.detail}")


def _unpacking(observer: Callable[[Step], object]) -> Callable[[bytes], object]:
    return lambda packed: observer(Step(packed))


def _passing_folder() -> str:
    """A new folder that lasts as long as this process."""
    folder, owner = tempfile.mkdtemp(prefix="hlcp-"), os.getpid()
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == owner else None)
    return folder


def audit(
    M: Matrix | Path,
    q: Vector | None = None,
    N: Matrix | None = None,
    theta: Number | None = None,
    arith: Literal["double", "quad", "interval"] = "interval",
    claims: Path | None = None,
    observer: Callable[[Step], object] | None = None,
    *,
    eps: Number | None = None,
    tau: Number | None = None,
    direction: str | None = None,
    kappa: Number | None = None,
    zeta: Number | None = None,
    max_iter: int | None = None,
    x0: Vector | None = None,
    y0: Vector | None = None,
    mu0: Number | None = None,
    as_printed: bool = False,
    sharp: bool = False,
    trace: bool = True,
    out: Path | None = None,
) -> AuditResult:
    """Runs a method on Ny - Mx = q, x, y >= 0, x'y = 0, and checks every claim at every step.

    A path may stand in place of M and q. N is the identity unless it is given, and x0, y0 and mu0 are a start.
    `claims` is a claims file, or the name of a built-in one, in place of the paper's. The parameters are numbers
    or formulas, such as theta="1/(2*sqrt(n))", and default to those of that file's method.

    `observer` is called with each Step; an exception in it stops the run. `out` is a folder for the log of
    violations and their witnesses. With trace=False the result keeps no trace.
    """
    if observer is not None and not callable(observer):
        raise ValueError(f"observer must be a function of a step, not {observer!r:.60}")
    arguments = {
        "problem": _arrays.problem(M, q=q, N=N, x0=x0, y0=y0, mu0=mu0),
        "arith": _text("arith", arith),
        "claims": _optional_path("claims", claims) or None,
        "max_iter": None if max_iter is None else _count("max_iter", max_iter, 0),
        "as_printed": bool(as_printed),
        "sharp": bool(sharp),
        "trace": bool(trace),
        "out": _optional_path("out", out),
        **_formulas(theta=theta, eps=eps, tau=tau, direction=direction, kappa=kappa, zeta=zeta),
    }
    watch = {} if observer is None else {"observer": _unpacking(observer)}
    document, steps = _pool.call("audit", arguments, warn=_warn, **watch)
    return AuditResult(json.loads(document), Trace(steps, arith == "interval") if trace else None)


def solve(
    M: Matrix | Path,
    q: Vector | None = None,
    N: Matrix | None = None,
    *,
    certify: bool = False,
    eps: Number = "1e-8",
) -> SolveResult:
    """Solves Ny - Mx = q, x, y >= 0, x'y = 0, or the problem or the program in a file.

    `eps` is the relative residual and gap to reach. With `certify` it proves a box around an exact solution, or
    that there is none.
    """
    arguments = {
        "problem": _arrays.problem(M, q=q, N=N),
        "eps": _text("eps", _formula("eps", eps)),
        "certify": bool(certify),
    }
    return SolveResult(json.loads(_pool.call("solve", arguments, warn=_warn)))


def prove(
    claim: Path | None = None,
    /,
    *,
    assume: str | Sequence[str] = (),
    best: str | None = None,
    scope: Literal["scalar", "step", "run"] = "scalar",
    vars: Mapping[str, str] | None = None,
    only: str | None = None,
    timeout: float = 10,
    strict: bool = False,
    out: Path | None = None,
    **ranges: str,
) -> ClaimVerdict | Verdicts:
    """Decides one claim, as in prove("t + 1/t >= 2", t="(0, inf)"), or gives a list for a claims file.

    Each further keyword is a variable with its range; `vars` takes those whose names Python would not. `best`
    names a constant of the claim whose best value is wanted. A claim about steps or runs, by its `scope`, has
    the paper's method and assumptions.

    For a file, give its path or the name of a built-in one, or nothing for the paper; `only` picks one id.
    `timeout` is in seconds for each statement. With `strict` only a certificate proves. `out` is a folder for
    the certificates and the counterexamples.
    """
    if not isinstance(timeout, numbers.Real) or not abs(timeout) < 2**63:
        raise ValueError(f"timeout must be a number of seconds, not {timeout!r:.60}")
    if not isinstance(vars or {}, Mapping) or not isinstance(assume, Sequence):
        raise ValueError("vars must map names to ranges, and assume must be a condition or a list of them")
    options = {"timeout": float(timeout), "strict": bool(strict), "out": _optional_path("out", out)}
    variables = [*(vars or {}).items(), *ranges.items()]
    describes_claim = bool(variables or assume or best or scope != "scalar")
    if isinstance(claim, str) and (describes_claim or _RELATION.search(claim)) and not os.path.isfile(claim):
        if only is not None:
            raise ValueError("only picks a claim from a file, but this is a single claim")
        arguments = {
            "check": _text("the claim", claim),
            "vars": [(_text("a name", name), _text(f"the range of {name}", span)) for name, span in variables],
            "assume": [_text("assume", part) for part in ([assume] if isinstance(assume, str) else assume)],
            "best": None if best is None else _text("best", best),
            "scope": _text("scope", scope),
        }
        verdict = ClaimVerdict(json.loads(_pool.call("prove", {**options, **arguments})))
        _warn_of_vacuous([verdict])
        return verdict
    if describes_claim:
        raise ValueError("ranges, assume, best and scope belong to a single claim; a file has its own")
    source = {"claims": _optional_path("the claim", claim), "only": None if only is None else _text("only", only)}
    verdicts = Verdicts(json.loads(_pool.call("prove_file", {**options, **source})))
    _warn_of_vacuous(verdicts)
    return verdicts


def tighten(
    direction: str | None = None,
    min_n: int = 4,
    *,
    tau: Number | None = None,
    kappa: Number | None = None,
    domain: str | None = None,
    claims: Path | None = None,
    out: Path | None = None,
) -> TightenResult:
    """Proves the largest safe step theta = c/sqrt(n) for all n from `min_n`, and refutes one just above it.

    The method is that of `claims`, or the paper's, with `direction` as its phi(t). `tau` may be "auto". The
    certificate and the witness are written to `out`, or else to a folder that goes away when Python ends.
    """
    arguments = {
        "min_n": _count("min_n", min_n, 1),
        "claims": _optional_path("claims", claims),
        **_formulas(direction=direction, tau=tau, kappa=kappa, domain=domain),
        "out": _optional_path("out", _passing_folder() if out is None else out),
    }
    return TightenResult(json.loads(_pool.call("tighten", arguments)))
