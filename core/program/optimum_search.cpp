#include "core/program/optimum_search.hpp"

#include "core/program/exact_optimum.hpp"
#include "core/program/polish.hpp"

namespace hlcp::detail {
namespace {

/// How one precision is used. Sizes are in the balanced units.
struct Plan {
  InteriorPointSettings method;
  std::size_t max_iterations;
  /// The iterations that may pass without a gain.
  std::size_t patience;
  /// Points are tested once the relative gap or mu is below its mark, and the run ends at the last mu.
  double gap_to_test, mu_to_test, last_mu;
  /// Values below this may stand for 0.
  double noise;
  /// The most work that an iteration may take.
  double max_work;
};

// The last has room for a start beyond any solution, and for a shrinkage that no datum notices.
constexpr std::array<Plan, 3> plans{{{{1e-11}, 200, 15, 1e-7, 1e-9, 1e-26, 1e-9, infinity},
                                     {{1e-22, 0, 1e3}, 300, 25, 1e-12, 1e-16, 1e-56, 1e-18, 2e9},
                                     {{1e-70, 1e-70, 1e40}, 800, 60, 0, 1e-120, 1e-150, 1e-55, 5e6}}};

/// After a point has passed, the iterations that go into finding one that is complementary too.
constexpr std::size_t iterations_to_polish = 3;
/// At an interior point, a value that tends to 0 may be as large as the root of mu, up to this.
constexpr double greatest_noise = 1e-6;
constexpr int max_exact_attempts = 5;
/// An active set is worth an exact solve once its equations hold this well.
constexpr double promising_residual = 1e-8;

template <Working T>
RationalVector exact_values(const std::vector<T>& values) {
  RationalVector exact(values.size());
  std::ranges::transform(values, exact.begin(), [](const T& value) { return exactly(value); });
  return exact;
}

}  // namespace

template <Working T>
class OptimumSearch::Run {
 public:
  Run(OptimumSearch& search, const Plan& plan, bool wants_exact)
      : search_(search),
        plan_(plan),
        wants_exact_(wants_exact),
        accuracy_(search.program_, search.usual_, search.eps_),
        balanced_(search.balance_.applied_to(RoundedProgram<T>(search.presolve_.reduced()))),
        method_(balanced_, search.structure_, plan.method) {}

  void operator()() {
    std::size_t last = plan_.patience;
    double mark = infinity;
    std::optional<double> first_mu;
    for (std::size_t k = 0; k < plan_.max_iterations && method_.predict(); ++k, ++search_.iterations_) {
      const double mu = method_.mu();
      if (!first_mu) first_mu = mu;
      if (const double progress = std::max(mu == 0 ? 0 : mu / *first_mu, method_.remaining());
          progress < mark / 2)
        std::tie(mark, last) = std::pair(progress, k + plan_.patience);
      const bool ends = k >= last || (mu < plan_.last_mu && (mu > 0 || k >= iterations_to_polish));
      if ((ends || mu < plan_.mu_to_test || method_.relative_gap() < plan_.gap_to_test) && (test() || ends))
        return;
      method_.correct();
    }
  }

 private:
  /// Returns whether the run has what it wants.
  bool test() {
    const ActiveSet active = method_.active_set();
    PrimalDual<T> point = polished(balanced_, method_.system(), active, method_.point());
    const auto [residual, error] = consider(point, false);
    const bool hopeful = residual <= promising_residual || (!std::same_as<T, double> && residual < infinity);
    if (wants_exact_ ? hopeful && solve_exactly(active, point) : error <= search_.eps_) return true;
    point = method_.point();
    if (consider(point, true).second <= search_.eps_) ++passes_;
    return wants_exact_ ? exact_attempts_ == max_exact_attempts : passes_ > iterations_to_polish;
  }

  /// Tests a balanced point, which it leaves in the units of the reduced program. Returns its residual and
  /// error.
  std::pair<double, double> consider(PrimalDual<T>& point, bool interior) {
    clear_noise(balanced_, point,
                interior ? std::clamp(std::sqrt(method_.mu()), plan_.noise, greatest_noise) : plan_.noise);
    point = search_.balance_.undone(std::move(point));
    Assessment found = accuracy_(search_.presolve_.restore(point, interior));
    const std::pair errors{found.residual, found.error()};
    if (found.error() < search_.best_.error()) search_.best_ = std::move(found);
    return errors;
  }

  bool solve_exactly(const ActiveSet& active, const PrimalDual<T>& point) {
    if (std::exchange(tried_, active) == active) return false;
    ++exact_attempts_;
    const Presolve& presolve = search_.presolve_;
    const auto reduced =
        exact_optimum(presolve.reduced(), active, {exact_values(point.x), exact_values(point.y)});
    if (!reduced) return false;
    if (PrimalDual<Rational> whole = presolve.restore(*reduced); is_optimal(search_.program_, whole))
      search_.exact_ = std::move(whole);
    return true;  // if it is not optimal, a row that was removed cannot be met
  }

  OptimumSearch& search_;
  const Plan& plan_;
  bool wants_exact_;
  Accuracy<T> accuracy_;
  RoundedProgram<T> balanced_;
  InteriorPoint<T> method_;
  std::optional<ActiveSet> tried_;
  int exact_attempts_ = 0;
  std::size_t passes_ = 0;
};

OptimumSearch::OptimumSearch(Program program, double eps)
    : program_(std::move(program)),
      eps_(eps),
      presolve_(program_),
      usual_(program_),
      balance_(presolve_.reduced()),
      structure_(kkt_structure(presolve_.reduced())) {}

void OptimumSearch::run(Precision precision, bool wants_exact) {
  const Plan& plan = plans.at(static_cast<std::size_t>(precision));
  if (structure_.work + 20 * static_cast<double>(structure_.values) > plan.max_work) return;
  if (precision == Precision::plain) Run<double>(*this, plan, wants_exact)();
  if (precision == Precision::doubled) Run<DoubleDouble>(*this, plan, wants_exact)();
  if (precision == Precision::wide) Run<BigFloat>(*this, plan, wants_exact)();
}

}  // namespace hlcp::detail
