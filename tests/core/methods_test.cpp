// Runs of each kind of method, against a loop in 512-bit floats that shares no formula and no solver with
// them.

#include "tests/support/methods.hpp"

#include "core/arith/quad.hpp"
#include "core/method/run.hpp"
#include "experiments/families/families.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

using Big = mpf_class;
using Bigs = std::vector<Big>;

Big big(const Rational& value) { return {value, 512}; }

enum Mu { keeps, shrinks, averages };

struct PlainStage {
  /// p from v and theta.
  std::function<Big(const Big&, const Big&)> p;
  Mu mu = keeps;
  /// The length is this plus `length_in_theta` times theta.
  Rational length = 1;
  int length_in_theta = 0;
  bool reduces_residual = false;
};

Big classical(const Big& v, const Big& /*theta*/) { return 1 / v - v; }
Big square_root(const Big& v, const Big& /*theta*/) { return 2 * (1 - v); }
Big difference(const Big& v, const Big& /*theta*/) { return 2 * (v - v * v) / (2 * v - 1); }
Big affine(const Big& v, const Big& /*theta*/) { return -v; }
Big towards_mean(const Big& v, const Big& theta) { return (1 - theta) / v - v; }

class PlainLoop {
 public:
  PlainLoop(const Problem& problem, const Start& start) : problem_(problem), mu(big(start.mu)) {
    for (const Rational& entry : start.point.x) x.push_back(big(entry));
    for (const Rational& entry : start.point.y) y.push_back(big(entry));
  }

  [[nodiscard]] Big gap() const { return std::inner_product(x.begin(), x.end(), y.begin(), big(0)); }

  [[nodiscard]] Bigs residual() const {
    Bigs sum(x.size(), big(0));
    for (std::size_t i = 0; i < x.size(); ++i) sum[i] = big(problem_.q[i]);
    for (const auto& [i, j, value] : problem_.M.entries()) sum[i] += big(value) * x[j];
    for (const auto& [i, j, value] : problem_.N.entries()) sum[i] -= big(value) * y[j];
    return sum;
  }

  [[nodiscard]] bool is_done() const {
    const Bigs r = residual();
    const Big eps = big(power(10, -8));
    return gap() <= eps && std::inner_product(r.begin(), r.end(), r.begin(), big(0)) <= eps * eps;
  }

  void take(const PlainStage& stage, const Big& theta) {
    const std::size_t n = x.size();
    const Big length = big(stage.length) + stage.length_in_theta * theta;
    const Bigs r = residual();
    std::vector rows(2 * n, Bigs(2 * n + 1, big(0)));
    for (const auto& [i, j, value] : problem_.M.entries()) rows[i][j] = -big(value);
    for (const auto& [i, j, value] : problem_.N.entries()) rows[i][n + j] = big(value);
    for (std::size_t i = 0; i < n; ++i) {
      if (stage.reduces_residual) rows[i].back() = theta * r[i] / length;
      const Big v = sqrt(x[i] * y[i] / mu);
      rows[n + i][i] = y[i];
      rows[n + i][n + i] = x[i];
      rows[n + i].back() = mu * v * stage.p(v, theta);
    }
    eliminate(rows);
    for (std::size_t i = 0; i < 2 * n; ++i) (i < n ? x[i] : y[i - n]) += length * rows[i].back() / rows[i][i];
    if (stage.mu == shrinks) mu *= 1 - theta;
    if (stage.mu == averages) mu = gap() / n;
  }

 private:
  static void eliminate(std::vector<Bigs>& rows) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (std::size_t i = k; i < rows.size(); ++i) {
        if (abs(rows[i][k]) > abs(rows[k][k])) std::swap(rows[i], rows[k]);
      }
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i == k || rows[i][k] == 0) continue;
        const Big factor = rows[i][k] / rows[k][k];
        for (std::size_t j = k; j < rows[i].size(); ++j) rows[i][j] -= factor * rows[k][j];
      }
    }
  }

  const Problem& problem_;

 public:
  Bigs x, y;
  Big mu;
};

/// An enclosure must hold the value, and a floating-point number be near it.
template <Scalar T>
bool matches(const T& value, const Big& expected) {
  if constexpr (Enclosure<T>) {
    const WideInterval& wide = static_cast<WideInterval>(value);
    const Big slack = abs(expected) * big(power(10, -120));
    return big(to_rational(wide.lower())) <= expected + slack &&
           expected - slack <= big(to_rational(wide.upper())) &&
           enclosure(value).upper() - enclosure(value).lower() < 1e-7 * expected;
  } else {
    return abs(approximate(value) - expected) < (std::same_as<T, Quad> ? 1e-15 : 1e-9) * expected;
  }
}

struct Subject {
  Algorithm algorithm;
  /// theta² n, or for an infeasible start theta.
  Rational theta;
  std::vector<PlainStage> stages;
};

template <Scalar T>
void compare(const Subject& subject, const FamilyMember& member) {
  INFO(member.family);
  const Setup setup = prepare_run(generate(member), {subject.algorithm});
  const Big theta =
      subject.algorithm.text.infeasible_start ? big(subject.theta) : Big(sqrt(big(subject.theta / member.n)));
  PlainLoop plain(setup.problem, setup.start.value());
  std::size_t mismatches = 0;
  std::size_t steps = 0;
  const auto outcome = run<T>(setup, *setup.start, [&](const Step<T>& step, const StepFacts&) {
    const std::size_t stage = steps % subject.stages.size();
    bool same = step.stage == stage && step.k == 1 + steps++ / subject.stages.size() &&
                matches(step.mu, plain.mu) && (stage > 0 || !plain.is_done());
    plain.take(subject.stages[stage], theta);
    for (std::size_t i = 0; i < member.n; ++i)
      same = same && matches(step.x_plus[i], plain.x[i]) && matches(step.y_plus[i], plain.y[i]);
    mismatches += same ? 0 : 1;
    return true;
  });
  CHECK(mismatches == 0);
  CHECK(outcome.status == RunStatus::converged);
  CHECK(outcome.iterations * subject.stages.size() == steps);
  CHECK(plain.is_done());
  CHECK(outcome.iterations <= setup.iteration_bound.value_or(outcome.iterations));
  CHECK(static_cast<double>(outcome.iterations) == Approx(setup.expected_iterations).epsilon(0.2));
}

