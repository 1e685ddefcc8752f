import json
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import hlcp

M = np.array([[2.0, 1.0], [-1.0, 2.0]])
q = np.array([-2.0, 0.0])
THETA = "1/(2*sqrt(n))"


@pytest.fixture
def problem():
    Path("p.json").write_text(json.dumps({"M": M.tolist(), "q": q.tolist()}))
    return "p.json"


def holds(ends, value):
    return Fraction(ends[0]) <= value <= Fraction(ends[1])


@pytest.mark.parametrize("arith", ["double", "quad", "interval"])
def test_an_audit_has_the_fields_of_the_command(command, problem, arith):
    expected = command("audit", problem, "--theta", THETA, "--arith", arith)
    result = hlcp.audit(M, q, theta=THETA, arith=arith)
    assert set(expected) - {"format", "class"} <= set(hlcp.AuditResult.__annotations__)
    for name in ["status", "iterations", "iteration_bound", "class", "method", "within_assumptions"]:
        assert result[name] == getattr(result, name) == expected[name]
    assert np.allclose(result.x.astype(float), np.array(expected["x"], dtype=float), rtol=1e-12)
    assert isinstance(result.gap, {"double": float, "quad": Decimal, "interval": np.ndarray}[arith])
    assert [claim.held for claim in result.claims] == [claim["held"] for claim in expected["claims"]]
    assert hlcp.audit(Path(problem), theta=THETA, arith=arith).x.tolist() == result.x.tolist()


def test_the_trace_and_the_observer_see_the_steps_of_the_command(command, problem):
    command("audit", problem, "--theta", THETA, "--trace", "trace.jsonl")
    lines = [json.loads(line) for line in Path("trace.jsonl").read_text().splitlines()]
    steps = []
    trace = hlcp.audit(M, q, theta=THETA, observer=steps.append).trace
    assert trace.k.tolist() == [step.k for step in steps] == [line["k"] for line in lines]
    for name in ["mu", "delta", "dxdy", "delta_plus", "gap_plus", "delta_next"]:
        assert np.allclose(trace[name], [np.mean(line[name]) for line in lines], rtol=1e-9, atol=1e-14)
        assert np.all((trace.lower[name] <= trace[name]) & (trace[name] <= trace.upper[name]))
        assert trace.upper[name].tolist() == [step.upper[name] for step in steps]
    step = steps[3]
    assert np.allclose(step.v, np.sqrt(step.x * step.y / step.mu)) and np.allclose(step.p, step.dx + step.dy)
    assert np.all(step.lower.x_plus < step.upper.x_plus) and np.allclose(step.x_plus, steps[4].x)
    assert hlcp.audit(M, q, theta=THETA, arith="double").trace.lower is None
    assert hlcp.audit(M, q, theta=THETA, trace=False).trace is None


def test_a_violation_is_logged_with_a_witness_that_replays():
    result = hlcp.audit(np.eye(4), np.zeros(4), theta=0.9, out="log")
    assert result.method["theta"] == "0.9" and result.claims["lemma-4.6.half"].violated > 0
    line = json.loads(Path("log/violations.jsonl").read_text().splitlines()[0])
    assert hlcp.audit(line["witness"]).claims[line["claim"]].first_violation == line["k"]


def test_options_reach_the_method():
    paper = hlcp.audit(M, q, claims="sqrt-step", theta="1/(27*sqrt(n))", max_iter=3)
    assert (paper.status, paper.direction, paper.method["theta"]) == ("iteration_limit", "sqrt(t)", "1/(27*sqrt(n))")
    assert set(hlcp.audit(M, q, claims="predictor-corrector", arith="double").trace.stage) == {0, 1}
    seen = []
    hlcp.audit(M, q, N=2 * np.eye(2), x0=[2, 2], y0=[2, 1], mu0=3, max_iter=1, observer=seen.append)
    assert (seen[0].mu, seen[0].y.tolist()) == (3, [2, 1])


@pytest.mark.parametrize("convert", [
    np.ndarray.tolist, np.asfortranarray, scipy.sparse.csr_matrix, scipy.sparse.dia_array, scipy.sparse.lil_matrix,
    lambda a: a.astype(">f4"), lambda a: a.astype(np.int8), lambda a: a.astype(np.longdouble), lambda a: a.astype(str),
    lambda a: np.repeat(a, 2, axis=1)[:, ::2], lambda a: [[Fraction(x) for x in row] for row in a],
    lambda a: scipy.sparse.csc_matrix(a).todense(),
])
def test_every_kind_of_array_gives_the_same_solution(convert):
    result = hlcp.solve(convert(M), convert(q[:, None]), certify=True)
    assert (result.status, result.certified, result.x.tolist()) == ("solved", True, [0.8, 0.4])
    assert holds(result.x_enclosure[0], Fraction(4, 5))


