#include "core/expr/pasted.hpp"

#include <fmt/format.h>

#include "core/arith/quad.hpp"
#include "core/expr/derivative.hpp"
#include "core/expr/evaluator.hpp"
#include "core/expr/print.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/claims.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Names step_claim_names() {
  Names names = model_names();
  for (const auto& [name, is_vector, meaning] : yielding_names) add_dependent(names, name, is_vector);
  return names;
}

/// With the names of a step, or else with t, q, a, b and f(t).
std::string read(const std::string& text, bool of_step = false) {
  static const Definitions definitions{{"f", {{"t"}, {"t^3"}}}};
  Names names = of_step ? step_claim_names() : scalar_names({"t", "q", "a", "b", "gamma", "n"});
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
  for (const auto& [typed, plain] :
       Examples{{"δ₊ ≤ 1.2δ² and δ′ < θ√n + 3δ²",
                 "delta_plus <= 1.2*delta^2 and delta_next < theta*sqrt(n) + 3*delta^2"},
                {"‖e − v₊²‖ ≤ μ0 + μ₀ + ε", "norm(1 - v_plus^2) <= mu0 + mu0 + eps"},
                {R"($0 \le d_x^T d_y \le \|p\|_2^2/4$)", "0 <= dxdy <= norm(p)^2/4"},
                {R"($(x^+)^\top y^+ < (1-\theta)^{k-1}\mu^0 n$)", "gap_plus < (1 - theta)^(k - 1)*mu0*n"},
                {R"($\lVert xy \rVert_\infty \le v_{\min} + e^T v$)", "max(abs(x*y)) <= min(v) + sum(v)"},
                {"Σ(vᵢ − 1)² ≥ 0 and v > e/2 and x·y = μe", "sum((v - 1)^2) >= 0 and v > 1/2 and x*y == mu"},
                {R"($\sum_{i=1}^n v_i^2 \ge v_i - \min_j v_j$)", "sum(v^2) >= v - min(v)"}}) {
    CHECK(read(typed, true) == plain);
  }
}

TEST_CASE("scripts, bars and punctuation are read as they are printed") {
  for (const auto& [typed, plain] : Examples{
           {R"($\log_2^2 t \le \log^2_2 t$)", "(log(t)/log(2))^2 <= (log(t)/log(2))^2"},
           {R"($\log(t)^2 + \log t^2$)", "log(t)^2 + log(t^2)"},
           {"ln(1 − t)^2", "log(1 - t)^2"},
           {"t ≥ 1e−3", "t >= 1e-3"},
           {R"($\left|1 - t\left|q - 5\right|t\right|$)", "abs(1 - t*abs(q - 5)*t)"},
           {R"($\big|1 - t|q - 5|t\big|$)", "abs(1 - t*abs(q - 5)*t)"},
           {"||a| − |b|| ≤ |a||b| < |q| − 2|t|", "abs(abs(a) - abs(b)) <= abs(a)*abs(b) < abs(q) - 2*abs(t)"},
           {R"($\left|{t - 1}\right| \le \lfloor t \rfloor.$)", "abs(t - 1) <= (-ceil(-t))"},
           {R"($\sinh^2 t + \arctan t \ge \coth(2t)$)", "sinh(t)^2 + atan(t) >= coth(2*t)"},
           {R"($f''(t) > (t - 1)_+$)", "diff(diff(f(t), t), t) > max(t - 1, 0)"},
           {R"($t \in (0, 1], \quad q \in [1, \infty)$)", "0 < t <= 1 and 1 <= q"},
           {R"(\[\begin{aligned} a &= b \\ &\quad + 1 \nonumber \\ &\le t \\ q &> 2.\end{aligned}\])",
            "a == b + 1 <= t and q > 2"},
           {R"($\tan^2(f(t))(1 + t) \le \coth^{-q} t \sec t$)", "tan(f(t))^2*(1 + t) <= coth(t)^(-q)*sec(t)"},
           {"max{t, ½} ≥ f″(t)", "max(t, 1/2) >= diff(diff(f(t), t), t)"},
           {"𝑡² ≤ 𝛾", "t^2 <= gamma"}}) {
    CHECK(read(typed) == plain);
  }
}

