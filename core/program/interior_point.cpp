#include "core/program/interior_point.hpp"

namespace hlcp::detail {
namespace {

constexpr int refinements_of_a_step = 3;
/// A bound that is this many times further away than the start is large plays no part in placing the start.
constexpr double distant = 1e3;
/// Nor does a column with such a cost, in a start that is not meant to be far out.
constexpr double penalty = 1e7;
/// The share of the way to the boundary that a step goes, at first and at most.
constexpr double least_share = 0.99;
constexpr double greatest_share = 0.9999;
/// A correction aims this much further than the step can go, and pulls products to within this factor of
/// their target.
constexpr double aspiration = 0.2;
constexpr double spread = 10;

}  // namespace

template <Working T>
InteriorPoint<T>::InteriorPoint(const RoundedProgram<T>& program, const LdlStructure& structure,
                                const InteriorPointSettings& settings)
    : program_(program),
      settings_(settings),
      system_(program, structure, settings.regularization),
      corrections_(structure.work > 20 * static_cast<double>(structure.values) ? 3 : 1),
      values_(program.bounds.size()),
      y_(program.m),
      dual_residuals_(values_.size()),
      row_residuals_(program.m) {
  for (std::size_t k = 0; k < values_.size(); ++k) {
    for (const int side : {1, -1}) {
      if (program.bounds[k].end(side) && !is_equation(k)) pairs_.push_back({k, side});
    }
  }
  start();
}

template <Working T>
T InteriorPoint<T>::distance(const Pair& pair) const {
  const T difference = values_[pair.index] - *program_.bounds[pair.index].end(pair.side);
  return pair.side > 0 ? difference : -difference;
}

template <Working T>
bool InteriorPoint<T>::is_penalty(std::size_t k) const {
  return settings_.reach == 0 && k < program_.n && size_of(program_.cost[k]) > penalty &&
         program_.bounds[k].end(program_.cost[k] > T() ? 1 : -1) == T();
}

// Two least-squares problems: values near 0, or their nearest bounds, that meet the equations; and small
// reduced costs.
template <Working T>
void InteriorPoint<T>::start() {
  const std::size_t n = program_.n;
  std::vector<T> weights(values_.size());
  for (std::size_t k = 0; k < values_.size(); ++k) {
    values_[k] = program_.bounds[k].nearest_to(T());
    weights[k] = is_penalty(k) ? program_.cost[k] * program_.cost[k] : T(is_equation(k) ? 0 : 1);
  }
  std::vector<T> primal = values_;
  std::vector<T> dual(values_.size());
  if (system_.factor(weights)) {
    system_.solve(primal);
    program_.set_reduced_costs(primal.data(), y_, dual);
    system_.solve(dual);
  }
  std::copy_n(primal.begin(), n, values_.begin());
  for (std::size_t i = 0; i < y_.size(); ++i) {
    if (!is_equation(n + i)) values_[n + i] = program_.A.row_times(i, values_.data());
    y_[i] = dual[n + i];
  }
  program_.set_reduced_costs(values_.data(), y_, dual);
  place_pairs(dual);
}

// Mehrotra's shifts make all slacks and multipliers positive, and of like size.
template <Working T>
void InteriorPoint<T>::place_pairs(const std::vector<T>& pressures) {
  double slack_shift = std::max(settings_.reach, 1e-2);
  double multiplier_shift = slack_shift;
  double size = slack_shift;
  for (const T& value : values_) size = std::max(size, size_of(value));
  const auto is_near = [&](const Pair& pair) {
    return approximate(distance(pair)) <= distant * size && !is_penalty(pair.index);
  };
  std::vector<int> near_bounds(values_.size());
  for (const Pair& pair : pairs_) near_bounds[pair.index] += is_near(pair) ? 1 : 0;
  for (Pair& pair : pairs_) {
    const double pressure = pair.side * approximate(pressures[pair.index]);
    pair.multiplier = T(near_bounds[pair.index] == 2 ? std::max(pressure, 0.0) : pressure);
    slack_shift = std::max(slack_shift, -1.5 * approximate(distance(pair)));
    if (is_near(pair)) multiplier_shift = std::max(multiplier_shift, -1.5 * approximate(pair.multiplier));
  }
  double slacks = slack_shift;
  double multipliers = multiplier_shift;
  double products = slacks * multipliers;
  for (const Pair& pair : pairs_) {
    if (!is_near(pair)) continue;
    const double slack = approximate(distance(pair)) + slack_shift;
    const double multiplier = approximate(pair.multiplier) + multiplier_shift;
    slacks += slack;
    multipliers += multiplier;
    products += slack * multiplier;
  }
  slack_shift += products / multipliers / 2;
  multiplier_shift += products / slacks / 2;
  const T product(slack_shift * multiplier_shift);
  for (Pair& pair : pairs_) {
    if (is_penalty(pair.index) && pair.multiplier > T(multiplier_shift)) {
      pair.slack = product / pair.multiplier;
      continue;
    }
    pair.slack = distance(pair) + T(slack_shift);
    pair.multiplier = is_near(pair) ? pair.multiplier + T(multiplier_shift) : product / pair.slack;
  }
}

template <Working T>
void InteriorPoint<T>::set_residuals() {
  const std::size_t n = program_.n;
  const T shrinkage(settings_.shrinkage);
  program_.set_reduced_costs(values_.data(), y_, dual_residuals_);
  for (std::size_t j = 0; j < n; ++j) dual_residuals_[j] = dual_residuals_[j] + shrinkage * values_[j];
  for (std::size_t i = 0; i < y_.size(); ++i) {
    dual_residuals_[n + i] = y_[i];
    row_residuals_[i] = program_.A.row_times(i, values_.data()) - values_[n + i] + shrinkage * y_[i];
  }
  weights_.assign(values_.size(), T());
  mu_ = 0;
  for (Pair& pair : pairs_) {
    const std::size_t k = pair.index;
    dual_residuals_[k] = dual_residuals_[k] - T(pair.side) * pair.multiplier;
    weights_[k] = weights_[k] + pair.multiplier / pair.slack;
    // A slack keeps its own digits where the value has none left for it.
    pair.excess = distance(pair) - pair.slack;
    if (size_of(pair.excess) <= 4 * roundoff_of<T> * (size_of(values_[k]) + size_of(pair.slack)))
      pair.excess = T();
    mu_ += approximate(pair.slack * pair.multiplier) / static_cast<double>(pairs_.size());
  }
}

template <Working T>
std::vector<T> InteriorPoint<T>::pushes(const std::vector<T>& changes) const {
  std::vector<T> push(values_.size());
  for (std::size_t k = 0; k < push.size(); ++k) push[k] = -dual_residuals_[k];
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const auto& [k, side, slack, multiplier, excess] = pairs_[p];
    push[k] = push[k] + T(side) * (changes[p] - multiplier * excess) / slack;
  }
  return push;
}

