#include "core/program/accuracy.hpp"

#include "core/linear/relative_residual.hpp"

namespace hlcp::detail {
namespace {

/// An objective counts as 0 below the first share of the terms that make it up, and the second of its usual
/// size.
constexpr double vanishing_objective = 1e-20;
constexpr double small_objective = 1e-8;
/// A reduced cost is multiplied by the length of an edge, which nothing limits. So it may be off only by what
/// rounding explains, and its cost counts for this much.
constexpr double share_of_cost = 1e-4;

/// Large entries elsewhere raise a usual size, and must not loosen the test by that.
double at_most_1(double usual) { return std::min(usual, 1.0); }

template <Working T>
int sign_of(const T& value) {
  return value > T() ? 1 : (value < T() ? -1 : 0);
}

}  // namespace

template <Working T>
class Accuracy<T>::Tally {
 public:
  explicit Tally(double eps) : eps_(eps) {}

  void add_row(const RoundedBounds<T>& bounds, const CarefulSum<T>& activity, const T& y, double usual) {
    for (const int side : {1, -1}) {
      if (!bounds.end(side)) continue;
      CarefulSum<T> slack = activity;
      if (*bounds.end(side) != T()) slack.add_product(*bounds.end(side), T(-1));
      const double room = side * approximate(slack.value());
      add_residual(std::max(slack.doubt() - room, 0.0), {size_of(*bounds.end(side)), slack.terms(), usual});
      if (sign_of(y) == side) add_to_gap(size_of(y), std::abs(room) + slack.doubt(), slack.terms());
    }
  }

  /// A reduced cost either presses on a bound, and then adds to the gap, or is a residual.
  void add_column(const RoundedBounds<T>& bounds, const T& x, const T& cost, const CarefulSum<T>& z,
                  double usual) {
    const EquationSizes sizes{share_of_cost * size_of(cost), z.terms(), usual};
    const double size = size_of(z.value()) + z.doubt();
    const auto& end = bounds.end(sign_of(z.value()));
    const double distance = end ? size_of(x - *end) : infinity;
    const bool has_sign = size > 2 * z.doubt();
    const bool is_residual =
        relative_residual(size, sizes, eps_) <= eps_ ? !has_sign || distance > size_of(x) : !end;
    if (is_residual) add_residual(size, sizes);
    add_to_gap(size, is_residual ? size_of(x) : distance, 0);
  }

  void finish(const CarefulSum<T>& objective, double usual, Assessment& result) const {
    const double gap = gap_ + objective.doubt();
    result.objective = approximate(objective.value());
    result.residual = residual_;
    result.gap = gap == 0 ? 0
                          : gap / std::max(std::abs(result.objective),
                                           std::min(vanishing_objective * (terms_ + objective.terms()),
                                                    small_objective * usual));
    if (std::isnan(result.gap)) result.gap = infinity;
    result.within_noise = within_noise_;
  }

 private:
  void add_residual(double size, const EquationSizes& sizes) {
    residual_ = std::max(residual_, relative_residual(size, sizes, eps_));
    within_noise_ = within_noise_ && is_noise(size, sizes.terms);
  }

  void add_to_gap(double multiplier, double distance, double terms) {
    if (multiplier != 0 && distance != 0) gap_ += std::max(multiplier * distance, least_size);
    terms_ += multiplier * terms;
  }

  double eps_;
  double residual_ = 0;
  double gap_ = 0;
  double terms_ = 0;
  bool within_noise_ = true;
};

template <Working T>
Accuracy<T>::Accuracy(const Program& program, const Balance& usual, double eps)
    : program_(program), usual_(usual), constant_(rounded_to<T>(program.constant)), eps_(eps) {}

template <Working T>
Assessment Accuracy<T>::operator()(PrimalDual<T> point) const {
  std::vector<T>& x = point.x;
  std::vector<T>& y = point.y;
  const std::size_t n = program_.n;
  const auto finite = [](const T& value) { return std::isfinite(approximate(value)); };
  if (!std::ranges::all_of(x, finite) || !std::ranges::all_of(y, finite)) return {};
  std::vector<CarefulSum<T>> activities(y.size());
  std::vector<CarefulSum<T>> z(n);
  CarefulSum<T> objective;
  objective.add(constant_);
  for (std::size_t j = 0; j < n; ++j) {
    x[j] = program_.bounds[j].nearest_to(x[j]);
    if (program_.cost[j] == T()) continue;
    z[j].add_product(program_.cost[j], T(1));
    objective.add_product(program_.cost[j], x[j]);
  }
  for (std::size_t i = 0; i < y.size(); ++i) {
    if (!program_.bounds[n + i].end(sign_of(y[i]))) y[i] = T();
  }
  program_.A.for_each([&](std::size_t i, std::size_t j, const T& value) {
    activities[i].add_product(value, x[j]);
    z[j].add_product(value, -y[i]);
  });
  program_.Q.for_each([&](std::size_t i, std::size_t j, const T& value) {
    z[i].add_product(value, x[j]);
    if (x[j] != T()) objective.add_product(T(0.5) * value * x[j], x[i]);
  });

  Assessment result;
  Tally tally(eps_);
  for (std::size_t i = 0; i < y.size(); ++i)
    tally.add_row(program_.bounds[n + i], activities[i], y[i], at_most_1(usual_.units[n + i]));
  for (std::size_t j = 0; j < n; ++j) {
    tally.add_column(program_.bounds[j], x[j], program_.cost[j], z[j],
                     at_most_1(usual_.objective / usual_.units[j]));
    result.x.push_back(approximate(x[j]));
    result.reduced_costs.push_back(size_of(z[j].value()) > z[j].doubt() ? approximate(z[j].value()) : 0);
  }
  tally.finish(objective, at_most_1(usual_.objective), result);
  return result;
}

template class Accuracy<double>;
template class Accuracy<DoubleDouble>;
template class Accuracy<BigFloat>;

}  // namespace hlcp::detail
