#include <regex>

#include "core/expr/evaluator.hpp"
#include "core/expr/print.hpp"
#include "experiments/families/random.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/laws.hpp"
#include "proofs_check/checker/range_forms.hpp"
#include "tests/support/claims.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Expr term(const std::string& text) { return parse_expression({text}, scalar_names({"t", "u"})); }

/// The flaw in a proof of a claim about t in that range.
std::string flaw_in(const std::string& range, const std::string& check, const Proof& proof) {
  return find_flaw(statement("t = '" + range + "'", check), proof).value_or("none");
}

/// The inferences that settle a goal by its range.
Proof by_range(const std::string& goal) { return {Enclose{term(goal)}, Contradiction{term(goal)}}; }

Proof joined(const std::vector<Proof>& parts) {
  Proof whole;
  for (const Proof& part : parts) append(whole, part);
  return whole;
}

constexpr const char* reals = "(-inf, inf)";

}  // namespace

TEST_CASE("the arithmetic of signs is that of numbers") {
  for (int a = -2; a <= 2; ++a) {
    for (int b = -2; b <= 2; ++b) {
      CHECK((Signs::of(a) + Signs::of(b)).allows(a + b));
      CHECK(Signs::of(a) * Signs::of(b) == Signs::of(a * b));
      if (a != 0 || b >= 0) CHECK(Signs::of(a).power(b) == Signs::of(power(a, b)));
    }
  }
  CHECK(sign::positive + sign::nonnegative == sign::positive);
  CHECK(sign::nonnegative + sign::nonnegative == sign::nonnegative);
  CHECK(sign::nonzero + sign::nonzero == sign::any);
}

TEST_CASE("every law holds at every point of a grid") {
  std::vector<Expr> terms{1};
  for (const char* text :
       {"sqrt(t)",   "t^(2/3)", "t^(-3/2)",  "t^u",       "t^0.01",   "abs(t)",   "min(t, u)",
        "max(t, u)", "ceil(t)", "t^(u - 2)", "t^(1 - u)", "sin(3*t)", "cos(3*t)", "cos(u)",
        "atan(3*t)", "pi",      "exp(t)",    "exp(u)",    "log(t)",   "log(u)"}) {
    terms.push_back(term(text));
  }
  int applied = 0;
  for (long i = 0; i < 49; ++i) {
    const std::map<std::string, Exact> point{{"t", Exact(ratio(i % 7 - 2, 2))},
                                             {"u", Exact(ratio(i / 7 - 2, 2))}};
    for (const Expr& a : terms) {
      for (const Expr& b : terms) {
        if (!defined(evaluate(a + b, point))) continue;
        for (const auto& [conclusion, premise] : laws_of(a, b)) {
          if (!signs_in(evaluate(premise.term, point)).within(premise.signs)) continue;
          INFO(to_text(conclusion.term) << " at point " << i);
          const Exact value = evaluate(conclusion.term, point);
          REQUIRE(defined(value));
          REQUIRE_FALSE((signs_in(value) & conclusion.signs).empty());
          ++applied;
        }
      }
    }
  }
  CHECK(applied > 1000);
}

TEST_CASE("the checker takes a true identity, and finds each planted fault in one") {
  const Expr goal = term("t^2 - 2*t + 1");
  const auto by = [&](const char* form) { return Proof{Identity{goal, term(form)}, Contradiction{goal}}; };
  CHECK(flaw_in(reals, "t^2 - 2*t + 1 >= 0", by("(t - 1)^2")) == "none");
  CHECK_THAT(flaw_in(reals, "t^2 - 2*t + 1 > 0", by("(t - 1)^2")), mentions("no contradiction"));
  CHECK_THAT(flaw_in(reals, "t^2 - 2*t + 1 > 0", by("(t - 1)^2 + 1e-99")), mentions("not identical"));
  // This form is identical and looks positive, but it divides by 0 at the one point that matters.
  CHECK_THAT(flaw_in(reals, "t^2 - 2*t + 1 > 0", by("1/(1/(t - 1)^2)")), mentions("not known to be defined"));
  CHECK_THAT(flaw_in(reals, "t^2 - 2*t + 1 >= 0", {}), mentions("still open"));
  CHECK_THAT(flaw_in(reals, "t^2 - 2*t + 1 >= 0", joined({by("(t - 1)^2"), by("(t - 1)^2")})),
             mentions("nothing is left"));
  CHECK_THAT(flaw_in(reals, "t >= 0", {ByLaws{term("sqrt(t)"), term("sqrt(t)")}}),
             mentions("not known to be defined"));
  CHECK_THAT(flaw_in(reals, "t/t == 1", {Identity{term("1 - t/t"), 0}, Contradiction{term("1 - t/t")}}),
             mentions("not known to be defined"));
}

