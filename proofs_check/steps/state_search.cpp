#include "proofs_check/steps/state_search.hpp"

#include <fmt/core.h>

#include <random>

namespace hlcp::detail {
namespace {

constexpr std::size_t groups = 3;
constexpr std::size_t population = 32;
constexpr int generations = 120;
constexpr double plain_violation = -1e-3;

/// The places in a genome, whose members lie in [-1, 1]. Those from `level` on are one for each group.
enum Gene : std::size_t {
  order,
  reach,
  b_length,
  theta_size,
  x_scale,
  y_scale,
  level,
  b_share = level + groups,
  members = b_share + groups,
  genes = members + groups - 1
};

using Genome = std::array<double, genes>;

/// From `low` at -1 to `high` at 1, evenly in the logarithm.
double spread(double gene, double low, double high) { return low * std::pow(high / low, (gene + 1) / 2); }

/// Differential evolution. A step that meets the assumptions beats one that does not.
class Evolution {
 public:
  Evolution(StepSurvey& survey, Orders orders, bool away_from_centre)
      : survey_(survey), orders_(orders), away_from_centre_(away_from_centre) {}

  void run(std::uint64_t seed, Deadline deadline) {
    random_.seed(seed);
    std::vector<Member> all(population);
    for (Member& member : all) {
      std::ranges::generate(member.genome, [this] { return 2 * uniform() - 1; });
      member.rank = rank(member.genome);
    }
    for (int generation = 0; generation < generations && !is_past(deadline); ++generation) {
      std::ranges::stable_sort(all, {}, &Member::rank);
      for (Member& member : all) {
        const Genome child = bred(member.genome, all);
        if (const Rank found = rank(child); found <= member.rank) member = {child, found};
      }
    }
  }

  SearchedStates result() {
    SearchedStates found;
    if (worst_) found.breaking = described(trial_of(worst_->genome));
    if (closest_) found.closest = described(trial_of(closest_->genome));
    return found;
  }

 private:
  /// The shortfall, and then the margin.
  using Rank = std::pair<double, double>;

  struct Member {
    Genome genome{};
    Rank rank{};
  };

  double uniform() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

  Genome bred(Genome genome, const std::vector<Member>& all) {
    const Genome& leader = all[random_() % (population / 4)].genome;
    const Genome& a = all[random_() % population].genome;
    const Genome& b = all[random_() % population].genome;
    const double weight = 0.4 + 0.6 * uniform();
    const double crossing = uniform() < 0.3 ? 0.2 : 0.9;
    for (std::size_t i = 0; i < genes; ++i) {
      if (uniform() < crossing)
        genome.at(i) =
            std::clamp(genome.at(i) + weight * (leader.at(i) - genome.at(i) + a.at(i) - b.at(i)), -1.0, 1.0);
    }
    return genome;
  }

  /// Extremes tend to have a group of one, a share of 0, or |b| = |r|, so a range of genes gives each of
  /// those.
  [[nodiscard]] State shape_of(const Genome& genome) const {
    const auto n = static_cast<std::size_t>(std::lround(
        spread(genome[order], static_cast<double>(orders_.least), static_cast<double>(orders_.most))));
    State state;
    for (std::size_t g = 0, left = n; left > 0; ++g) {
      const double share = g + 1 < groups ? std::max(0.0, genome.at(members + g)) : 1;
      const auto count = static_cast<std::size_t>(std::lround(std::pow(static_cast<double>(left), share)));
      const double root = std::sqrt(static_cast<double>(count));
      const double b = genome.at(b_share + g);
      state.push_back({count,
                       std::exp(std::pow(genome.at(level + g), 3) * spread(genome[reach], 0.03, 12) / root),
                       std::copysign(std::max(0.0, std::abs(b) - 0.3), b) / root});
      left -= count;
    }
    return state;
  }

  Trial trial_of(const Genome& genome) {
    Trial trial{shape_of(genome)};
    if (survey_.theta_is_free())
      trial.theta = ratio(std::lround(spread(genome[theta_size], 1, 999'000)), 1'000'000);
    if (survey_.scales_matter()) trial.scales = {scale_of(genome[x_scale]), scale_of(genome[y_scale])};
    survey_.complete(trial, std::clamp(0.7 * (genome[b_length] + 1), 1e-3, 1.0));
    return trial;
  }

  /// A power of 2 from 1/4096 to 4096, and most often 1.
  static Rational scale_of(double gene) { return power(2, std::lround(12 * std::pow(gene, 3))); }

  Rank rank(const Genome& genome) {
    const Trial trial = trial_of(genome);
    StepSurvey::Estimate estimate = survey_(trial);
    if (away_from_centre_) {
      double n = 0;
      for (const Group& group : trial.state) n += static_cast<double>(group.count);
      estimate.margin *= n / (sqr(estimate.delta) + 1e-12);
    }
    // Among plain violations, one of a smaller order is the better witness.
    const Rank found{estimate.shortfall,
                     estimate.margin < plain_violation ? genome[order] - 3 : estimate.margin};
    if (estimate.shortfall == 0 && (estimate.margin < 0 || estimate.clear)) {
      std::optional<Member>& best = estimate.margin < 0 ? worst_ : closest_;
      if (!best || found < best->rank) best = {genome, found};
    }
    return found;
  }

  Trial described(Trial trial) {
    std::size_t n = 0;
    std::string entries;
    for (const auto& [count, t, b, r] : trial.state) {
      n += count;
      entries += fmt::format("{}{:.4g} in {}", entries.empty() ? "" : ", ", std::sqrt(t), count);
    }
    trial.description =
        fmt::format("n = {}, delta = {:.10g}, {}v = {} of the coordinates", n, survey_(trial).delta,
                    trial.theta ? "theta = " + to_text(*trial.theta) + ", " : "", entries);
    return trial;
  }

  StepSurvey& survey_;
  Orders orders_;
  bool away_from_centre_;
  std::mt19937_64 random_;
  std::optional<Member> worst_, closest_;
};

}  // namespace

SearchedStates search_states(StepSurvey& survey, Orders orders, int searches, Deadline deadline,
                             bool away_from_centre) {
  Evolution evolution(survey, orders, away_from_centre);
  for (int search = 0; search < searches && !is_past(deadline); ++search)
    evolution.run(orders.least * 100 + static_cast<std::size_t>(search), deadline);
  return evolution.result();
}

}  // namespace hlcp::detail
