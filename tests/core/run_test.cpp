#include "core/method/run.hpp"

#include "core/arith/entrywise.hpp"
#include "core/arith/quad.hpp"
#include "core/linear/exact_solve.hpp"
#include "experiments/families/families.hpp"
#include "tests/support/methods.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

template <Scalar T>
void check_against(const T& value, const Json& digits, bool relative) {
  const Rational expected = parse_rational(digits.get<std::string>());
  if constexpr (std::same_as<T, double>) {
    CHECK(abs(value - expected) <= (relative ? 1e-9 * abs(expected) : Rational(1e-12)));
  } else if constexpr (std::same_as<T, Quad>) {
    CHECK(abs(to_rational(widen(value).lower()) - expected) <=
          (relative ? 1e-25 * abs(expected) : Rational(1e-28)));
  } else {
    // The reference has 40 digits of an 80-digit computation.
    const WideInterval reference =
        WideInterval(expected) * (1.0 + WideInterval(plus_minus(1e-39))) + WideInterval(plus_minus(1e-60));
    CHECK(defined(intersect(WideInterval(value), reference)));
    const Interval range = enclosure(value);
    CHECK(range.upper() - range.lower() < 1e-9 * (relative ? range.lower() : 1));
  }
}

template <Scalar T>
Outcome<T> plain_run(const Problem& problem, const RunOptions& options) {
  const Setup setup = prepare_run(problem, plan_of(options));
  return run<T>(setup, setup.start.value(), [](const Step<T>&, const StepFacts&) { return true; });
}

/// The exact step for phi(t) = t, which stays rational.
Point rational_step(const Problem& problem, const Point& point, const Rational& mu) {
  const std::size_t n = point.x.size();
  RationalVector y_r;
  for (std::size_t i = 0; i < n; ++i) y_r.emplace_back(mu / point.x[i] - point.y[i]);
  const RationalVector a = solve_exactly(newton_matrix(problem, point), problem.N * y_r).value();
  Point next = point;
  for (std::size_t i = 0; i < n; ++i) {
    next.x[i] += point.x[i] * a[i];
    next.y[i] += y_r[i] - point.y[i] * a[i];
  }
  return next;
}

}  // namespace

TEMPLATE_TEST_CASE("runs follow the reference trajectories", "[interval]", double, Quad, Interval,
                   WideInterval) {
  for (const std::string name : {"lcp4", "mixed5", "skew6"}) {
    INFO(name);
    const Json expected = Json::parse(contents(own_data("reference/" + name + ".expected.json")));
    const Setup setup = prepare_run(read_problem(own_data("reference/" + name + ".json")), plan_of());
    std::size_t compared = 0;
    const auto outcome =
        run<TestType>(setup, setup.start.value(), [&](const Step<TestType>& step, const StepFacts&) {
          const Json& reference = expected["steps"].at(compared);
          if (reference["k"] != step.k) return true;
          ++compared;
          for (std::size_t i = 0; i < step.x.size(); ++i) {
            check_against(step.x_plus[i], reference["x"][i], true);
            check_against(step.y_plus[i], reference["y"][i], true);
          }
          check_against(step.mu, reference["mu"], true);
          check_against(step.gap_plus, reference["gap_plus"], true);
          check_against(step.delta, reference["delta"], false);
          check_against(step.delta_plus, reference["delta_plus"], false);
          check_against(step.dxdy, reference["dxdy"], false);
          return true;
        });
    CHECK(compared == 6);
    CHECK(outcome.status == RunStatus::converged);
    CHECK(outcome.iterations == expected["iterations"]);
    CHECK(outcome.iterations <= setup.iteration_bound.value());
  }
}

TEMPLATE_TEST_CASE("a longer step gives the reference counts", "[interval]", double, Quad, Interval) {
  for (const auto& [name, steps] : {std::pair{"lcp4", 50U}, {"mixed5", 58U}, {"skew6", 65U}}) {
    CHECK(plain_run<TestType>(read_problem(own_data(std::string("reference/") + name + ".json")),
                              {.theta = "2/(3*sqrt(n))"})
              .iterations == steps);
  }
}

TEST_CASE("enclosures hold the trajectory of exact rational arithmetic", "[interval]") {
  for (const std::string& family : family_names()) {
    INFO(family);
    const Setup setup = prepare_run(generate({family, 4, 3}),
                                    plan_of({.theta = "1/4", .direction = "t", .max_iterations = 5}));
    const Start& start = setup.start.value();
    CHECK(residual(setup.problem, start.point) == RationalVector(start.point.x.size()));
    Point exact = start.point;
    Rational mu = start.mu;
    const auto outcome = run<Interval>(setup, start, [&](const Step<Interval>& step, const StepFacts&) {
      exact = rational_step(setup.problem, exact, mu);
      mu *= ratio(3, 4);
      for (std::size_t i = 0; i < exact.x.size(); ++i)
        CHECK((contains(step.x_plus[i], exact.x[i]) && contains(step.y_plus[i], exact.y[i])));
      return true;
    });
    CHECK(outcome.iterations == 5);
  }
}

