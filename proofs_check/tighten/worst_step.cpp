#include "proofs_check/tighten/worst_step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t table_steps = 2048;
constexpr int pins_a_side = 6;

}  // namespace

// The radius stays under the true one by more than the rounding of a witness.
WorstStepSearch::WorstStepSearch(Landscape& landscape, double level)
    : landscape_(landscape), radius_(std::sqrt(level) * (1 - 1e-9) - 1e-10) {}

void WorstStepSearch::tabulate() {
  for (std::size_t i = 0; i <= table_steps; ++i)
    table_.push_back(landscape_.t_for(radius_ * (2 * static_cast<double>(i) / table_steps - 1)));
  for (const bool upper : {false, true}) {
    const double near = upper ? table_.front() : table_.back();
    const double edge = std::clamp(landscape_.edge(radius_, upper).first, 1e-6, 1e6);
    if (std::abs(landscape_.root(near)) > radius_ * (1 - 1e-6) && std::abs(edge / near - 1) < 1e-6) continue;
    for (int k = 0; k <= pins_a_side; ++k) {
      // Just inside, so that rounding leaves it in the domain.
      const double t = std::pow(near * std::pow(edge / near, k / double{pins_a_side}), 1 - 1e-9);
      if (std::abs(landscape_.root(t)) <= radius_ && (pins_.empty() || std::abs(t / pins_.back() - 1) > 1e-6))
        pins_.push_back(t);
    }
  }
  // The table's ends may be those of the domain.
  for (double& t : table_) t = std::pow(t, 1 - 1e-10);
}

// Moving all t towards 1 in proportion keeps their mean.
void WorstStepSearch::keep_mean(State& state, bool precise) {
  const double wanted = landscape_.size_of(state);
  landscape_.centre_mean(state);
  for (int round = 0; round < (precise ? 200 : 4); ++round) {
    const double size = landscape_.size_of(state);
    if (size <= wanted && (round >= 12 || size >= wanted * (1 - 1e-9) || size < 1e-12 * wanted)) return;
    const double factor =
        std::isnan(size) ? 0.9 : std::sqrt(wanted / size) * (1 - 1e-12 * std::pow(1.2, round));
    for (Group& group : state) group.t = 1 + factor * (group.t - 1);
  }
}

void WorstStepSearch::fill(State& state, const Layout& layout, const Shares& shares, bool precise) {
  const auto& counts = layout.counts;
  const auto group_count = static_cast<std::size_t>(std::ranges::find(counts, 0) - counts.begin());
  double r_norm = 0;
  double b_norm = 0;
  for (std::size_t g = 0; g < group_count; ++g) {
    if (g > 0 || !layout.pin) r_norm += sqr(shares.at(g));
    b_norm += sqr(shares.at(g + 3));
  }
  const double left =
      layout.pin ? 1 - static_cast<double>(counts[0]) * sqr(landscape_.root(*layout.pin) / radius_) : 1;
  state.clear();
  for (std::size_t g = 0; g < group_count; ++g) {
    const auto count = static_cast<double>(counts.at(g));
    const double share = shares.at(g) * std::sqrt(left / (count * std::max(1.0, r_norm)));
    const double place = std::clamp((share + 1) / 2 * table_steps, 0.0, table_steps - 1e-9);
    const auto cell = static_cast<std::size_t>(place);
    double t = std::lerp(table_[cell], table_[cell + 1], place - static_cast<double>(cell));
    if (precise) t = std::clamp(landscape_.t_for(share * radius_), table_.back(), table_.front());
    state.push_back(
        {counts.at(g), g == 0 ? layout.pin.value_or(t) : t, std::abs(shares.at(g + 3)) / std::sqrt(count)});
  }
  if (landscape_.algorithm().follows_mean(landscape_.stage())) keep_mean(state, precise);
  landscape_.complete(state, std::min(1.0, std::sqrt(b_norm)));
}

WorstStepSearch::Shares WorstStepSearch::climb(const Layout& layout, Shares shares, double finest) {
  State state;
  const bool may_stray = landscape_.algorithm().follows_mean(landscape_.stage());
  const auto value = [&](const Shares& trial) {
    fill(state, layout, trial, false);
    return may_stray && std::isnan(landscape_.size_of(state)) ? -1 : landscape_.size_after(state);
  };
  double best = value(shares);
  for (double step = 0.5; step > finest && best < infinity;) {
    const double before = best;
    for (std::size_t move = 0; move < 2 * shares.size(); ++move) {
      Shares trial = shares;
      trial.at(move / 2) = std::clamp(trial.at(move / 2) + (move % 2 == 0 ? step : -step), -2.0, 2.0);
      if (const double found = value(trial); found > best) std::tie(best, shares) = std::pair(found, trial);
    }
    if (!(best - before > 2e-4 * step * std::abs(before))) step /= 2;
  }
  return shares;
}

std::vector<WorstStepSearch::Layout> WorstStepSearch::layouts(std::size_t n) {
  std::vector<Layout> all;
  if (n < 3) all.push_back({{1, n - 1, 0}});
  for (const std::size_t first : std::set<std::size_t>{1, 2, n / 2}) {
    if (n >= 3 && first + 1 < n) all.push_back({{first, 1, n - 1 - first}});
  }
  for (std::size_t i = 0, free = all.size(); i < free; ++i) {
    for (const double pin : pins_) {
      if (static_cast<double>(all[i].counts[0]) * sqr(landscape_.root(pin)) <= sqr(radius_))
        all.push_back({all[i].counts, pin});
    }
  }
  return all;
}

WorstStep WorstStepSearch::operator()(std::size_t n, double theta) {
  landscape_.set_parameters(static_cast<double>(n), theta);
  if (table_.empty()) tabulate();
  WorstStep worst;
  State state;
  const auto consider = [&](const Layout& layout, const Shares& shares) {
    fill(state, layout, shares, true);
    const double found =
        landscape_.size_of(state) <= sqr(radius_) * (1 + 1e-12) ? landscape_.size_after(state) : -1;
    const bool better = found > worst.size;
    if (better) worst = {state, found};
    return better;
  };
  Layout best_layout{};
  Shares best_shares{};
  for (const Layout& layout : layouts(n)) {
    for (std::size_t start = 0; start < 24 && worst.size < infinity; ++start) {
      if (layout.pin && start % 3 != 2) continue;
      Shares shares{};
      shares.at(start % 3) = start % 2 == 0 ? 1 : -1;
      if (start < 18) shares.at(3 + start / 6) = 1;
      shares = climb(layout, shares, 1e-2);
      if (consider(layout, shares)) std::tie(best_layout, best_shares) = std::pair(layout, shares);
    }
  }
  if (!worst.state.empty()) consider(best_layout, climb(best_layout, best_shares, 1e-6));
  return worst;
}

}  // namespace hlcp::detail
