#include "core/expr/print.hpp"
#include "experiments/families/random.hpp"
#include "proofs_check/prove/decide.hpp"
#include "proofs_check/prove/quadratic_point.hpp"
#include "proofs_check/tighten/verify.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

using Word = SolverAnswer::Word;

/// The searches for a certificate use their share of this in vain, and leave the solvers ample time.
constexpr double time_for_solvers = 15;

Solver always(Word word) {
  return [word](const Obligation&, unsigned, Deadline) { return SolverAnswer{word}; };
}

ProverOptions with_lying_z3(double seconds) { return {.seconds = seconds, .z3 = always(Word::holds)}; }

ClaimsFile fault(const std::string& name) { return load_claims(own_data("faults/" + name)); }

/// Nesbitt's inequality. It is tight along a line, and the search finds no certificate for it.
Statement without_certificate() {
  return statement("a = '(0, inf)', b = '(0, inf)', c = '(0, inf)'",
                   "a/(b + c) + b/(a + c) + c/(a + b) >= 3/2");
}

/// Random claims that fail at a point that is known only to this class.
class Planter {
 public:
  explicit Planter(std::uint64_t seed) : random_(seed) {}

  /// With `sound`, the same claim but for a sign that allows equality.
  Statement next(Statement& sound) {
    Statement claim;
    point_.clear();
    const Expr radicand = static_cast<int>(random_.integer(2, 3));
    for (const char* name : {"a", "b", "c"}) {
      const Expr x = Expr::variable(claim.variables.emplace_back(name));
      const Expr centre = number();
      const Expr reach = random_.integer(0, 2) == 0 ? number() : sqrt(radicand);
      const Expr square = reach.is_number() ? sqr(reach) : radicand;
      point_[x] = random_.integer(0, 1) == 0 ? centre + reach : centre - reach;
      claim.hypotheses.push_back(
          {sqr(x - centre), random_.integer(0, 3) == 0 ? Relation::less_equal : Relation::equal, square});
    }
    const Expr tie = formula(2);
    claim.hypotheses.push_back({tie, static_cast<Relation>(random_.integer(1, 2)), substitute(tie, point_)});
    const Expr g = formula(2);
    const Expr there = substitute(g, point_);
    sound = claim;
    sound.conclusion = {at_most(g, there)};
    claim.conclusion = {random_.integer(0, 1) == 0 ? below(g, there)
                                                   : at_most(g, there - Expr(power(10, -20)))};
    return claim;
  }

 private:
  Expr number() { return Expr(ratio(random_.integer(-3, 3), 2)); }

  /// It is defined everywhere.
  Expr formula(int depth) {
    if (depth == 0) return Expr::variable(std::string(1, static_cast<char>('a' + random_.integer(0, 2))));
    const Expr a = formula(depth - 1);
    const Expr b = formula(static_cast<int>(random_.integer(0, depth - 1)));
    const std::array choices{a + b,
                             a - b,
                             a * b,
                             abs(a - b),
                             sqrt(abs(a)),
                             sqrt(1 + sqr(a)),
                             a / (1 + sqr(b)),
                             Expr::apply(Op::min, {a, b}),
                             Expr::apply(Op::max, {a, b})};
    return choices.at(static_cast<std::size_t>(random_.integer(0, choices.size() - 1)));
  }

  Random random_;
  Substitution point_;
};

}  // namespace

TEST_CASE("the claims on which Z3 is wrong are refuted", "[repeat]") {
  const Settlements scalar = decide_claims(fault("two-roots.toml"), {ample_time});
  CHECK(scalar.at("three").verdict == Verdict::refuted);
  CHECK_THAT(scalar.at("three").detail, mentions("a = 1.41421356") && mentions("b = -1.41421356"));
  CHECK(scalar.at("box").verdict == Verdict::refuted);
  const Settlement step = decide_claims(fault("two-roots-step.toml"), {ample_time}).at("s0");
  CHECK(step.verdict == Verdict::undecided);
  CHECK_THAT(step.detail, mentions("does not follow"));
  CHECK(hlcp(fmt::format("audit {} --max-iter 1 --claims {}", own_data("faults/two-roots-step.json"),
                         own_data("faults/two-roots-step.toml")))
            .status == 1);
  for (const char* square : {"2", "3", "1/2"}) {
    for (const char* check : {"m*(a - b) < 1", "m*(b - a) <= 0", "m*a*b > 0", "m/(a - b) > -1e9*m"}) {
      INFO(check << " for " << square);
      CHECK(prove(statement("m = '(0, inf)', a = '(-inf, inf)', b = '(-inf, inf)'", check,
                            fmt::format("'a^2 == {0}', 'b^2 == {0}'", square)),
                  {ample_time})
                .verdict == Verdict::refuted);
    }
  }
}

