#include "core/expr/pasted.hpp"

#include "core/expr/derivative.hpp"
#include "core/expr/evaluator.hpp"
#include "core/expr/print.hpp"
#include "experiments/families/random.hpp"
#include "proofs_check/claims/claims.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// With the names of a step, or else with t, q, a, b and f(t).
std::string read(const std::string& text, bool of_step = false) {
  static const Definitions definitions{{"f", {{"t"}, {"t^3"}}}};
  Names names = of_step ? model_names() : scalar_names({"t", "q", "a", "b", "gamma", "n"});
  names.definitions = &definitions;
  return as_plain({text, "input"}, names).text;
}

using Examples = std::vector<std::pair<std::string, std::string>>;

}  // namespace

TEST_CASE("pasted formulas are read as a mathematician reads them") {
  for (const auto& [typed, plain] :
       Examples{{"t + 1/t >= 2", "t + 1/t >= 2"},
                {"t**2 - ln(t) >= 2**-t", "t^2 - log(t) >= 2^(-t)"},
                {"ln(t) < t", "log(t) < t"},
                {"−t² ≤ 2·γ × √t", "-t^2 <= 2*gamma*sqrt(t)"},
                {"2t⁻¹ ≥ √(1 − t¹²)", "2*t^(-1) >= sqrt(1 - t^12)"},
                {"(0, ∞)", "(0, inf)"},
                {"[−π/2, +∞)", "[-pi/2, +inf)"},
                {"|t − |a| + 1| = |b|", "abs(t - abs(a) + 1) == abs(b)"},
                {R"($\frac{t^2 - 1}{2} + \frac{t^{1-q}-1}{q-1} \ge \frac12 (t-1)^2$)",
                 "(t^2 - 1)/2 + (t^(1 - q) - 1)/(q - 1) >= 1/2*(t - 1)^2"},
                {R"($\left(1-t\right)^q \leq e^{-qt}$)", "(1 - t)^q <= exp(-q*t)"},
                {R"($t\ln t \geqslant -\frac{1}{e}$)", "t*log(t) >= -(1/exp(1))"},
                {R"($a/\frac{b}{t} < \frac{a}{b}^2 \cdot t^2q$)", "a/(b/t) < (a/b)^2*t^2*q"},
                {R"($\sin^2 t + \cos t \sin t \le \sqrt[3]{t}\,\log_2 t$)",
                 "sin(t)^2 + cos(t)*sin(t) <= t^(1/3)*(log(t)/log(2))"},
                {R"($f'(t) > a(t+1) f(t) \text{ and } \max\{a, b\} < \lceil t \rceil$)",
                 "diff(f(t), t) > a*(t + 1)*f(t) and max(a, b) < ceil(t)"}}) {
    CHECK(read(typed) == plain);
  }
  for (const auto& [typed, plain] : Examples{
           {"δ₊ ≤ 1.2δ² and δ′ < θ√n + 3δ²",
            "delta_plus <= 1.2*delta^2 and delta_next < theta*sqrt(n) + 3*delta^2"},
           {"‖e − v₊²‖ ≤ μ0 + μ₀ + ε", "norm(1 - v_plus^2) <= mu0 + mu0 + eps"},
           {R"($0 \le d_x^T d_y \le \|p\|_2^2/4$)", "0 <= dxdy <= norm(p)^2/4"},
           {R"($(x^+)^\top y^+ < (1-\theta)^{k-1}\mu^0 n$)", "gap_plus < (1 - theta)^(k - 1)*mu0*n"},
           {R"($\lVert xy \rVert_\infty \le v_{\min} + e^T v$)", "max(abs(x*y)) <= min(v) + sum(v)"},
           {"Σ(vᵢ − 1)² ≥ 0 and v > e/2 and x·y = μe", "sum((v - 1)^2) >= 0 and v > 1/2 and x*y == mu*1"},
           {R"($\sum_{i=1}^n v_i^2 \ge v_i - \min_j v_j$)", "sum(v^2) >= v - min(v)"}}) {
    CHECK(read(typed, true) == plain);
  }
}