template <Working T>
std::vector<T> InteriorPoint<T>::right_side(std::vector<T> push) const {
  for (std::size_t k = program_.n; k < push.size(); ++k)
    push[k] = (is_equation(k) ? T() : push[k] / weights_[k]) - row_residuals_[k - program_.n];
  return push;
}

template <Working T>
typename InteriorPoint<T>::Direction InteriorPoint<T>::direction(const std::vector<T>& changes,
                                                                 int refinements) {
  const std::size_t n = program_.n;
  const std::vector<T> push = pushes(changes);
  Direction step{right_side(push), std::vector<T>(y_.size()), std::vector<T>(pairs_.size()),
                 std::vector<T>(pairs_.size())};
  system_.solve(step.values, refinements);
  for (std::size_t k = n; k < push.size(); ++k) {
    const T& dy = step.y[k - n] = -step.values[k];
    // Of the two equations for a row's value, this is the one that does not magnify errors.
    if (is_equation(k)) {
      step.values[k] = T();
    } else if (weights_[k] > T(1.0)) {
      step.values[k] = (push[k] - dy) / weights_[k];
    } else {
      step.values[k] = program_.A.row_times(k - n, step.values.data()) + row_residuals_[k - n];
    }
  }
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const auto& [k, side, slack, multiplier, excess] = pairs_[p];
    step.slacks[p] = T(side) * step.values[k] + excess;
    step.multipliers[p] = (changes[p] - multiplier * step.slacks[p]) / slack;
  }
  return step;
}

template <Working T>
typename InteriorPoint<T>::Lengths InteriorPoint<T>::longest(const Direction& direction) const {
  double primal = 0.5;
  double dual = 0.5;
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    primal = std::max(primal, -approximate(direction.slacks[p]) / approximate(pairs_[p].slack));
    dual = std::max(dual, -approximate(direction.multipliers[p]) / approximate(pairs_[p].multiplier));
  }
  // Q ties the dual residual to x, so it falls only if both go equally far.
  if (!program_.Q.value.empty()) primal = dual = std::max(primal, dual);
  return {1 / primal, 1 / dual};
}

template <Working T>
T InteriorPoint<T>::product_after(const Direction& direction, const Lengths& lengths, std::size_t p) const {
  return (pairs_[p].slack + T(std::min(lengths.primal, 1.0)) * direction.slacks[p]) *
         (pairs_[p].multiplier + T(std::min(lengths.dual, 1.0)) * direction.multipliers[p]);
}

