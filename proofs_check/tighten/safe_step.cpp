#include "proofs_check/tighten/safe_step.hpp"

#include <deque>

#include "hlcp/error.hpp"
#include "proofs_check/tighten/stage_search.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {
namespace {

/// The searches of all the stages of a method.
class MethodSearch {
 public:
  /// Throws OutOfReach.
  MethodSearch(const Algorithm& algorithm, std::size_t min_n, Deadline deadline = no_deadline) {
    for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage)
      stages_.emplace_back(algorithm, stage, min_n, deadline);
  }

  [[nodiscard]] std::optional<std::string> find_flaw_in_windows() const {
    for (const StageSearch& search : stages_) {
      if (auto flaw = find_flaw_in_window(search.stage(), search.window())) return flaw;
    }
    return std::nullopt;
  }

  double largest_c() {
    double c = 100;
    for (StageSearch& search : stages_) c = c > 0 ? search.largest_c(c) : 0;
    return c;
  }

  /// Empty unless each stage has its proof.
  std::vector<StageProof> prove(const Rational& c, double loss) {
    std::vector<StageProof> proofs;
    for (StageSearch& search : stages_) {
      auto proof = search.prove(c, loss);
      if (!proof) return {};
      proofs.push_back(std::move(*proof));
    }
    return proofs;
  }

 private:
  std::deque<StageSearch> stages_;
};

Rational rounded_down(double value, int digits) {
  const Rational unit = power(10, static_cast<long>(std::floor(std::log10(value))) + 1 - digits);
  return mpz_class(value / unit) * unit;
}

}  // namespace

SafeStep prove_safe_step(const Algorithm& algorithm, std::size_t min_n, Deadline deadline) try {
  MethodSearch search(algorithm, min_n, deadline);
  if (const auto flaw = search.find_flaw_in_windows()) return {std::nullopt, *flaw};
  const double estimate = search.largest_c();
  if (estimate == 0) return {std::nullopt, "no multipliers were found for any c"};
  for (const double loss : {0.0037, 0.012, 0.03, 0.1, 0.3}) {
    Certificate certificate{algorithm, min_n, rounded_down(estimate * (1 - loss), 4)};
    certificate.stages = search.prove(certificate.c, loss);
    if (certificate.stages.empty()) continue;
    if (auto flaw = find_flaw(certificate)) return {std::nullopt, std::move(*flaw)};
    return {std::move(certificate)};
  }
  return {std::nullopt, "the pointwise inequality could not be proved"};
} catch (const OutOfReach& reason) {
  return {std::nullopt, reason.what()};
}

Algorithm with_best_tau(const Algorithm& algorithm, std::size_t min_n) {
  const auto at = [&](long units) { return algorithm.with({.tau = to_text(ratio(units, 10'000))}); };
  std::map<long, double> tried;
  long best = 0;
  const auto consider = [&](long units) {
    if (units <= 0 || !tried.emplace(units, 0).second) return;
    try {
      MethodSearch search(at(units), min_n);
      const double c = search.largest_c();
      if (c > tried[best] && !search.find_flaw_in_windows()) tried[best = units] = c;
    } catch (const OutOfReach&) {
      return;
    } catch (const InputError&) {  // a radius that is not positive at this tau
      return;
    }
  };
  for (const long units : {5000, 10'000, 15'000, 20'000, 7500, 3000, 2000, 1000, 500, 200, 100, 50, 20, 10})
    consider(units);
  if (best == 0) return algorithm;
  for (const double share : {0.3, 0.15, 0.08, 0.04, 0.02, 0.01, 0.005, 0.0, 0.0}) {
    const long centre = best;
    const long unit = centre >= 3000 ? 100 : (centre >= 300 ? 10 : 1);
    const long step =
        std::max(1L, std::lround(share * static_cast<double>(centre) / static_cast<double>(unit)));
    for (const long sign : {-1, 1}) consider((centre / unit + sign * step) * unit);
  }
  return at(best);
}

}  // namespace hlcp::detail