TEST_CASE("a pasted formula with two readings stops, and shows both") {
  for (const auto& [typed, readings] : Examples{{"1/2γ", "'1/(2*gamma)' and '(1/2)*gamma'"},
                                                {"$a/bt$", "'a/(b*t)' and '(a/b)*t'"},
                                                {"√2n", "'sqrt(2*n)' and '(sqrt(2))*n'"},
                                                {"√t²", "'sqrt(t^2)' and 'sqrt(t)^2'"},
                                                {R"($\log 2t$)", "'log(2*t)' and '(log(2))*t'"},
                                                {R"($\log t/2$)", "'log(t/2)' and 'log(t)/2'"},
                                                {"$t^23$", "'t^23' and 't^2*3'"},
                                                {"γ^2t", "'gamma^(2*t)' and '(gamma^2)*t'"},
                                                {R"($2\frac{1}{2}$)", "'2 + 1/2' and '2*1/2'"},
                                                {R"($-2\frac{1}{2}$)", "'2 + 1/2'"},
                                                {"${t+1}^2$", "without brackets"},
                                                {"$f^{(2)}(t)$", "with the label (2)"},
                                                {R"($\sin^{-1} t$)", "the inverse of sin"}}) {
    CHECK_THROWS_WITH(read(typed), mentions("two readings") && mentions(readings));
  }
  for (const auto& [typed, readings] : Examples{{"δ(v₊) < 1", "the value of delta at v_plus"},
                                                {"$v'v > 0$", "'v_next*v' and 'dot(v, v)'"},
                                                {"‖v − e²‖ < 1", "'exp(2)' and '1'"},
                                                {"min(v) ≥ 1/e", "'min(v) >= 1/exp(1)' and"},
                                                {"v ≥ 1/e", "'v >= 1/exp(1)' and"},
                                                {R"($\delta(v/\sqrt{1-\theta}) < 1$)", "the value of delta"},
                                                {"$x^0 = e$", "x at step 0"},
                                                {R"($\mu^{(k)} < 1$)", "with the label (k)"},
                                                {"$e^Txy > 0$", "(x*y)"},
                                                {R"($\sum_i v_i + 1$)", "'sum(v + 1)' and 'sum(v) + 1'"}}) {
    CHECK_THROWS_WITH(read(typed, true), mentions("two readings") && mentions(readings));
  }
}

TEST_CASE("a mistake in a pasted formula gets its place") {
  for (const auto& [typed, message] : Examples{{"γ ≤ t ≠ 1", "column 7: unexpected character '≠'"},
                                               {R"($t \approx 1$)", R"(column 4: unknown command '\approx')"},
                                               {R"(t \le 1)", "between dollar signs"},
                                               {"$t < 1", "not closed"},
                                               {R"($0.000\,1$)", "before a number"},
                                               {R"($\sqrt10$)", "before a number"},
                                               {R"($\sin^2^2(t)$)", "found '^'"},
                                               {"$\frac{1}{2}$", "single quotes"},
                                               {R"($\frac{1}{$)", "the formula ends"},
                                               {R"($\sum_{i=2}^n t$)", "all coordinates"},
                                               {"γ" + std::string(5000, '('), "nested past the limit"}}) {
    CHECK_THROWS_WITH(read(typed), mentions(message));
  }
  CHECK_THROWS_WITH(parse_condition({"t ≤ γγ + z", "input"}, scalar_names({"t", "gamma"})),
                    mentions("unknown name 'z'") && mentions("as it was read"));
  CHECK_THROWS_WITH(read(R"($v_i \le v_j$)", true), mentions("cannot be told apart"));
  CHECK_THROWS_WITH(parse_claims({"f", "define.g = 'e − x'"}), mentions("two readings"));
  CHECK_THROWS_WITH(parse_claims({"f", "title = \"$\\delta$\""}), mentions("single quotes"));
}

