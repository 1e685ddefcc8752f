#include "proofs_check/tighten/multipliers.hpp"

#include "proofs_check/prove/support/small_program.hpp"

namespace hlcp::detail {
namespace {

using Doubles = std::vector<double>;

constexpr int t_points = 32;
constexpr int b_points = 16;
/// Among equally good multipliers the small ones win, which the intervals find easier.
constexpr double least_cost = 1e-6;

/// The spread-out steps of a large n lie within a few theta of t = 1, b = 0 and eta = 0, so each grid is
/// finer there.
Doubles grid_of_t(const Interval& window, double theta) {
  Doubles all{1};
  for (const double end : {window.lower(), window.upper()}) {
    for (int i = 1; i <= t_points; ++i) all.push_back(std::pow(end, std::pow(i / double{t_points}, 1.5)));
    for (const double share : {0.5, 1.0, 2.0}) {
      if (share * theta < std::abs(end - 1) / 8) all.push_back(1 + std::copysign(share * theta, end - 1));
    }
  }
  return all;
}

Doubles grid_of_eta(const Interval& range, double theta) {
  Doubles all{0};
  for (const double end : {range.lower(), range.upper()}) {
    if (end != 0) all.push_back(end);
    if (theta < std::abs(end) / 2) all.push_back(std::copysign(theta, end));
  }
  return all;
}

Doubles grid_of_theta(const Interval& range) {
  if (range.lower() == range.upper()) return {range.lower()};
  return {std::max(range.lower(), range.upper() / 1000), approximate(range), range.upper()};
}

}  // namespace

Relaxation::Relaxation(const Inequality& inequality, const Expr& weight, const Condition& conditions)
    : inequality_(inequality),
      variables_(variables_of({inequality.target, weight})),
      target_(evaluator_.add(inequality.target)),
      weight_(evaluator_.add(weight)) {
  for (const Term& term : inequality.terms) {
    std::vector<Slot>& slots = terms_.emplace_back(term.formulas.size());
    std::ranges::transform(term.formulas, slots.begin(), [this](const Expr& e) { return evaluator_.add(e); });
    totals_.push_back(evaluator_.add(term.total));
  }
  for (const Comparison& part : conditions) conditions_.push_back(evaluator_.add(part.right - part.left));
}

void Relaxation::load(const Region& region, const std::vector<Sample>& extra) {
  std::array<Doubles, 4> columns;
  const auto add = [&](std::span<const double> sample) {
    for (std::size_t i = 0; i < columns.size(); ++i) columns.at(i).push_back(sample[i]);
  };
  for (const Sample& sample : extra) add(sample);
  const int shares = variables_.contains("share") ? b_points : 0;
  for (const double theta : grid_of_theta(region.box[1].range)) {
    const Doubles etas = variables_.contains("eta") ? grid_of_eta(region.box[3].range, theta) : Doubles{0};
    for (const double t : grid_of_t(region.box[0].range, theta)) {
      for (int j = 0; j <= shares; ++j) {
        for (const double eta : etas) add(std::array{t, theta, sqr(j / double{b_points}), eta});
      }
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i)
    evaluator_.input(evaluator_.add(region.box[i].variable)) = std::move(columns.at(i));
  for (const auto& [variable, value] : region.values)
    evaluator_.set(evaluator_.add(variable), evaluate<double>(value));
}

std::optional<Multipliers> Relaxation::solve(const Region& region, double margin,
                                             const std::vector<Sample>& extra) {
  load(region, extra);
  for (const Slot condition : conditions_) {
    if (!std::ranges::all_of(evaluator_(condition), [](double room) { return room > 0; }))
      return std::nullopt;
  }
  const Doubles& target = evaluator_(target_);
  if (!all_defined(target)) return std::nullopt;
  // A multiplier of either sign is the difference of two columns.
  std::vector<std::pair<std::size_t, double>> columns;
  SmallProgram program;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !inequality_.terms[k].any_sign) continue;
      columns.emplace_back(k, sign);
      program.cost.push_back(evaluator_.scalar(totals_[k]));
    }
  }
  const double smallest = least_cost * std::min(program.cost[0], program.cost[1]);
  for (double& cost : program.cost) cost += smallest;

  const Doubles& weights = evaluator_(weight_);
  const auto entry = [](const Doubles& values, std::size_t i) { return values[values.size() == 1 ? 0 : i]; };
  std::vector<const Doubles*> values(columns.size());
  for (std::size_t variant = 0; variant < inequality_.variants(); ++variant) {
    std::ranges::transform(columns, values.begin(), [&](const auto& column) {
      const std::vector<Slot>& slots = terms_[column.first];
      return &evaluator_(slots[std::min(variant, slots.size() - 1)]);
    });
    for (std::size_t i = 0; i < std::max(target.size(), weights.size()); ++i) {
      const double weight = entry(weights, i);
      if (!(weight > 1e-12)) continue;
      for (std::size_t j = 0; j < columns.size(); ++j)
        program.rows.push_back(columns[j].second * entry(*values[j], i) / weight);
      program.rows.push_back(entry(target, i) / weight + margin);
    }
  }
  if (is_ordered_) program.rows.insert(program.rows.end(), {0, 1, -1, 1e-6});

  const auto x = program.solve();
  if (!x) return std::nullopt;
  Doubles sums(terms_.size());
  for (std::size_t j = 0; j < columns.size(); ++j)
    sums[columns[j].first] += columns[j].second * std::max(0.0, (*x)[j]);
  Multipliers found{{}, 0};
  for (std::size_t k = 0; k < sums.size(); ++k) {
    found.values.push_back(round_to_digits(std::abs(sums[k]) < 1e-12 ? 0 : sums[k], 7));
    found.bound += nearest_double(found.values.back()) * evaluator_.scalar(totals_[k]);
  }
  return found;
}

}  // namespace hlcp::detail