template <Working T>
bool InteriorPoint<T>::predict() {
  set_residuals();
  std::vector<T> weights = weights_;
  for (std::size_t k = program_.n; k < weights.size(); ++k)
    weights[k] = is_equation(k) ? T() : T(1.0) / weights[k];
  std::vector<T> changes(pairs_.size());
  std::ranges::transform(pairs_, changes.begin(),
                         [](const Pair& pair) { return -(pair.slack * pair.multiplier); });
  if (!std::isfinite(mu_) ||
      !(settings_.shrinkage > 0 ? system_.factor(weights)
                                : system_.factor_for(weights, right_side(pushes(changes))))) {
    return false;
  }
  predictor_ = direction(changes, 0);
  return true;
}

template <Working T>
void InteriorPoint<T>::lengthen(Direction& step, std::vector<T> changes, double target) {
  for (int round = 0; round < corrections_; ++round) {
    const Lengths now = longest(step);
    if (std::min(now.primal, now.dual) > 0.9) return;
    for (std::size_t p = 0; p < pairs_.size(); ++p) {
      const double product =
          approximate(product_after(step, {now.primal + aspiration, now.dual + aspiration}, p));
      changes[p] = changes[p] + T(std::max(std::clamp(product, target / spread, target * spread) - product,
                                           -target * spread));
    }
    Direction trial = direction(changes, settings_.shrinkage > 0 ? 0 : refinements_of_a_step);
    const Lengths then = longest(trial);
    if (std::min(then.primal, 1.0) * std::min(then.dual, 1.0) <
        1.02 * std::min(now.primal, 1.0) * std::min(now.dual, 1.0))
      return;
    step = std::move(trial);
  }
}

template <Working T>
void InteriorPoint<T>::correct() {
  const Lengths reached = longest(predictor_);
  double mean = 0;
  for (std::size_t p = 0; p < pairs_.size(); ++p)
    mean += approximate(product_after(predictor_, reached, p)) / static_cast<double>(pairs_.size());
  const double shrink = pairs_.empty() ? 0 : std::clamp(std::pow(mean / mu_, 3), 1e-8, 0.9);
  // The second-order term of a prediction that cannot be followed would mislead.
  const T trust(std::min(1.0, 10 * std::min(reached.primal, reached.dual)));
  std::vector<T> changes(pairs_.size());
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    changes[p] = T(shrink * mu_) - pairs_[p].slack * pairs_[p].multiplier -
                 trust * predictor_.slacks[p] * predictor_.multipliers[p];
  }
  Direction step = direction(changes, settings_.shrinkage > 0 ? 0 : refinements_of_a_step);
  lengthen(step, std::move(changes), shrink * mu_);
  const double share = std::clamp(1 - shrink, least_share, greatest_share);
  const Lengths lengths = longest(step);
  move(step, {std::min(1.0, share * lengths.primal), std::min(1.0, share * lengths.dual)});
}

template <Working T>
void InteriorPoint<T>::move(const Direction& step, const Lengths& lengths) {
  const T primal(lengths.primal);
  const T dual(lengths.dual);
  for (std::size_t k = 0; k < values_.size(); ++k) values_[k] = values_[k] + primal * step.values[k];
  for (std::size_t i = 0; i < y_.size(); ++i) y_[i] = y_[i] + dual * step.y[i];
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    pairs_[p].slack = pairs_[p].slack + primal * step.slacks[p];
    pairs_[p].multiplier = pairs_[p].multiplier + dual * step.multipliers[p];
  }
  remaining_ = {remaining_.primal * (1 - lengths.primal), remaining_.dual * (1 - lengths.dual)};
}

template <Working T>
PrimalDual<T> InteriorPoint<T>::point() const {
  return {{values_.begin(), values_.begin() + static_cast<std::ptrdiff_t>(program_.n)}, y_};
}

template <Working T>
ActiveSet InteriorPoint<T>::active_set() const {
  ActiveSet active(values_.size());
  for (std::size_t k = 0; k < active.size(); ++k) active[k] = is_equation(k) ? 1 : 0;
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const auto& [k, side, slack, multiplier, excess] = pairs_[p];
    // The two relative changes add up to -1. If both bounds seem active, the one before this is the lower.
    if (approximate(predictor_.slacks[p]) / approximate(slack) < -0.5 &&
        (active[k] == 0 || multiplier > pairs_[p - 1].multiplier))
      active[k] = static_cast<signed char>(side);
  }
  return active;
}

template <Working T>
double InteriorPoint<T>::relative_gap() const {
  double terms = 0;
  for (std::size_t j = 0; j < program_.n; ++j)
    terms +=
        (size_of(program_.cost[j]) + size_of(program_.Q.row_times(j, values_.data()))) * size_of(values_[j]);
  return mu_ == 0 ? 0 : mu_ * static_cast<double>(pairs_.size()) / terms;
}

template class InteriorPoint<double>;
template class InteriorPoint<DoubleDouble>;
template class InteriorPoint<BigFloat>;

}  // namespace hlcp::detail
