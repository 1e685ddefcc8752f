#include "proofs_check/tighten/stage_search.hpp"

#include "proofs_check/steps/state.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {
namespace {

/// Where the search samples theta, as shares of its largest value.
constexpr std::array theta_shares{1.0, 0.002, 0.7, 0.4, 0.15};

constexpr std::size_t max_slabs = 400;
constexpr int max_depth = 14;
constexpr int max_cuts = 16;

/// Its sum over the coordinates is at most 2.
Expr distance(const SafeStage& stage) {
  return stage.psi / stage.level + sqr(symbol::theta() / SafeStage::c());
}

Expr distance_of_step(const SafeStage& stage, const Rational& kappa) {
  const Expr with_b = distance(stage) + stage.b_squared / (Expr(Rational(1 + 4 * kappa)) * SafeStage::q());
  return stage.drifts.empty() ? with_b : with_b + sqr(SafeStage::eta());
}

StageProof window_of(const Algorithm& algorithm, std::size_t index, const SafeStage& stage) {
  Landscape landscape(algorithm, index);
  if (const char* defect = landscape.defect()) throw OutOfReach(defect);
  const double radius = std::sqrt(evaluate<double>(stage.level)) * (1 + 2e-4);
  const double low = landscape.edge(radius, false).second;
  const double high = landscape.edge(radius, true).second;
  if (std::isnan(low) || std::isnan(high)) {
    throw OutOfReach(
        "the proximity does not pass tau on both sides of v = 1, so the neighbourhood reaches the edge of "
        "the "
        "domain; a method's `domain` can bound it");
  }
  return {round_to_digits(low * (1 - 1e-6), 7), round_to_digits(high * (1 + 1e-6), 7)};
}

/// Each point at which the proof fails joins the grid.
template <std::invocable<const std::vector<Sample>&> Solve>
std::optional<Multipliers> with_cuts(const Inequality& inequality, const Region& region, Solve solve) {
  std::vector<Sample> cuts;
  for (int attempt = 0; attempt < max_cuts; ++attempt) {
    auto found = solve(cuts);
    if (!found) break;
    const auto point = find_doubt(inequality, found->values, region);
    if (!point) return found;
    if (std::ranges::count(cuts, *point) != 0) break;
    cuts.push_back(*point);
  }
  return std::nullopt;
}

}  // namespace

StageSearch::StageSearch(const Algorithm& algorithm, std::size_t stage, std::size_t min_n, Deadline deadline)
    : stage_(algorithm, stage, min_n),
      window_(window_of(algorithm, stage, stage_)),
      deadline_(deadline),
      root_of_n_(std::sqrt(static_cast<double>(min_n))),
      next_level_(evaluate<double>(stage_.next_level)),
      next_(stage_.next, distance_of_step(stage_, algorithm.kappa), stage_.keeps) {
  if (stage_.reach) reach_.emplace(*stage_.reach, distance(stage_));
  for (const Inequality& drift : stage_.drifts) drifts_.emplace_back(drift, 1);
  if (has_short_form(algorithm)) next_.order_lambdas();
}

bool StageSearch::fit_ranges(const Rational& c, Slab& slab, bool proving) {
  if (is_past(deadline_)) throw OutOfReach("the time ran out; give a larger --timeout");
  const Region region(stage_, c, window_, slab);
  const auto fit = [&](const Inequality& inequality, Relaxation& relaxation, double margin) {
    return with_cuts(inequality, region,
                     [&](const std::vector<Sample>& cuts) { return relaxation.solve(region, margin, cuts); });
  };
  if (reach_) {
    auto found = reach_->solve(region, 1e-9 * next_level_);
    if (found && proving) found = fit(*stage_.reach, *reach_, found->bound * loss_ / 8);
    if (!found) return false;
    slab.reach = std::move(found->values);
  }
  for (std::size_t side = 0; side < drifts_.size(); ++side) {
    auto found =
        proving ? fit(stage_.drifts[side], drifts_[side], loss_ / 20) : drifts_[side].solve(region, 1e-9);
    if (!found) return false;
    slab.drifts.push_back(std::move(found->values));
  }
  return true;
}

double StageSearch::load(const Rational& c, double theta) {
  Slab slab{theta, theta};
  if (!fit_ranges(c, slab, false)) return infinity;
  const auto found = next_.solve({stage_, c, window_, slab}, 0);
  return found ? found->bound / next_level_ : double{infinity};
}

double StageSearch::largest_c(double limit) {
  const auto fits = [&](double c) {
    return std::ranges::all_of(theta_shares,
                               [&](double share) { return load(c, share * c / root_of_n_) <= 1; });
  };
  double unsafe = std::min(limit, 0.999 * root_of_n_);
  if (fits(unsafe)) return unsafe;
  double safe = 0;
  while (unsafe - safe > 2e-4 * unsafe && unsafe > 1e-5) {
    const double c = (safe + unsafe) / 2;
    (fits(c) ? safe : unsafe) = c;
  }
  return safe;
}

std::optional<Slab> StageSearch::prove_slab(const Rational& low, const Rational& high) {
  Slab slab{low, high};
  const auto has_room = [&](const std::optional<Multipliers>& found) {
    return found && found->bound <= (1 - room_) * next_level_;
  };
  if (!fit_ranges(c_, slab, false) || !has_room(next_.solve({stage_, c_, window_, slab}, 0)))
    return std::nullopt;
  slab = {low, high};
  if (!fit_ranges(c_, slab, true)) return std::nullopt;
  const Region region(stage_, c_, window_, slab);
  const auto found =
      with_cuts(stage_.next, region, [&](const std::vector<Sample>& cuts) -> std::optional<Multipliers> {
        const auto least = next_.solve(region, 0, cuts);
        if (!least || least->bound > (1 - room_ / 2) * next_level_) return std::nullopt;
        // What is left of the level becomes room at each point.
        for (const double share : {0.3, 0.2, 0.1, 0.03}) {
          auto roomy = next_.solve(region, share * (next_level_ - least->bound), cuts);
          if (roomy && roomy->bound < next_level_ * (1 - 1e-9)) return roomy;
        }
        return std::nullopt;
      });
  if (!found || find_doubt(stage_.keeps, region)) return std::nullopt;
  slab.next = found->values;
  return slab;
}

bool StageSearch::cover(const Rational& low, const Rational& high, int depth) {
  if (slabs_.size() == max_slabs || depth > max_depth) return false;
  if (auto slab = prove_slab(low, high)) {
    slabs_.push_back(std::move(*slab));
    return true;
  }
  const Rational middle = round_to_digits(nearest_double((low + high) / 2), 8);
  return cover(low, middle, depth + 1) && cover(middle, high, depth + 1);
}

std::optional<StageProof> StageSearch::prove(const Rational& c, double loss) {
  const Rational top = round_to_digits(nearest_double(c) / root_of_n_ * (1 + 1e-6), 7);
  double spare = 1;
  for (const double share : theta_shares) spare = std::min(spare, 1 - load(c, share * nearest_double(top)));
  std::tie(c_, loss_, room_) = std::tuple(c, loss, spare / 2);
  slabs_.clear();
  if (!(spare > 1e-4) || !cover(0, top, 0)) return std::nullopt;
  return StageProof{window_.t_low, window_.t_high, slabs_};
}

}  // namespace hlcp::detail
