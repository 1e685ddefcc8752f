#include "proofs_check/tighten/safe_step.hpp"

#include "proofs_check/tighten/multipliers.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_slabs = 400;
constexpr int max_cuts = 12;

/// A certificate with a window just wider than |r| <= tau, and no slabs. Empty if |r| does not pass tau.
std::optional<Certificate> with_window(Landscape& landscape, const std::string& direction, const Expr& tau,
                                       std::size_t min_n) {
  const double reach = evaluate<double>(tau) * (1 + 2e-4);
  Certificate certificate{direction, tau, min_n};
  certificate.t_low = round_to_digits(landscape.t_for(reach), 7);
  certificate.t_high = round_to_digits(landscape.t_for(-reach), 7);
  const auto passes = [&](const Rational& t) {
    return std::abs(landscape.r(nearest_double(t))) > evaluate<double>(tau);
  };
  return passes(certificate.t_low) && passes(certificate.t_high) ? std::optional(certificate) : std::nullopt;
}

/// Covers theta with slabs for one c.
class Coverer {
 public:
  /// `room` is the least share of tau² that a slab must leave unused.
  Coverer(const Direction& direction, Relaxation& relaxation, Certificate& certificate, double room)
      : direction_(direction),
        relaxation_(relaxation),
        certificate_(certificate),
        c_(nearest_double(certificate.c)),
        room_(room) {}

  bool cover(const Rational& low, const Rational& high, int depth = 0) {
    if (certificate_.slabs.size() == max_slabs || depth > 14) return false;
    if (const auto slab = prove_slab(low, high)) {
      certificate_.slabs.push_back(*slab);
      return true;
    }
    const Rational middle = round_to_digits(nearest_double((low + high) / 2), 8);
    return cover(low, middle, depth + 1) && cover(middle, high, depth + 1);
  }

 private:
  /// Each point at which the proof fails joins the grid.
  std::optional<Slab> prove_slab(const Rational& low, const Rational& high) {
    const double top = nearest_double(high);
    const double bottom = low == 0 ? top / 1000 : nearest_double(low);
    std::vector<Sample> cuts;
    for (int attempt = 0; attempt < max_cuts; ++attempt) {
      const Multipliers best = relaxation_.solve(c_, {bottom, (bottom + top) / 2, top}, cuts);
      if (!(best.load <= 1 - room_)) break;
      // The room goes to the three multipliers in equal parts. A little stays for their rounding.
      const double share = 0.33 * (1 - best.load);
      const Slab slab{low, high,
                      round_to_digits(best.ell + share * sqr(evaluate<double>(certificate_.tau) / c_), 7),
                      round_to_digits(best.lambda1 + share, 7), round_to_digits(best.lambda2 + share, 7)};
      const auto point = find_unproved(direction_, certificate_, slab);
      if (!point) return slab;
      if (std::ranges::count(cuts, *point) != 0) break;
      cuts.push_back(*point);
    }
    return std::nullopt;
  }

  const Direction& direction_;
  Relaxation& relaxation_;
  Certificate& certificate_;
  double c_;
  double room_;
};

Rational rounded_down(double value, int digits) {
  const Rational unit = power(10, static_cast<long>(std::floor(std::log10(value))) + 1 - digits);
  return mpz_class(value / unit) * unit;
}

}  // namespace

SafeStep prove_safe_step(const std::string& direction_text, const Expr& tau, std::size_t min_n) {
  const Direction direction(direction_text);
  Landscape landscape(direction);
  auto certificate = with_window(landscape, direction_text, tau, min_n);
  if (!certificate)
    return {std::nullopt,
            "|p|/2 does not pass tau on both sides of v = 1, so the neighbourhood reaches the edge of the "
            "domain"};
  if (const auto flaw = find_flaw_in_window(*certificate)) return {std::nullopt, *flaw};
  Relaxation relaxation(landscape, *certificate);
  const double estimate = relaxation.largest_c();
  if (estimate == 0) return {std::nullopt, "no multipliers exist for any c"};
  for (const double loss : {0.004, 0.012, 0.03, 0.1, 0.3}) {
    certificate->c = rounded_down(estimate * (1 - loss), 4);
    certificate->slabs.clear();
    const double c = nearest_double(certificate->c);
    const Rational top = round_to_digits(c / std::sqrt(static_cast<double>(min_n)) * (1 + 1e-6), 7);
    const double spare = 1 - std::max(relaxation.solve(c, {nearest_double(top)}).load,
                                      relaxation.solve(c, {nearest_double(top) / 500}).load);
    if (!(spare > 1e-4) || !Coverer(direction, relaxation, *certificate, spare / 2).cover(0, top)) continue;
    if (const auto flaw = find_flaw(*certificate))
      throw std::logic_error("a new certificate failed its check: " + *flaw);
    return {certificate};
  }
  return {std::nullopt, "the pointwise inequality could not be proved"};
}

Rational best_tau(const std::string& direction, std::size_t min_n) {
  Landscape landscape{Direction(direction)};
  long best = 50;
  double best_c = 0;
  const auto consider = [&](long hundredths) {
    const auto certificate = with_window(landscape, direction, Expr(ratio(hundredths, 100)), min_n);
    const double c = certificate ? Relaxation(landscape, *certificate).largest_c() : 0;
    if (c > best_c && !find_flaw_in_window(*certificate)) std::tie(best, best_c) = std::pair(hundredths, c);
  };
  for (long hundredths = 10; hundredths <= 120; hundredths += 10) consider(hundredths);
  for (const long step : {5, 2, 1, 1}) {
    const long centre = best;
    if (centre > step) consider(centre - step);
    consider(centre + step);
  }
  return ratio(best, 100);
}

}  // namespace hlcp::detail