TEST_CASE("the checker wants every case, and every enclosure to hold its range") {
  const char* const goal = "t - t*t + 0.6";
  const Proof split{Cases{term("t - 1/2"), sign::nonpositive}};
  CHECK(flaw_in("[0, 1]", "t - t*t + 0.6 > 0", joined({split, by_range(goal), by_range(goal)})) == "none");
  CHECK_THAT(flaw_in("[0, 1]", "t - t*t + 0.6 > 0", by_range(goal)), mentions("no contradiction"));
  CHECK_THAT(flaw_in("[0, 2]", "t - t*t + 0.6 > 0", joined({split, by_range(goal)})), mentions("still open"));
  CHECK_THAT(flaw_in("[0, 1]", "t > 0", by_range("t - 0")), mentions("no contradiction"));

  const auto about = [](const char* formula, const Rational& centre) {
    return Proof{Enclose{term(formula), 1, 64, {centre}}, Contradiction{term(formula)}};
  };
  CHECK(flaw_in("[0, 1]", "t - t + 0.1 > 0", about("t - t + 0.1", ratio(1, 2))) == "none");
  // The slope is 0 on the box, so the value at this centre would pass for the value there.
  CHECK_THAT(flaw_in("[1, 2]", "abs(t) - t > 0", about("abs(t) - t", -1)), mentions("centre"));
  CHECK_THAT(flaw_in("[0, 1]", "t > 0", {Enclose{term("1/t")}}), mentions("undefined"));
  CHECK_THAT(flaw_in("[0, 1]", "t > 0", {Enclose{term("u")}}), mentions("variable"));
  CHECK_THAT(flaw_in("[0, 1]", "t > 0", {Enclose{term("t"), 0, 1}}), mentions("precision"));
}

TEST_CASE("the checker holds a descent to its face, its slope and its strictness") {
  const auto descent = [](const char* goal, bool strict_rise, const Proof& rise) {
    const Expr g = term(goal);
    const Expr face = substitute(g, {{term("t"), 0}});
    return joined({{Descent{g, 0, 0, false, strict_rise}, Contradiction{Expr::apply(Op::guard, {1, g})},
                    Enclose{face}, Contradiction{face}},
                   rise,
                   {Contradiction{g}}});
  };
  CHECK(flaw_in("(0, 1]", "exp(t) - 1 > 0", descent("exp(t) - 1", true, by_range("exp(t)"))) == "none");
  CHECK_THAT(flaw_in("[0, 1]", "exp(t) - 1 > 0", descent("exp(t) - 1", true, by_range("exp(t)"))),
             mentions("inference 7: there is no contradiction"));
  CHECK_THAT(flaw_in("(0, 1]", "exp(t) - 1 > 0", descent("exp(t) - 1", false, by_range("exp(t)"))),
             mentions("inference 7: there is no contradiction"));
  CHECK_THAT(flaw_in("[0, 1]", "exp(t) - 2 >= 0", descent("exp(t) - 2", false, by_range("exp(t)"))),
             mentions("inference 4: there is no contradiction"));
  CHECK_THAT(flaw_in("[0, 1]", "1 - exp(t) >= 0", descent("1 - exp(t)", false, by_range("-exp(t)"))),
             mentions("inference 6: there is no contradiction"));
  CHECK_THAT(flaw_in("(-inf, 1]", "exp(t) - 1 >= 0", {Descent{term("exp(t) - 1")}}),
             mentions("no such face"));
  CHECK_THAT(flaw_in("[0, 1]", "-ceil(t) >= 0", {Descent{term("-ceil(t)")}}), mentions("no derivative"));
}

TEST_CASE("no proof, however it is changed, passes for a false neighbour of its claim") {
  Random random(1788);
  for (const auto& [range, check] : std::vector<std::pair<std::string, std::string>>{
           {"(1/2, inf)", "(t^2 + 2*t - 1)/t^2 <= 2*C"},
           {"(0, 1/2)", "(1 - sqrt(1 - t^2))/(3 - 4*t^2) < C*(4 - 2*sqrt(3))/2*t^2"},
           {"[0, 1)", "t + t^2/(2*C) <= -log(1 - t)"},
           {"[-1, 1]", "max(abs(t), t^2) <= C"}}) {
    const auto with = [&range = range, &check = check](const char* constant) {
      return statement("t = '" + range + "'", std::string(check).replace(check.find('C'), 1, constant));
    };
    const Proof proof = prove(with("1.0"), {ample_time}).proofs.at(0);
    CHECK_FALSE(find_flaw(with("1.0"), proof));
    const Statement wrong = with("0.999");
    const auto pick = [&](const Proof& from) { return random.integer(0, std::ssize(from) - 1); };
    for (int trial = 0; trial < 40; ++trial) {
      Proof changed = proof;
      for (int change = 0; change < trial % 4 && changed.size() > 1; ++change)
        changed.erase(changed.begin() + pick(changed));
      for (int change = 0; change < trial % 3; ++change)
        changed.insert(changed.begin() + pick(changed), *(proof.begin() + pick(proof)));
      REQUIRE(find_flaw(wrong, changed));
    }
  }
}

TEST_CASE("the checker includes no solver and no search") {
  const std::regex include(R"(#include [<"]([^>"]*))");
  const std::regex allowed(
      R"((proofs_check/(checker|claims)|core/(arith|expr|io)|hlcp|fmt|nlohmann)/.*|core/method/algorithm.hpp|[a-z_]*)");
  int includes = 0;
  for (const char* folder : {"checker", "claims"}) {
    for (const auto& file :
         std::filesystem::directory_iterator(Path(HLCP_SOURCE) / "proofs_check" / folder)) {
      const std::string text = contents(file.path());
      for (std::sregex_iterator found(text.begin(), text.end(), include); found != std::sregex_iterator();
           ++found) {
        INFO(file.path() << " includes " << (*found)[1]);
        CHECK(std::regex_match((*found)[1].str(), allowed));
        ++includes;
      }
    }
  }
  CHECK(includes > 50);
}

}  // namespace hlcp::test