TEST_CASE("double intervals hold the wide ones at the end of whole runs", "[interval]") {
  for (const std::string& family : family_names()) {
    INFO(family);
    const Problem problem = generate({family, 4, 2});
    const RunOptions options{.theta = "1/(4*sqrt(n))", .eps = "1e-12"};
    const auto narrow = plain_run<WideInterval>(problem, options);
    const auto outer = plain_run<Interval>(problem, options);
    REQUIRE(outer.status == RunStatus::converged);
    REQUIRE(outer.iterations == narrow.iterations);
    for (std::size_t i = 0; i < outer.x.size(); ++i) {
      CHECK((contains(outer.x[i], to_rational(narrow.x[i].lower())) &&
             contains(outer.y[i], to_rational(narrow.y[i].upper()))));
    }
  }
}

TEST_CASE("double intervals go far below the reach of double-double, and still hold the wide ones",
          "[interval]") {
  const RunOptions deep{.theta = "1/5", .eps = "1e-45"};
  const auto check = [](const Problem& problem, const Plan& plan) {
    const Setup setup = prepare_run(problem, plan);
    std::vector<Step<WideInterval>> narrow;
    const auto inner =
        run<WideInterval>(setup, setup.start.value(), [&](const Step<WideInterval>& step, const StepFacts&) {
          narrow.push_back(step);
          return true;
        });
    REQUIRE(inner.status == RunStatus::converged);
    std::size_t missed = 0;
    const auto outer =
        run<Interval>(setup, setup.start.value(), [&](const Step<Interval>& step, const StepFacts& facts) {
          const Step<WideInterval>& exact = narrow.at(facts.number - 1);
          for (std::size_t i = 0; i < step.x.size(); ++i) {
            missed += contains(step.x_plus[i], to_rational(exact.x_plus[i].lower())) &&
                              contains(step.y_plus[i], to_rational(exact.y_plus[i].upper()))
                          ? 0
                          : 1;
          }
          return true;
        });
    CHECK(missed == 0);
    CHECK(outer.reason.empty());
    CHECK(outer.iterations == inner.iterations);
  };
  for (const char* family : {"random-monotone", "random-monotone-horizontal", "skew", "murty-horizontal"}) {
    INFO(family);
    check(generate({family, 5, 2}), plan_of(deep));
  }
  // Under the mean the widths grow like a power of 1/eps, whatever the centre's precision.
  for (const auto& [method, eps] : {std::pair{"infeasible-start", "1e-30"}, {"short-step", "1e-17"}}) {
    INFO(method);
    check(generate({"random-monotone", 5, 2}), {shipped_method(method).with({.theta = "1/8"}), eps});
  }
}

TEST_CASE("a sparse pair with N other than I needs no dense matrix", "[interval]") {
  const auto outcome =
      plain_run<Interval>(generate({"obstacle-horizontal", 4096}), {.theta = "1/100", .max_iterations = 3});
  CHECK(outcome.reason.empty());
  CHECK(outcome.iterations == 3);
}

TEST_CASE("a run that refines in single precision follows the exact one") {
  const Problem problem = generate({"random-monotone", 200});
  const RunOptions options{.max_iterations = 60};
  const auto rounded = plain_run<double>(problem, options);
  const auto exact = plain_run<Interval>(problem, options);
  REQUIRE(exact.iterations == 60);
  CHECK(largest(abs(points(rounded.x) / exact.x - Interval(1.0))).upper() < 1e-12);
  CHECK(largest(abs(points(rounded.y) / exact.y - Interval(1.0))).upper() < 1e-12);
}

TEST_CASE("a singular Newton system breaks down, even on the centre", "[interval]") {
  const auto outcome = plain_run<Interval>(problem_from(R"({"M": [[-1]], "q": [2]})"), {});
  CHECK(outcome.status == RunStatus::breakdown);
  CHECK(outcome.iterations == 0);
}

TEST_CASE("the scale of a row does not widen the enclosures", "[interval]") {
  const Problem problem =
      problem_from(R"({"M": [[1e-100, 0], [0, 1]], "N": [[1e-100, 0], [0, 1]], "q": [0, 0]})");
  CHECK(plain_run<Interval>(problem, {.theta = "1/4"}).status == RunStatus::converged);
}

TEST_CASE("a run reuses its factorizations") {
  const auto outcome = plain_run<double>(generate({"random-monotone", 100}), {});
  CHECK(outcome.status == RunStatus::converged);
  CHECK(outcome.factorizations * 20 < outcome.iterations);
}

TEST_CASE("a nearly feasible start is corrected, and a worse one is an error") {
  const std::string data =
      R"({"M": [[2, 1], [1, 2]], "N": [[3, 1], [0, 1]], "q": [1, -2], "x0": [1, 1], "y0": )";
  const Setup setup = prepare_run(problem_from(data + "[1.000000000001, 1]}"), plan_of());
  CHECK(residual(setup.problem, setup.start.value().point) == RationalVector(2));
  CHECK_THAT(setup.start.value().note, mentions("corrected"));
  CHECK_THROWS_WITH(prepare_run(problem_from(data + "[1.001, 1]}"), plan_of()),
                    mentions("infeasible: row 1"));
}

}  // namespace hlcp::test
