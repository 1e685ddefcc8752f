#include "proofs_check/tighten/worst_step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t table_steps = 2048;

std::vector<std::array<std::size_t, 3>> group_sizes(std::size_t n) {
  if (n < 3) return {{1, n - 1, 0}};
  std::vector<std::array<std::size_t, 3>> all;
  for (const std::size_t first : std::set<std::size_t>{1, 2, n / 2}) {
    if (first + 1 < n) all.push_back({first, 1, n - 1 - first});
  }
  return all;
}

}  // namespace

// The radius stays under tau by more than the rounding of a witness.
WorstStepSearch::WorstStepSearch(Landscape& landscape, double tau)
    : landscape_(landscape), radius_(tau * (1 - 1e-9) - 1e-10) {
  for (std::size_t i = 0; i <= table_steps; ++i)
    table_.push_back(landscape.t_for(radius_ * (2 * static_cast<double>(i) / table_steps - 1)));
}

double WorstStepSearch::delta_next(const State& state, double theta) {
  double sum = 0;
  for (const auto& [count, t, b] : state)
    sum += static_cast<double>(count) * sqr(landscape_.r(landscape_.next_t(t, b * b, theta)));
  return std::isnan(sum) ? infinity : std::sqrt(sum);
}

void WorstStepSearch::fill(State& state, const Counts& counts, const Shares& shares, bool precise) {
  double r_norm = 0;
  double b_norm = 0;
  for (std::size_t g = 0; g < counts.size() && counts.at(g) > 0; ++g) {
    r_norm += sqr(shares.at(g));
    b_norm += sqr(shares.at(g + 3));
  }
  state.clear();
  double delta2 = 0;
  for (std::size_t g = 0; g < counts.size() && counts.at(g) > 0; ++g) {
    const auto count = static_cast<double>(counts.at(g));
    const double share = shares.at(g) / std::sqrt(count * std::max(1.0, r_norm));
    const double place = std::clamp((share + 1) / 2 * table_steps, 0.0, table_steps - 1e-9);
    const auto cell = static_cast<std::size_t>(place);
    const double t = precise ? landscape_.t_for(share * radius_)
                             : std::lerp(table_[cell], table_[cell + 1], place - static_cast<double>(cell));
    state.push_back({counts.at(g), t, std::abs(shares.at(g + 3)) / std::sqrt(count * std::max(1.0, b_norm))});
    delta2 += count * sqr(landscape_.r(t));
  }
  for (Group& group : state) group.b *= std::sqrt(delta2);
}

WorstStepSearch::Shares WorstStepSearch::climb(const Counts& counts, Shares shares, double theta,
                                               double finest) {
  State state;
  const auto value = [&](const Shares& trial) {
    fill(state, counts, trial, false);
    return delta_next(state, theta);
  };
  double best = value(shares);
  for (double step = 0.5; step > finest && best < infinity;) {
    const double before = best;
    for (std::size_t move = 0; move < 2 * shares.size(); ++move) {
      Shares trial = shares;
      trial.at(move / 2) = std::clamp(trial.at(move / 2) + (move % 2 == 0 ? step : -step), -2.0, 2.0);
      if (const double found = value(trial); found > best) std::tie(best, shares) = std::pair(found, trial);
    }
    if (best < before * (1 + 1e-4 * step)) step /= 2;
  }
  return shares;
}

// For some directions |r| is small again far from t = 1, where no climb would get.
void WorstStepSearch::scan_domain(std::size_t n, double theta, WorstStep& worst) {
  for (int exponent = -240; exponent <= 240; ++exponent) {
    const double t = std::pow(10.0, exponent / 40.0);
    const double r = landscape_.r(t);
    if (!(std::abs(r) <= radius_)) continue;
    State state{{1, t, 0}};
    double delta = std::abs(r);
    if (n > 1) {
      state.push_back({1, landscape_.t_for(-std::sqrt(sqr(radius_) - sqr(r))), 0});
      delta = std::hypot(r, landscape_.r(state.back().t));
    }
    if (n > 2) state.push_back({n - 2, 1, 0});
    for (const double b : {0.0, delta}) {
      state.front().b = b;
      if (const double found = delta_next(state, theta); found > worst.delta_next) worst = {state, found};
    }
  }
}

WorstStep WorstStepSearch::operator()(std::size_t n, double theta) {
  WorstStep worst;
  State state;
  const auto consider = [&](const Counts& counts, const Shares& shares) {
    fill(state, counts, shares, true);
    const double found = delta_next(state, theta);
    const bool better = found > worst.delta_next;
    if (better) worst = {state, found};
    return better;
  };
  Counts best_counts{};
  Shares best_shares{};
  for (const Counts& counts : group_sizes(n)) {
    for (std::size_t start = 0; start < 24; ++start) {
      Shares shares{};
      shares.at(start % 3) = start % 2 == 0 ? 1 : -1;
      if (start < 18) shares.at(3 + start / 6) = 1;
      shares = climb(counts, shares, theta, 1e-2);
      if (consider(counts, shares)) std::tie(best_counts, best_shares) = std::pair(counts, shares);
    }
  }
  consider(best_counts, climb(best_counts, best_shares, theta, 1e-6));
  scan_domain(n, theta, worst);
  return worst;
}

}  // namespace hlcp::detail