TEST_CASE("a random formula has one value in plain text and in LaTeX") {
  Random random(13);
  const std::function<std::pair<std::string, std::string>(int)> formula = [&](int depth) {
    if (depth == 0)
      return Examples{{"t", "t"}, {"gamma", R"(\gamma )"}, {"(-2)", "(-2)"}}.at(random.integer(0, 2));
    const auto [a, x] = formula(depth - 1);
    const auto [b, y] = formula(static_cast<int>(random.integer(0, depth - 1)));
    return Examples{{"(" + a + " - " + b + ")", R"(\left()" + x + "-" + y + R"(\right))"},
                    {"(" + a + "*" + b + ")", "{" + x + "}{" + y + "}"},
                    {"(" + a + "/(1 + " + b + "^2))", R"(\frac{)" + x + "}{1+[" + y + "]^2}"},
                    {"(-" + a + ")", "[-" + x + "]"},
                    {"sqrt(abs(" + a + "))", R"(\sqrt{|)" + x + "|}"}}
        .at(random.integer(0, 4));
  };
  const Names names = scalar_names({"t", "gamma"});
  const std::map<std::string, double> point{{"t", 0.7}, {"gamma", -1.3}};
  for (int i = 0; i < 200; ++i) {
    const auto [plain, latex] = formula(3);
    INFO(latex);
    CHECK(evaluate(parse_expression({"$" + latex + "$"}, names), point) ==
          Approx(evaluate(parse_expression({plain}, names), point)).margin(1e-7));
  }
}

TEST_CASE("a claims file may be pasted throughout, and keeps its own meaning of the new names") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    define = { "ψ(t)" = '$\frac{t^2-1}{2} - \ln t$', pi = "3", "sin(t)" = "t", "ln(t)" = "2*t" }
    method = { theta = "1/(2√n)", stage = [{ phi = "√t", mu = "(1 − θ)μ" }] }
    claim = [{ id = "a", scope = "scalar", vars = { "γ" = "(0, ∞)" }, check = "ψ(γ) ≥ 0" },
             { id = "b", scope = "scalar", check = "sin(pi) + ln(1) == 5" }])toml"});
  CHECK(file.claims[0].check_text.text == "psi(gamma) >= 0");
  CHECK(file.standing.algorithm.text.theta == "1/(2*sqrt(n))");
  CHECK(file.all_pasted().size() == 6);
  CHECK(file.claims[1].check[0].left == 5);
}

TEST_CASE("sin, cos, tan and pi are enclosed, and have their derivatives", "[interval]") {
  const Names names = scalar_names({"t"});
  const Expr wave = parse_expression({"sin(pi*t) + 2*cos(t) + tan(t/9)"}, names);
  const Expr slope = derivative(wave, Expr::variable("t"));
  for (int k = -40; k <= 40; ++k) {
    const double t = k / 3.7;
    const double pi = std::acos(-1.0);
    const Interval range = evaluate<Interval>(wave, {{"t", Interval(t - 0.4, t + 0.4)}});
    for (const double inside : {t - 0.39, t, t + 0.2}) {
      const double value = std::sin(pi * inside) + 2 * std::cos(inside) + std::tan(inside / 9);
      CHECK((range.lower() <= value && value <= range.upper()));
    }
    CHECK(approximate(evaluate<Exact>(slope, {{"t", t}})) ==
          Approx(pi * std::cos(pi * t) - 2 * std::sin(t) + 1 / (9 * sqr(std::cos(t / 9)))).margin(1e-9));
  }
  CHECK_FALSE(defined(evaluate<Interval>(parse_expression({"tan(t)"}, names), {{"t", Interval(1, 2)}})));
  CHECK(evaluate<Interval>(parse_expression({"sin(exp(t))"}, names), {{"t", 700.0}}).upper() == 1);
}

}  // namespace hlcp::test
