#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "experiments/families/random.hpp"
#include "proofs_check/claims/judge.hpp"
#include "proofs_check/prove/branch_and_bound.hpp"
#include "proofs_check/prove/isolated.hpp"
#include "proofs_check/prove/support/regions.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Decision decide(const std::string& range, const std::string& check, double seconds = ample_time) {
  return prove(statement("t = '" + range + "'", check), {seconds});
}

Truth holds_at(const Condition& condition, const Valuation& point) {
  Evaluator<Exact> evaluator;
  const Test<Exact> test(evaluator, condition);
  for (const auto& [name, value] : point) evaluator.set(evaluator.add(Expr::variable(name)), Exact(value));
  return test(evaluator).holds;
}

Expr random_expression(Random& random, int depth, bool transcendental) {
  if (depth == 0) {
    const long leaf = random.integer(0, 3);
    return leaf < 3 ? Expr::variable(leaf < 2 ? "t" : "u") : Expr(ratio(random.integer(-4, 4), 2));
  }
  constexpr std::array ops{Op::add,   Op::subtract, Op::multiply, Op::add, Op::divide, Op::min,
                           Op::power, Op::abs,      Op::sqrt,     Op::exp, Op::log,    Op::ceil};
  const auto choice = static_cast<std::size_t>(random.integer(0, transcendental ? 11 : 8));
  const Expr a = random_expression(random, depth - 1, transcendental);
  if (ops.at(choice) == Op::power) return pow(a, static_cast<int>(random.integer(-1, 3)));
  if (choice > 6) return Expr::apply(ops.at(choice), {a});
  return Expr::apply(ops.at(choice), {a, random_expression(random, depth - 1, transcendental)});
}

}  // namespace

TEST_CASE("a tight claim is proved, and refuted after a change of 1e-12") {
  for (const auto& [range, check] : std::vector<std::pair<std::string, std::string>>{
           {"(1/2, inf)", "(t^2 + 2*t - 1)/t^2 <= 2*C"},
           {"(0, 1/2)", "(1 - sqrt(1 - t^2))/(3 - 4*t^2) < C*(4 - 2*sqrt(3))/2*t^2"},
           {"[0, 1)", "t <= -C*log(1 - t)"},
           {"[0, 1)", "t + t^2/(2*C) <= -log(1 - t)"},
           {"(-inf, inf)", "C*exp(t) >= 1 + t"},
           {"(0, inf)", "log(1 + t) < C*t"},
           {"(0, inf)", "t*log(t) >= t - C"},
           {"(0, 1]", "t*log(t) >= -exp(-1)*C"},
           {"(0, 1]", "t*log(t) >= -0.36787944117144232159552377016147*C"}}) {
    INFO(check);
    const auto with = [text = check](const char* constant) {
      return std::string(text).replace(text.find('C'), 1, constant);
    };
    CHECK(decide(range, with("1")).verdict == Verdict::proved);
    const Statement changed = statement("t = '" + range + "'", with("(1 - 1e-12)"));
    const Decision decision = prove(changed, {ample_time});
    REQUIRE(decision.verdict == Verdict::refuted);
    const Valuation witness{{"t", parse_rational(decision.point.at(0).second)}};
    CHECK(holds_at(changed.hypotheses, witness) == Truth::yes);
    CHECK(holds_at(changed.conclusion, witness) == Truth::no);
  }
}

TEST_CASE("a failure on a narrow window or at one point is found") {
  CHECK(decide("[0, 1]", "(t - 0.7234567891)*(t - 0.7234567901) >= 0").verdict == Verdict::refuted);
  CHECK(decide("[0, 1]", "exp(-((t - 0.7234567891)*1e9)^2) < 1/2").verdict == Verdict::refuted);
  CHECK(decide("[1, inf)", "log(t) <= 100").verdict == Verdict::refuted);
  CHECK_THAT(decide("[0, 2]", "(t^2 - 2)^2 > 0").detail, mentions("1.41421356") && mentions("irrational"));
  CHECK(decide("(0, 1]", "log(1 + t) > 0").verdict == Verdict::proved);
  CHECK(decide("[0, 1]", "log(1 + t) > 0").verdict == Verdict::refuted);
}

TEST_CASE("a claim that is undefined somewhere is never proved") {
  for (const char* check : {"0*(1/t) == 0", "t/t == 1", "sqrt(t) >= 0", "1/(t^2 - 2)^2 > 0",
                            "diff(abs(t), t) <= 1", "log(t^2) < 9", "t^-2 > 0", "t^(1/3) < 9"}) {
    INFO(check);
    const Decision decision = decide("[-1, 2]", check);
    CHECK(decision.verdict == Verdict::refuted);
    CHECK_THAT(decision.detail, mentions("undefined") && mentions("at t = "));
  }
  const Decision pole = decide("[0, 2]", "1/(exp(t) - 2)^2 > 0", 2);
  CHECK(pole.verdict == Verdict::undecided);
  CHECK_THAT(pole.detail, mentions("may be undefined for t in"));
  CHECK(prove(statement("t = '[-1, 2]'", "sqrt(t) >= 0", "'t >= 0'"), {ample_time}).verdict ==
        Verdict::proved);
  CHECK(prove(statement("t = '[-1, 2]'", "t < 3", "'1/t > 0'"), {ample_time}).verdict == Verdict::refuted);
}