const std::map<std::string, Subject>& subjects() {
  static const std::map<std::string, Subject> all{
      {"classical-step", {shipped_method("classical-step"), ratio(1, 2), {{classical, shrinks}}}},
      {"sqrt-step", {shipped_method("sqrt-step"), ratio(1, 4), {{square_root, shrinks}}}},
      {"short-step", {shipped_method("short-step"), ratio(16, 100), {{towards_mean, averages}}}},
      {"predictor-corrector",
       {shipped_method("predictor-corrector"),
        power(ratio(595, 1000), 2),
        {{affine, averages, 0, 1}, {classical, averages}}}},
      {"sqrt-step-p-star", {shipped_method("sqrt-step-p-star"), ratio(1, 100), {{square_root, shrinks}}}},
      {"infeasible-start",
       {shipped_method("infeasible-start").with({.theta = "1/8"}),
        ratio(1, 8),
        {{difference, shrinks, 1, 0, true}, {difference}}}},
      {"damped",
       {method_from("theta = '0.1/sqrt(n)'\nstage = [{ phi = 't', step = '1/5', mu = 'mu - theta*mu' }]"),
        ratio(1, 100),
        {{classical, shrinks, ratio(1, 5)}}}},
      {"damped, with the mean",
       {method_from("theta = '0.6/sqrt(n)'\nproximity = 'norm(v - 1)'\nstage = [{ p = '(1 - theta)/v - v', "
                    "step = '1/4', mu = 'mean' }]"),
        ratio(36, 100),
        {{towards_mean, averages, ratio(1, 4)}}}},
      {"damped, from an infeasible start",
       {method_from("theta = '1/8'\nstart = 'infeasible'\nzeta = 3\n"
                    "stage = [{ phi = 't', step = '1/2', nu = '(1 - theta)*nu', mu = '(1 - theta)*mu' }, { "
                    "phi = 't', mu = 'mean' }]"),
        ratio(1, 8),
        {{classical, shrinks, ratio(1, 2), 0, true}, {classical, averages}}}}};
  return all;
}

}  // namespace

TEST_CASE("interval runs of each method hold the iterates of a plain loop", "[interval]") {
  for (const auto& [name, subject] : subjects()) {
    INFO(name);
    const bool has_kappa = subject.algorithm.kappa > 0;
    compare<Interval>(subject, {has_kappa ? "p-star" : "random-monotone", 5});
    compare<Interval>(subject, {has_kappa ? "p-star-horizontal" : "skew-horizontal", 4});
  }
}

TEST_CASE("so do wide runs, runs under weights, and runs of a pair without a certificate", "[interval]") {
  for (const char* name : {"short-step", "predictor-corrector", "damped, from an infeasible start"}) {
    INFO(name);
    Subject subject = subjects().at(name);
    compare<WideInterval>(subject, {"random-monotone", 4});
    compare<WideInterval>(subject, {"csizmadia", 4});
    subject.algorithm = subject.algorithm.with({.kappa = "1/10"});
    compare<Interval>(subject, {.family = "p-star", .n = 6, .kappa = "1/10"});
  }
}

TEMPLATE_TEST_CASE("floating-point runs of each method follow the plain loop", "", double, Quad) {
  for (const auto& [name, subject] : subjects()) {
    INFO(name);
    compare<TestType>(subject, {subject.algorithm.kappa > 0 ? "p-star" : "random-monotone", 4});
  }
}

TEST_CASE("a class is certified or refuted only where that is so") {
  const auto member = [](const Problem& problem, ProblemClass own, const Rational& kappa) {
    return decide_membership(problem, decide_monotonicity(problem), own, kappa).member;
  };
  using enum ProblemClass;
  CHECK(member(generate({"skew-horizontal", 5}), skew, 0) == true);
  CHECK(member(generate({"random-monotone", 5}), skew, 0) == false);
  CHECK(member(generate({"random-monotone", 5}), p_star, 1) == true);
  CHECK(member(problem_from(R"({"M": [[-1]], "q": [2]})"), p_star, 1000) == false);
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    for (const char* family : {"p-star", "p-star-horizontal"}) {
      INFO(family << ", seed " << seed);
      const Problem problem = generate({family, 2 * seed, seed, std::nullopt, "3/2"});
      CHECK(member(problem, p_star, ratio(3, 2)) == true);
      CHECK(member(problem, p_star, ratio(1499, 1000)) != true);
      CHECK(member(problem, monotone, 0) == false);
    }
  }
  // No entries cancel in a triangular matrix.
  CHECK(member(generate({"csizmadia", 6}), p_star, 20) == true);
  CHECK(member(generate({"csizmadia", 6}), p_star, 8) != true);
  CHECK(handicap_of({{1, 1}, {1, -5}}) == 1);
  CHECK_FALSE(handicap_of({{1, 0}, {-1, 3}}));
}

}  // namespace hlcp::test