TEST_CASE("the symbols of the field are read") {
  for (const auto& [typed, plain] :
       Examples{{R"($\delta(xs;\mu) = \delta(v) \ge \delta^2(v^+) + \delta(x_+, s_+, \mu_+)$)",
                 "delta == delta >= delta_plus^2 + delta_next"},
                {R"($s\Delta x + x\Delta s = \mu v p_v$)", "y*(x*dx/v) + x*(y*dy/v) == mu*v*p"},
                {R"($\|XSe - \mu Ie\| \le x^T S e + e^Te$)", "norm(x*y - mu) <= dot(x, y) + n"},
                {"‖XSe − μe‖ ≤ ‖xs‖ δ + 2‖v⁺²‖", "norm(x*y - mu) <= norm(x*y)*delta + 2*norm(v_plus^2)"},
                {"‖v‖∞ ≤ ‖e‖", "max(abs(v)) <= sqrt(n)"},
                {R"($\delta(v)(d_x)_i \le x^{\rm T} s \quad 1 \le i \le n$)", "delta*(dx) <= dot(x, y)"},
                {R"($x^+, s^+ > 0$)", "x_plus > 0 and y_plus > 0"},
                {R"($(x^+, s^+) > 0$)", "x_plus > 0 and y_plus > 0"},
                {R"($|d_{x_i} (d_s)_i| \le \delta^2, \quad i = 1, \dots, n$)", "abs(dx*(dy)) <= delta^2"},
                {R"($\sum_i v_i^2 - \sum_i \log v_i \ge n/e$)", "sum(v^2) - sum(log(v)) >= n/exp(1)"},
                {R"($\sum_i (e^{1/v_i} - e) \ge 0$)", "sum(exp(1/v) - exp(1)) >= 0"},
                {R"($p = \frac{e}{v} - \mathbf{v}$)", "p == 1/v - v"},
                {R"($\max(v, e) \ge (v - \alpha e)^+ + (\mu)^k r b$)",
                 "max(v, 1) >= max(v - alpha, 0) + (mu)^k*r*b"},
                {R"($||v - e||_\infty \le |\mu^+|$)", "max(abs(v - 1)) <= abs(mu_next)"}}) {
    CHECK(read(typed, true) == plain);
  }
}