TEST_CASE("QEPCAD names every coordinate of its point") {
  const Statement claim =
      statement("a = '(0, 2)', b = '(-2, 0)', c = '(0, 1)'", "a < b", "'a^2 == 2', 'b^2 == 3', '4*c == 1'");
  for (const unsigned order : {0U, 1U}) {
    const SolverAnswer answer = ask_qepcad(obligations_of(claim).back(), order, after(ample_time));
    CHECK(answer.word == Word::fails);
    CHECK(answer.candidate == Valuation{{"a", parse_rational("1.4142135624")},
                                        {"b", parse_rational("-1.7320508076")},
                                        {"c", parse_rational("0.25")}});
  }
}

TEST_CASE("a failure at roots of quadratics is confirmed without Z3") {
  for (const char* roots :
       {"'a^2 == 3', 'b^2 == 3'", "'2*a^2 == 1', '2*b^2 == 1'", "'a^2 + a == 1', 'b^2 + b == 1'"}) {
    for (const char* check : {"m*(a - b) < 1", "m*(b - a) <= 0"}) {
      INFO(check << " for " << roots);
      CHECK(prove(statement("m = '(0, inf)', a = '(-inf, inf)', b = '(-inf, inf)'", check, roots),
                  with_lying_z3(ample_time))
                .verdict == Verdict::refuted);
    }
  }
}

TEST_CASE("a guess at a root refutes only what fails at that root") {
  const Valuation near_root{{"a", parse_rational("1.7320508076")}};
  const auto fails = [&](const char* check, const char* assume) {
    return fails_at_quadratic_point(obligations_of(statement("a = '[0, 2]'", check, assume)).back(),
                                    near_root, after(ample_time));
  };
  CHECK(fails("a < 1.7", "'a^2 == 3'"));
  CHECK(fails("a^2 < 3", "'a > 1'"));
  CHECK(fails("a == 1.7320508076", "'a^2 == 3'"));
  CHECK(!fails("a^2 <= 3", "'a > 1'"));
  CHECK(!fails("a^2 == 3", "'a > 1'"));
  CHECK(!fails("a < 1.7", "'a^2 == 3 + 1e-30'"));
}

TEST_CASE("a Z3 that always answers unsat proves no false claim") {
  const ProverOptions options = with_lying_z3(1);
  for (const char* name : {"two-roots.toml", "two-roots-step.toml", "hidden-definition.toml"}) {
    for (const auto& [id, decision] : decide_claims(fault(name), options))
      CHECK(decision.verdict != Verdict::proved);
  }
  const Settlements honest = decide_claims(default_claims(), {ample_time});
  for (const auto& [id, decision] : decide_claims(default_claims(), with_lying_z3(ample_time))) {
    INFO(id);
    CHECK(decision.evidence == honest.at(id).evidence);
  }
  // Each fails, or is undefined, only where no search over rational points looks.
  for (const char* check :
       {"(t^2 - 2)^2 > 0", "1/(t^2 - 2)^2 > 0", "log((t^2 - 2)^2) < 9", "sqrt((t^2 - 2)^2 - 1e-300) >= 0",
        "exp((t^2 - 2)^2) > 1", "1/(exp(t) - 2)^2 > 0", "diff(abs(t^2 - 2), t) < 9"}) {
    INFO(check);
    CHECK(prove(statement("t = '[0, 2]'", check), options).verdict != Verdict::proved);
  }
  const Settlements lifted = decide_claims(parse_claims({"test", R"toml(claim = [
    { id = "lemma", scope = "step", assume = "v^2 == 2", check = "v < 1.5", proof = [{ from = "assume" }] },
    { id = "line", scope = "step", check = "(v^2 - 2)^2 > 0", proof = [{}] },
    { id = "cites", scope = "step", assume = "(v^2 - 2)*(v^2 - 3) == 0", check = "v < 1.5", proof = [{ from = "lemma" }] }])toml"}),
                                           options);
  CHECK_THAT(lifted.at("lemma").detail, mentions("for all n"));
  CHECK(lifted.at("line").verdict == Verdict::undecided);
  CHECK(lifted.at("cites").verdict == Verdict::undecided);

  const Certificate shipped = shipped_certificate();
  CHECK(find_flaw_in_window({shipped.algorithm.with({.direction = "log(t)"}), 0, 4}, shipped.stages.at(0),
                            options));
}

