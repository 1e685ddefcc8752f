#include "core/expr/evaluator.hpp"
#include "core/expr/parser.hpp"
#include "core/expr/print.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Expr parse(const std::string& text) {
  static const Definitions definitions{{"f", {{"u"}, {"u^3"}}},
                                       {"slope", {{"u"}, {"diff(f(u), u)"}}},
                                       {"one", {{"u"}, {"1"}}},
                                       {"loop", {{}, {"loop + 1"}}},
                                       {"D", {{"u"}, {"diff(u, t)"}}},
                                       {"D2", {{"u", "x"}, {"diff(u, x)"}}},
                                       {"via", {{"x"}, {"D2(x^2, x)"}}},
                                       {"s", {{}, {"delta^2"}}},
                                       {"G", {{"delta"}, {"s + diff(s, delta)"}}}};
  Names names = scalar_names({"t", "delta"});
  names.definitions = &definitions;
  return parse_expression({text, "draft.toml", 7, 10}, names);
}

Exact at(const std::string& text, const Rational& t) {
  return evaluate<Exact>(parse(text), {{"t", Exact(t)}});
}

}  // namespace

TEST_CASE("formulas follow the precedence of mathematics") {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, Rational>>{{"-t^2", -9},
                                                     {"2^t^2", 512},
                                                     {"2^-t", ratio(1, 8)},
                                                     {"12/t/2", 2},
                                                     {"1 - t - 1", -3},
                                                     {"1/2*t", ratio(3, 2)},
                                                     {"0.1*t", ratio(3, 10)},
                                                     {"min(t, 5, 2) + max(t, 1)", 5},
                                                     {"ceil(t/2) + abs(-t)", 5},
                                                     {"(t + 1)^(3/2)", 8},
                                                     {"slope(t + 1)", 48},
                                                     {"1 - (t - 1)", -1},
                                                     {"(-2)^t", -8},
                                                     {"G(t)", 15},
                                                     {"diff((t - 3)^(5/2), t)", 0}}) {
    INFO(text);
    CHECK(at(text, 3).rational() == value);
    CHECK(at(to_text(parse(text)), 3).rational() == value);
  }
}

TEST_CASE("derivatives agree with difference quotients") {
  const Rational t = ratio(7, 5);
  const Rational h = power(10, -30);
  for (const std::string text :
       {"t/((2*t - 1)*(1 + t))", "sqrt(t)*exp(-t^2)", "log(1 + t)^3", "t^t", "t^(2/3)", "abs(1 - t)",
        "min(t, t^2) - 2*max(t, 1/t)", "t^-2", "diff(t^4, t)"}) {
    INFO(text);
    const Exact quotient = (at(text, t + h) - at(text, t)) / Exact(h);
    CHECK(less(abs(quotient - at("diff(" + text + ", t)", t)), Exact(1e-25)) == Truth::yes);
  }
}

TEST_CASE("an undefined part is never simplified away") {
  for (const char* text :
       {"0*sqrt(t)", "diff(log(t), t)", "one(sqrt(t))", "(1/(t + 1))^0", "diff(abs(t + 1), t)", "t^(1/3)"}) {
    INFO(text);
    Evaluator<Exact> evaluator;
    const auto slot = evaluator.add(parse(text));
    evaluator.set(evaluator.add(Expr::variable("t")), -1.0);
    CHECK_FALSE(defined(evaluator.scalar(slot)));
    CHECK(evaluator.fault(slot) != nullptr);
  }
}

TEST_CASE("a mistake in a formula names its place and a remedy") {
  CHECK_THROWS_WITH(parse("1 + detla"), mentions("draft.toml:7:14") && mentions("did you mean 'delta'"));
  CHECK_THROWS_WITH(parse("sqr(t)"), mentions("did you mean 'sqrt'"));
  CHECK_THROWS_WITH(parse("2t"), mentions("7:11") && mentions("*"));
  CHECK_THROWS_WITH(parse("(t"), mentions("expected ')'"));
  CHECK_THROWS_WITH(parse("f(t, t)"), mentions("takes 1 argument"));
  CHECK_THROWS_WITH(parse("norm(t)"), mentions("needs a vector"));
  for (const char* text : {"D(t^2)", "D2(t^2, t)", "via(3)"})
    CHECK_THROWS_WITH(parse(text), mentions("ambiguous"));
  CHECK_THROWS_WITH(parse("loop"), mentions("itself"));
  CHECK_THROWS_WITH(parse(std::string(5000, '(')), mentions("limit"));
}

}  // namespace hlcp::test
