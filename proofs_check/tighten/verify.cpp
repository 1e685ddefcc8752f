#include "proofs_check/tighten/verify.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "proofs_check/prove/prover.hpp"
#include "proofs_check/steps/state.hpp"
#include "proofs_check/tighten/pointwise.hpp"

namespace hlcp::detail {
namespace {

/// The conditions on the numbers alone, in exact arithmetic.
std::optional<std::string> find_flaw_in_slabs(const Certificate& certificate) {
  const Rational c2 = certificate.c * certificate.c;
  const auto tau = evaluate<Exact>(certificate.tau);
  if (certificate.c <= 0 || less(Exact(0.0), tau) != Truth::yes) return "c and tau must be positive";
  Rational covered = 0;
  for (std::size_t i = 0; i < certificate.slabs.size(); ++i) {
    const Slab& slab = certificate.slabs[i];
    if (slab.theta_low < 0 || slab.theta_high < slab.theta_low || slab.theta_high >= 1)
      return fmt::format("slab {} is not a range of theta in [0, 1)", i + 1);
    if (slab.theta_low > covered)
      return fmt::format("no slab covers theta between {} and {}", to_text(covered), to_text(slab.theta_low));
    covered = std::max(covered, slab.theta_high);
    if (slab.ell < 0 || slab.lambda1 < 0 || slab.lambda2 < 0)
      return fmt::format("slab {} has a negative multiplier", i + 1);
    const Exact room = Exact(Rational(1 - slab.lambda1 - slab.lambda2)) * sqr(tau);
    if (less_equal(Exact(Rational(slab.ell * c2)), room) != Truth::yes)
      return fmt::format("in slab {}, ell*c^2 + (lambda1 + lambda2)*tau^2 is above tau^2", i + 1);
  }
  if (covered * covered * certificate.min_n < c2)
    return fmt::format("no slab covers theta between {} and c/sqrt(min_n)", to_text(covered));
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw_in_window(const Certificate& certificate, const ProverOptions& options) {
  if (sgn(certificate.t_low) <= 0 || certificate.t_low >= 1 || certificate.t_high <= 1)
    return "the window must be a range of t > 0 around 1";
  const Direction direction(certificate.direction, "the certificate's direction");
  const Expr t = Direction::t();
  for (const Comparison& outside : {below(t, Expr(certificate.t_low)), below(Expr(certificate.t_high), t)}) {
    const Decision decision = prove({{"t"},
                                     {below(0, t), outside, below(0, direction.phi_prime())},
                                     {below(sqr(certificate.tau), sqr(half_p(direction)))}},
                                    options);
    if (decision.verdict != Verdict::proved)
      return "it is not proved that |p|/2 > tau outside the window of t: " + decision.detail;
  }
  return std::nullopt;
}

std::optional<std::string> find_flaw(const Certificate& certificate) {
  if (auto flaw = find_flaw_in_slabs(certificate)) return flaw;
  if (auto flaw = find_flaw_in_window(certificate)) return flaw;
  const Direction direction(certificate.direction);
  std::vector<std::optional<Sample>> unproved(certificate.slabs.size());
  parallel_for(unproved.size(), [&](std::size_t i) {
    unproved[i] = find_unproved(direction, certificate, certificate.slabs[i]);
  });
  for (std::size_t i = 0; i < unproved.size(); ++i) {
    if (const auto& point = unproved[i]) {
      return fmt::format(
          "the pointwise inequality of slab {} fails, or has no room, near t = {:.6g}, b^2 = {:.6g}, theta = "
          "{:.6g}",
          i + 1, (*point)[0], (*point)[1], (*point)[2]);
    }
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