TEST_CASE("a pasted formula with two readings stops, and shows both") {
  for (const auto& [typed, readings] :
       Examples{{"1/2γ", "'1/(2*gamma)' and '(1/2)*gamma'"},
                {"$a/bt$", "'a/(b*t)' and '(a/b)*t'"},
                {"√2n", "'sqrt(2*n)' and '(sqrt(2))*n'"},
                {"√t²", "'sqrt(t^2)' and 'sqrt(t)^2'"},
                {R"($\log 2t$)", "'log(2*t)' and '(log(2))*t'"},
                {R"($\log t/2$)", "'log(t/2)' and 'log(t)/2'"},
                {R"($\log(1-t)^2$)", "'log((1 - t)^2)' and 'log(1 - t)^2'"},
                {"sin(2t)²", "'sin((2*t)^2)' and 'sin(2*t)^2'"},
                {R"($\log(1-t)(1+t)$)", "'log((1 - t)*(1 + t))'"},
                {"√(t − 1)²", "'sqrt((t - 1)^2)'"},
                {"√1 − t²", "whose bar was lost"},
                {"t ≤ 10−3", "'10^(-3)' and '10 - 3'"},
                {"t ≤ γ (3.1)", "the number of an equation"},
                {"2e−1", "'2*10^(-1)' and '2*e-1'"},
                {"|a|b|t|", "'abs(a) b abs(t)' and 'abs(a abs(b) t)'"},
                {R"($0 < a, b < 1$)", "between the two bounds"},
                {R"($t < 0,5 < q$)", "'0.5'"},
                {R"($a \le b \quad t \le q$)", "two formulas"},
                {R"($a &\le b \\ -t &\le q$)", "two formulas"},
                {R"($(t - 1)^- \le 0$)", "'min(t - 1, 0)' and '-min(t - 1, 0)'"},
                {"$t^23$", "'t^23' and 't^2*3'"},
                {"γ^2t", "'gamma^(2*t)' and '(gamma^2)*t'"},
                {R"($2\frac{1}{2}$)", "'2*1/2' and '2 + 1/2'"},
                {R"($-2\frac{1}{2}$)", "'2 + 1/2'"},
                {"${t+1}^2$", "without brackets"},
                {"$f^{(2)}(t)$", "with the label (2)"},
                {R"($\sin^{-1} t$)", "the inverse of sin"}}) {
    CHECK_THROWS_WITH(read(typed), mentions("two readings") && mentions(readings));
  }
  for (const auto& [typed, readings] :
       Examples{{"δ(x) < 1", "the value of delta at x"},
                {"$v'v > 0$", "'v_next*v' and 'dot(v, v)'"},
                {"‖v − e²‖ < 1", "'exp(2)' and '1'"},
                {"min(v) ≥ 1/e", "'min(v) >= 1/exp(1)' and"},
                {"v ≥ 1/e", "'v >= 1/exp(1)' and"},
                {R"($\delta(v/\sqrt{1-\theta}) < 1$)", "the value of delta"},
                {R"($\mu^k \le \mu^0$)", "mu at step k"},
                {"$x^{k+1} > 0$", "x at step k + 1"},
                {R"($\Delta x^k > 0$)", "at step k"},
                {"$(xs)^+ > 0$", "x*y after the step"},
                {"$x^Ts = x^Ty$", "s is the same as y"},
                {R"($d_x \cdot d_y \ge 0$)", "the inner product"},
                {R"($v_i - e \le 1$)", "'v - exp(1) <= 1' and 'v - 1 <= 1'"},
                {R"($e^{1/v} - e \le 1$)", "exp(1/v) - exp(1)"},
                {R"($\sum_i \frac{v_i^2 - 1}{2} - \log v_i$)", "'sum((v^2 - 1)/2 - log(v))'"},
                {R"($\sum_i (v_i - 1)^2 - v_i$)", "'sum((v - 1)^2 - v)'"},
                {R"($\log \sum_i v_i/n$)", "with n outside"},
                {R"($\min_i v_i \max_i p_i$)", "with max(p) outside"},
                {R"($v x^T y$)", "what is transposed"},
                {R"($\|d_x - \theta\|v\|e\|$)", "norm(d _ x - theta norm(v) e)"},
                {R"($v_i > 1 \Rightarrow p_i < 0$)", "in a coordinate"},
                {"δ+ − δ ≤ 0", "delta_+ -delta"},
                {"p = v−1 − v", "'v^(-1)' and 'v - 1'"},
                {R"($\mu(0) = 0$)", "the value of mu at 0"},
                {R"($\delta((1-\theta)\mu) < 1$)", "the value of delta at"},
                {R"($\max(1 - v_i)v_i < 1$)", "'max((1 - v)*v)'"},
                {R"($b^T y \le n\mu$)", "the dual objective"},
                {R"($\delta < \sqrt{\mu e}$)", "sqrt(mu*exp(1))"},
                {R"($\delta(xs\mu) < 1$)", "the value of delta at x*y*mu"},
                {R"($v_{\min}^k > 0$)", "min(v) at step k"},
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
                                               {R"($t \in \{0, 1\}$)", "stands an interval"},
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
                    mentions("column 10: unknown name 'z'"));
  for (const auto& [typed, message] : Examples{{R"($v_i \le v_j$)", "cannot be told apart"},
                                               {R"($\sum_i v_i v$)", "an entry meets a whole vector"},
                                               {R"($\|XS\| < 1$)", "a diagonal matrix needs a vector"},
                                               {R"($\|v_i\| < 1$)", "one entry"},
                                               {R"($\delta(x, s\mu) < 1$)", "has no name"},
                                               {R"($\mu_{k+1} < 1$)", "iterates have no index"},
                                               {R"($\delta(x, s; \mu_+) < 1$)", "has no name"},
                                               {"v > 1 ⇒ p < 0", "only a claim's check"}}) {
    CHECK_THROWS_WITH(read(typed, true), mentions(message));
  }
  CHECK_THROWS_WITH(parse_claims({"f", "title = \"$\\delta$\""}), mentions("single quotes"));
}

TEST_CASE("a hint for an unknown name is a translation, a slip of the keyboard or the list") {
  for (const auto& [name, hint] : Examples{{"d_s", "a plain formula has dy for it"},
                                           {"s_plus", "has y_plus for it"},
                                           {"mu_plus", "has mu_next for it"},
                                           {"e", "1 for the vector of ones"},
                                           {"thetta", "did you mean 'theta'"},
                                           {"v_pls", "did you mean 'v_plus'"},
                                           {"beta", "known here"},
                                           {"dz", "known here"},
                                           {"z_plus", "known here"},
                                           {"delta0", "known here"},
                                           {"mu1", "known here"}}) {
    CHECK_THROWS_WITH(parse_expression({name}, step_claim_names()), mentions(hint));
  }
}

TEST_CASE("a definition is read with the names of the places that use it") {
  const auto body = [](const std::string& definitions, const std::string& claims) {
    const ClaimsFile file =
        parse_claims({"test", "define = { " + definitions + " }\nclaim = [" + claims + "]"});
    return file.definitions.at("f").body.text;
  };
  const std::string of_vector = "{ id = 'a', scope = 'step', check = 'f(v) > 0' }";
  const std::string of_number = "{ id = 'b', scope = 'scalar', check = 'f(2) > 0' }";
  CHECK(body("'f(v)' = '$v - e$'", of_vector) == "v - 1");
  CHECK(body("'f(x)' = '$x + e - 1$'", of_vector) == "x + exp(1) - 1");
  CHECK(body(R"('f(t)' = '$\exp(t^k) - e$')", of_vector) == "exp(t^k) - exp(1)");
  CHECK_THROWS_WITH(body(R"('f(x)' = '$\log(x + e)$')", of_vector), mentions("two readings"));
  CHECK_THROWS_WITH(body("'f(w)' = '‖w² − e²‖'", of_vector), mentions("two readings"));
  CHECK_THROWS_WITH(body("'f(v)' = '‖p_v‖'", of_vector), mentions("unknown name 'p_v'"));
  CHECK_THROWS_WITH(body("'f(s)' = '‖Se‖'", of_vector), mentions("unknown name"));
  CHECK_THROWS_WITH(body("'f(u)' = '‖u − e‖ + u_i'", of_vector + ',' + of_number),
                    mentions("unknown name 'u_i'"));
  CHECK_THROWS_WITH(
      body("f = '|w − e|', 'g(w)' = 'norm(f - 1)'", "{ id = 'a', scope = 'step', check = 'g(v) > 0' }"),
      mentions("two readings"));
  CHECK_THROWS_WITH(body("f = 'v + 1'", "{ id = 'a', scope = 'step', check = 'f(2δ) > 0' }"),
                    mentions("the value of f"));
  CHECK_THROWS_WITH(body("f = '|t − e|'",
                         "{ id = 'a', scope = 'scalar', vars = { t = '(0, 1)' }, check = 'f > 0' }, { id = "
                         "'b', scope = 'scalar', vars = { t = '(0, 1)', e = '(0, 1)' }, check = 'f > 0' }"),
                    mentions("in another"));
  CHECK(body("'f(x)' = '$x - e$'", of_number) == "x - exp(1)");
  CHECK_THROWS_WITH(body("'f(t)' = '$t - e$'", of_vector), mentions("two readings"));
  CHECK(body("'f(t)' = '$e^{1/t} - e$'", of_vector + ',' + of_number) == "exp(1/t) - exp(1)");
  CHECK(body("'f(u)' = '‖u − e‖'", of_vector) == "norm(u - 1)");
  CHECK(body("'f(v)' = 'g − e', g = '2v²'", of_vector) == "g - 1");
  CHECK(body("f = 'e − x'", "{ id = 'a', scope = 'scalar', check = '1 > 0' }") == "1 - x");
  CHECK_THROWS_WITH(body("f = 'θe'", "{ id = 'a', scope = 'step', check = 'v > f' }"),
                    mentions("two readings"));
  CHECK_THROWS_WITH(body("'f(v)' = 'g(v) − e', 'g(v)' = '2f(v)²'", of_vector),
                    mentions("in terms of itself"));
  CHECK(Algorithm(Method{{{.p = "$2(e - v)$"}}}).steps_like(Algorithm(Method{{{.p = "2*(1 - v)"}}})));
}

TEST_CASE("a file's own notation is put in all at once") {
  const auto check = [](const std::string& notation, const std::string& formula,
                        const std::string& scope = "scope = 'step'") {
    const std::string text =
        fmt::format("[notation]\n{}\n[[claim]]\nid = 'a'\n{}\ncheck = '{}'", notation, scope, formula);
    return parse_claims({"test", text}).claims.front().check_text.text;
  };
  const std::string barrier = "'\\Psi(v)' = 'delta'\n'\\delta(v)' = 'norm(p)/2'\n'z' = 'y'";
  CHECK(check(barrier, R"($\Psi(v) \ge 2\delta(v)^2$)") == "delta >= 2*(norm(p)/2)^2");
  CHECK(check(barrier, R"($(x^+)^T z^+ \ge \|XZe\| + d_x^T d_z + \Delta x^T \Delta z$)") ==
        "gap_plus >= norm(x*y) + dxdy + mu*dxdy");
  CHECK(check(barrier, "Psi(v) > min(z)") == "delta > min(y)");
  CHECK(check(barrier, "z ≥ y", "scope = 'scalar'\nvars = { y = '(0, 1)', z = '(1, 2)' }") == "z >= y");
  CHECK_THROWS_WITH(check(barrier, R"($\delta(v_+) < 1$)"), mentions("two readings"));
  const std::string mean = "'\\mu' = 'dot(x, y)/n'\n'\\alpha' = 'theta'\n'x(\\alpha)' = 'x_plus'";
  CHECK(check(mean, R"($xs \ge \mu x(\alpha)/x$)") == "x*y >= (dot(x, y)/n)*x_plus/x");
  CHECK(check(mean, "alpha < 1") == "theta < 1");
  for (const char* other : {R"($\mu^k < 1$)", R"($\mu(\theta) < 1$)", R"($\mu^+ < 1$)"})
    CHECK_THROWS_AS(check(mean, other), InputError);
  CHECK(check("x = 'y'\ny = 'x'", "x ≥ 2y₊") == "y >= 2*x_plus");
  CHECK(check("x = 'y'\ny = 'x'", "x >= 2*y_plus") == "x >= 2*y_plus");
  CHECK(check("'\\bar{x}' = 'x_plus'\n'\\prox' = 'delta'\n'\\sigma_1' = '1 - theta'",
              R"($\bar x_i > \sigma_1^2\prox$)") == "x_plus > (1 - theta)^2*delta");
  CHECK_THROWS_WITH(check("'a + b' = 'x'", "x > 0"), mentions("test:2:2") && mentions("no operators"));
  CHECK_THROWS_WITH(check("'v_+' = 'x'\n'v^{+}' = 'y'", "x > 0"), mentions("has a meaning already"));
  CHECK_THROWS_WITH(check("z = 'x +'", "x > 0"), mentions("test:2:") && mentions("the formula ends"));
}

TEST_CASE("a name of the field yields to the file's own") {
  const ClaimsFile file = parse_claims({"test", R"toml(
    define = { s = "2", alpha = "3", b = "4", "cosh(t)" = "5*t" }
    claim = [{ id = "a", scope = "step", check = 'sα + b = cosh(2)' },
             { id = "b", scope = "step", best = "mu_next", constant = "7", check = "mu_next == 7" }])toml"});
  for (const Claim& claim : file.claims) {
    CHECK(claim.check[0].left == claim.check[0].right);
    CHECK(claim.ambiguities.empty());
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

TEST_CASE("atan and the hyperbolic functions have their values and derivatives in each arithmetic",
          "[interval]") {
  const Expr sum =
      parse_expression({"atan(t) + 2*sinh(t) + 3*cosh(t) + 5*tanh(t) + 7*coth(t)"}, scalar_names({"t"}));
  const Expr slope = derivative(sum, Expr::variable("t"));
  for (const double t : {-9.0, -0.75, 0.125, 1.0, 30.0}) {
    const double value =
        std::atan(t) + 2 * std::sinh(t) + 3 * std::cosh(t) + 5 * std::tanh(t) + 7 / std::tanh(t);
    const auto exact = evaluate<Exact>(sum, {{"t", t}});
    CHECK(approximate(exact) == Approx(value).epsilon(1e-13));
    CHECK(evaluate<double>(sum, {{"t", t}}) == Approx(value).epsilon(1e-13));
    CHECK(approximate(evaluate<Quad>(sum, {{"t", Quad(t)}})) == Approx(value).epsilon(1e-13));
    const Interval range = evaluate<Interval>(sum, {{"t", t}});
    CHECK((range.lower() <= enclosure(exact).lower() && enclosure(exact).upper() <= range.upper()));
    CHECK(approximate(evaluate<Exact>(slope, {{"t", t}})) ==
          Approx(1 / (1 + t * t) + 2 * std::cosh(t) + 3 * std::sinh(t) + 5 / sqr(std::cosh(t)) -
                 7 / sqr(std::sinh(t))));
  }
  CHECK_FALSE(defined(evaluate<Exact>(sum, {{"t", 0.0}})));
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