TEST_CASE("several variables, assumptions and derivatives") {
  CHECK(prove(statement("g = '(0, 1)', t = '(g/2, inf)'", "diff(t/((2*t - g)*(g + t)), t) < 0"), {ample_time})
            .verdict == Verdict::proved);
  CHECK(prove(statement("a = '[0, 2]', b = '[0, 2]'", "exp(a) + exp(b) <= 8.4", "'a + b <= 2'"), {ample_time})
            .verdict == Verdict::proved);
  CHECK(
      prove(statement("a = '[0, 2]', b = '[0, 2]'", "exp(a) + exp(b) <= 8.38", "'a + b <= 2'"), {ample_time})
          .verdict == Verdict::refuted);
  CHECK(prove(statement("t = '[1, 2]', u = '[t, 2]'", "log(t) <= log(u)"), {ample_time}).verdict ==
        Verdict::proved);
  CHECK(prove(statement("t = '[0, 1]', k = '[0, 1]'", "t^k <= 1"), {0.5}).verdict != Verdict::refuted);
  CHECK_THROWS_WITH(statement("a = '[0, b]', b = '[0, 5]'", "a <= 1"), mentions("earlier variables"));
  CHECK(is_quickly_proved(statement("t = '(0, 1)'", "1 < 0", "'t > 2'"), after(ample_time)));
  CHECK_THROWS_WITH(statement("t = '(1, 1]'", "t > 0"), mentions("test:4:") && mentions("empty"));
}

TEST_CASE("a time limit ends in undecided, with the region that is left") {
  const Decision decision = decide("(0, 1]", "(exp(t) - 3*t)^2 > 0", 1);
  CHECK(decision.verdict == Verdict::undecided);
  CHECK_THAT(decision.detail, mentions("t in "));
  const auto endless = [] { return std::to_string(pause()); };
  const auto quick = [] { return std::string("done"); };
  CHECK_FALSE(run_isolated(endless, after(0.05)));
  CHECK_FALSE(run_program({find_program("sleep").value(), "1000"}, "", after(0.05)));
  CHECK(run_program({find_program("cat").value()}, "text", after(ample_time)) == "text");
  CHECK(run_isolated(quick, after(ample_time)) == "done");
}

TEST_CASE("no exact evaluation contradicts a proof of a random claim") {
  Random random(2023);
  std::map<Verdict, int> counts;
  int by_intervals_alone = 0;
  for (int trial = 0; trial < 240; ++trial) {
    const Expr t = Expr::variable("t");
    const Expr u = Expr::variable("u");
    const int low = static_cast<int>(random.integer(-2, 1));
    const auto relation = [&] { return static_cast<Relation>(random.integer(0, 1)); };
    const Expr g = random_expression(random, 2 + trial % 2, trial % 3 == 0);
    Statement claim{
        {"t", "u"}, {{low, relation(), t}, {t, relation(), low + 2}, at_most(1, u), at_most(u, 2)}, {}};
    // The bound is the value at a grid point, so many claims are tight or barely false.
    const Expr bound = substitute(
        g, {{t, low + static_cast<int>(random.integer(0, 2))}, {u, static_cast<int>(random.integer(1, 2))}});
    claim.conclusion = {{bound - Expr(ratio(trial % 4 / 2, 1)), relation(), g}};
    INFO(to_text(claim.conclusion) << " for " << to_text(claim.hypotheses));
    const Verdict verdict = prove(claim, {0.15}).verdict;
    ++counts[verdict];
    const bool searched = branch_and_bound({claim.variables, claim.hypotheses, claim.conclusion},
                                           {after(0.05), 30, false}, [](const Valuation&) { return false; })
                              .proof.has_value();
    by_intervals_alone += searched ? 1 : 0;
    if (verdict != Verdict::proved && !searched) continue;
    for (long i = 0; i < 13L * 5; ++i) {
      const Valuation point{{"t", low + ratio(i % 13, 6)}, {"u", 1 + ratio(i / 13, 4)}};
      if (holds_at(claim.hypotheses, point) == Truth::yes)
        REQUIRE(holds_at(claim.conclusion, point) != Truth::no);
    }
  }
  CHECK(counts[Verdict::proved] > 10);
  CHECK(counts[Verdict::refuted] > 10);
  CHECK(by_intervals_alone > 10);
}

TEST_CASE("prove reports through its exit status") {
  const Scratch scratch;
  const auto run = [&](const std::string& check) {
    return hlcp(
        "prove --json --timeout 2 " +
        scratch.write(
            "c.toml",
            "[[claim]]\nid = 'a'\nscope = 'scalar'\nvars = { delta = '(0, 1]' }\ncheck = '" + check + "'"));
  };
  CHECK(run("delta > 0").status == 0);
  CHECK(run("delta < 1").status == 1);
  CHECK(run("delta < 1").json()["claims"][0]["witness"]["delta"] == "1");
  CHECK(run("(exp(delta) - 3*delta)^2 > 0").status == 3);
  CHECK_THAT(run("1 + detla > 0").err, mentions("c.toml:5:14") && mentions("did you mean 'delta'"));
}

TEST_CASE("messages keep apart the numbers that double cannot") {
  const auto failure = [](const char* check) { return prove(statement("", check), {ample_time}).detail; };
  CHECK(failure("2*10^400 < 10^400") == "the sides are 2e+400 and 1e+400");
  CHECK(failure("exp(-1000) <= 0") == "the sides are 5.07596e-435 and 0");
  CHECK(failure("1 + 10^-400 <= 1") == "the sides are 1 and 1, 1e-400 apart");
  const auto range = [](const Rational& lower, const Rational& upper) {
    return describe({Side{{lower, upper}, {lower != upper, false}}}, {"t"});
  };
  CHECK(range(1, 1 + power(10, -30)) == "t in a range of width 1e-30 at 1");
  CHECK(range(0, power(10, -400)) == "t in (0, 1e-400]");
  CHECK(range(1, power(10, 400)) == "t in (1, 1e+400]");
  CHECK(range(1, 1) == "t = 1");
}

}  // namespace hlcp::test