TEST_CASE("without a certificate it takes two solvers that agree") {
  const Settlement agreed = prove(without_certificate(), {time_for_solvers});
  CHECK(agreed.verdict == Verdict::proved);
  CHECK(agreed.evidence == Evidence::solvers);
  CHECK(agreed.proofs.empty());

  const auto open = [](Word z3, Word qepcad, bool strict = false) {
    const Settlement settlement = prove(without_certificate(), {0.5, strict, always(z3), always(qepcad)});
    CHECK(settlement.verdict == Verdict::undecided);
    CHECK_FALSE(settlement.evidence);
    return settlement.detail;
  };
  CHECK_THAT(open(Word::holds, Word::none),
             mentions("Z3 answered that it holds") && mentions("QEPCAD gave no answer"));
  CHECK_THAT(open(Word::holds, Word::fails), mentions("QEPCAD answered that it may fail"));
  CHECK_THAT(open(Word::holds, Word::missing), mentions("QEPCAD is not installed"));
  CHECK_THAT(open(Word::holds, Word::holds, true), mentions("no certificate"));
  CHECK_THAT(open(Word::fails, Word::holds), mentions("not settled"));
  CHECK_THAT(open(Word::none, Word::holds), mentions("not settled"));
  // The search for a counterexample has the last word, even against both.
  CHECK(prove(statement("t = '[0, 1]'", "t < 0.999"),
              {ample_time, false, always(Word::holds), always(Word::holds)})
            .verdict == Verdict::refuted);
}

TEST_CASE("a step claim has the weakest evidence of its parts") {
  const Scratch scratch;
  const std::string claims = scratch.write("c.toml", R"toml(claim = [
    { id = "hard", scope = "step", check = "x/(y + v) + y/(x + v) + v/(x + y) >= 3/2", proof = [{}] },
    { id = "cites", scope = "step", check = "n > 0", proof = [{ from = "hard" }] }])toml");
  const Output output =
      hlcp(fmt::format("prove --json --timeout {} --out {} {}", time_for_solvers, scratch / "out", claims));
  CHECK(output.status == 0);
  CHECK(claim_in(output.json(), "cites")["evidence"] == "solvers");
  CHECK(claim_in(output.json(), "cites")["certificate"].is_null());
  CHECK(hlcp("prove --strict --timeout 1 " + claims).status == 3);
}

TEST_CASE("QEPCAD's answer counts only if it ends well and without a warning") {
  const Scratch scratch;
  const Obligation obligation = obligations_of(statement("t = '[0, 1]'", "t <= 1")).front();
  CHECK(ask_qepcad(obligation, 0, after(ample_time)).word == Word::holds);
  const std::string path = std::getenv("PATH");
  setenv("PATH", (scratch / "").c_str(), 1);
  CHECK(ask_qepcad(obligation, 0, after(ample_time)).word == Word::missing);
  const auto answer_of = [&](const char* before, const char* afterwards) {
    const std::string script = fmt::format(
        "#!/bin/sh\n{}\necho 'An equivalent quantifier-free formula: FALSE'\n{}\n", before, afterwards);
    std::filesystem::permissions(scratch.write("qepcad", script), std::filesystem::perms::owner_all);
    return ask_qepcad(obligation, 0, after(ample_time)).word;
  };
  CHECK(answer_of("", "") == Word::holds);
  CHECK(answer_of("echo 'WARNING! A projection factor is everywhere zero'", "") == Word::none);
  CHECK(answer_of("echo 'Error! Delineating polynomial should be added' >&2", "") == Word::none);
  CHECK(answer_of("", "exit 1") == Word::none);
  setenv("PATH", path.c_str(), 1);
}

TEST_CASE("no random claim with a planted failing point is proved") {
  Planter planter(6098);
  std::map<Verdict, int> counts;
  int certified = 0;
  for (int trial = 0; trial < 60; ++trial) {
    Statement sound;
    const Statement claim = planter.next(sound);
    INFO(to_text(claim.conclusion) << " for " << to_text(claim.hypotheses));
    // A slow machine needs longer for the refutations that are asked for below.
    const ProverOptions honest{counts[Verdict::refuted] > 3 ? 0.2 : 3};
    const Verdict verdict = prove(claim, trial % 3 == 0 ? with_lying_z3(0.2) : honest).verdict;
    REQUIRE(verdict != Verdict::proved);
    ++counts[verdict];
    if (certified < 5) certified += is_quickly_proved(sound, after(10)) ? 1 : 0;
  }
  // The claims are within the prover's reach: many are refuted, and some become true by a hair.
  CHECK(counts[Verdict::refuted] > 3);
  CHECK(certified == 5);
}

}  // namespace hlcp::test