@pytest.mark.parametrize("larger, smaller", [
    (Fraction(1, 3), 1 / 3), (0.1, "0.1"), (0.1, Decimal("0.1")), (2**60 + 1, float(2**60)),
    (np.longdouble(1) + np.longdouble(2) ** -60, 1.0),
])
@pytest.mark.filterwarnings("ignore:the exact data are infeasible")
def test_no_entry_is_rounded(larger, smaller):
    """smaller <= x <= larger has solutions, and the reverse has none."""
    def is_proved_feasible(low, high):
        minus_low = -Fraction(*(Fraction(low) if isinstance(low, str) else low).as_integer_ratio())
        result = hlcp.solve([[0, -1, 1], [1, 0, 0], [-1, 0, 0]], [0, minus_low, high], certify=True)
        return result.status == "solved" and result.certified

    assert is_proved_feasible(smaller, larger) and not is_proved_feasible(larger, smaller)


def test_large_integers_in_an_array_stay_exact():
    with pytest.warns(RuntimeWarning, match="not monotone"):
        monotone = hlcp.solve(np.array([[2**60, 2**60 + 1], [2**60 + 1, 2**60]]), [1, 1]).monotone
    assert monotone is False


def test_repeated_sparse_entries_add_up_and_the_matrix_is_left_alone():
    sparse = scipy.sparse.coo_matrix(([1e16, 1, -1e16, 1], ([0] * 4, [0] * 4)))
    small = scipy.sparse.coo_matrix((np.int8([-100] * 3), ([0] * 3, [0] * 3)))
    assert hlcp.solve(sparse, small).x.tolist() == [150] and sparse.nnz == 4


def test_solve_proves_infeasibility_and_reads_programs(command):
    result = hlcp.solve([[0]], [-1], certify=True)
    assert result.status == "infeasible" and isinstance(result.farkas[0], Fraction) and result.farkas[0] > 0
    Path("p.mps").write_text("NAME p\nROWS\n N c\n G r\nCOLUMNS\n x c 2 r 1\n y c 3 r 1\nRHS\n b r 4\nENDATA\n")
    result = hlcp.solve("p.mps", certify=True)
    assert result.objective == 8 and holds(result.objective_enclosure, 8)
    assert set(command("solve", "p.mps", "--certify")) - {"format"} <= set(hlcp.SolveResult.__annotations__)
    assert hlcp.solve("p.mps").certified is None


def test_prove_decides_a_claim(command):
    proved = hlcp.prove("t + 1/t >= 2", t="(0, inf)", out="out")
    assert proved and (proved.verdict, proved.evidence) == ("proved", "certificate")
    assert command("verify", proved.certificate)["valid"]
    refuted = hlcp.prove("t + 1/t > 2", t="(0, ∞)")
    assert not refuted and (refuted.verdict, refuted.witness) == ("refuted", {"t": "1"})
    assert hlcp.prove("out*a <= 1", vars={"out": "[0, 2]"}, a="[0, out]", assume="a + out <= 2")
    with pytest.warns(RuntimeWarning, match="vacuous"):
        assert hlcp.prove("t < 0", t="(0, 1)", assume="t > 2").vacuous is True
    met = hlcp.prove("t < 3", t="(0, inf)", assume="t^2 == 4")
    assert (met.vacuous, met.example) == (False, {"t": "2"})
    best = hlcp.prove("t*(1 - t) <= C", t="[0, 1]", best="C")
    assert 0.24 < best.refuted_constant < 0.25 <= best.proved_constant < 0.26
    assert hlcp.prove("dxdy <= delta^2", scope="step") and not hlcp.prove("dxdy <= delta^2/2", scope="step")


def test_prove_gives_a_list_for_a_file(command):
    verdicts = hlcp.prove("sqrt-step")
    assert isinstance(verdicts, list) and verdicts["gap"] is verdicts[1]
    assert verdicts and "gap" in verdicts and "other" not in verdicts and not hlcp.prove(only="eq-12")
    assert [dict(verdict) for verdict in verdicts] == command("prove", "sqrt-step")["claims"]
    Path("a=b.toml").write_text("[[claim]]\nid = 'a'\nscope = 'scalar'\ncheck = '1 > 2'")
    assert [verdict.verdict for verdict in [*hlcp.prove("a=b.toml"), *hlcp.prove(only="eq-12")]] == ["refuted"] * 2


def test_tighten_gives_files_that_the_command_accepts(command):
    result = hlcp.tighten(direction="sqrt(t)", min_n=4)
    assert not list(Path().iterdir())
    assert 0.71 < result.proved_c < result.refuted_c < 0.73
    assert command("verify", result.certificate)["valid"]
    assert hlcp.audit(result.witness).claims["safe-step"].violated == 1
    assert set(command("tighten", "--direction", "sqrt(t)")) <= set(result.keys())
    assert Path(hlcp.tighten(tau=0.25, out="kept").certificate) == Path("kept/certificate.json").resolve()


@pytest.mark.parametrize("call, message", [
    (lambda: hlcp.solve(M), "q is missing"),
    (lambda: hlcp.solve(M, [1, 2, 3]), "q has length 3"),
    (lambda: hlcp.solve(M, M), "row or a column"),
    (lambda: hlcp.solve(M, q, N=np.zeros((0, 0))), "N is 0 x 0"),
    (lambda: hlcp.solve(np.ones((2, 3)), q), "square"),
    (lambda: hlcp.solve([[1, 2], [3]], q), "rows of one length"),
    (lambda: hlcp.solve([[1, np.nan], [0, 1]], q), r"M\[0, 1\]"),
    (lambda: hlcp.solve(M, np.array([1, np.inf])), r"q\[1\]: Inf"),
    (lambda: hlcp.solve(M, [1, None]), r"q\[1\] must be a real number"),
    (lambda: hlcp.solve(M + 1j, q), "complex"),
    (lambda: hlcp.solve(M, np.ma.array(q, mask=[0, 1])), "masked"),
    (lambda: hlcp.solve([np.ma.array(q, mask=[0, 1]), q], q), "masked"),
    (lambda: hlcp.solve(M, ["\ud800", 1]), r"q\[0\]"),
    (lambda: hlcp.solve(M, [np.timedelta64(1, "s"), 1]), "real number"),
    (lambda: hlcp.prove("1 > 0", timeout=10**400), "timeout"),
    (lambda: hlcp.solve(M, [10**400, 1]), "limit"),
    (lambda: hlcp.solve(scipy.sparse.coo_matrix((10**9, 10**9)), q), "limits"),
    (lambda: hlcp.solve("missing\udcff.json"), "missing"),
    (lambda: hlcp.solve("p.json", q), "whole problem"),
    (lambda: hlcp.solve(M, q, eps=0), "positive"),
    (lambda: hlcp.audit(M, q, arith="single"), "double, quad, interval"),
    (lambda: hlcp.audit(M, q, theta="1/sqrt(m)"), "unknown name 'm'"),
    (lambda: hlcp.audit(M, q, theta=[0.5]), "theta must be"),
    (lambda: hlcp.audit(M, q, max_iter=-1), "whole number"),
    (lambda: hlcp.audit(M, q, observer=3), "function"),
    (lambda: hlcp.prove("t > 0"), "the claim: unknown name 't'"),
    (lambda: hlcp.prove("t > 0", t=(0, 1)), "range of t"),
    (lambda: hlcp.prove("t + 1", t="(0, 1)"), "the claim"),
    (lambda: hlcp.prove("1 > 0", timeout=0), "timeout"),
    (lambda: hlcp.prove(Path("paper"), t="(0, 1)"), "single claim"),
    (lambda: hlcp.prove(only="eq-99"), "no claim 'eq-99'"),
    (lambda: hlcp.tighten(direction="-t"), "phi"),
    (lambda: hlcp.tighten(min_n=0), "min_n"),
])
def test_bad_input_raises_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_results_show_as_tables_and_keep_text_as_text():
    Path("c.toml").write_text("[[claim]]\nid = '<b>'\nscope = 'step'\ncheck = 'mu > 0'")
    for result in [hlcp.audit(M, q, claims="c.toml", max_iter=2), hlcp.prove("c.toml"), hlcp.prove("1 < 2")]:
        page = result._repr_html_()
        assert page.startswith("<table") and "&lt;" in page and "<b>" not in page
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_a_shown_enclosure_encloses():
    result = hlcp.audit(M, q, theta=THETA)
    middle, radius = map(Fraction, dict(line.split(None, 1) for line in repr(result).splitlines() if line)["gap"]
                         .split(" ± "))
    assert middle - radius <= result.gap[0] <= result.gap[1] <= middle + radius < 1e-8
