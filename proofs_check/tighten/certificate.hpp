#pragma once

#include "core/io/text.hpp"
#include "hlcp/step.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Multipliers for which  r(t')² <= ell theta² + lambda1 r(t)² + lambda2 b²  on a range of theta.
struct Slab {
  Rational theta_low, theta_high;
  Rational ell, lambda1, lambda2;
};

/// A proof that every theta <= c/sqrt(n) is safe for all n >= min_n (see docs/safe-step.md).
struct Certificate {
  std::string direction;
  /// A constant, which need not be rational.
  Expr tau;
  std::size_t min_n = 1;
  Rational c{};
  /// Outside this window of t, |r| > tau or phi' <= 0.
  Rational t_low{}, t_high{};
  std::vector<Slab> slabs{};
};

/// A decimal or a fraction where there is one, else a formula.
std::string constant_text(const Expr& constant);

std::string to_json(const Certificate& certificate);
/// Throws InputError if the file has not the form of a certificate. It does not check the proof.
Certificate read_certificate(const Text& text);
/// The certificate for the paper's direction that is built in.
Certificate shipped_certificate();

/// The theorem that a valid certificate proves, in words.
std::string theorem_text(const Certificate& certificate);
/// The same as claims that an audit can check, and the options under which they hold.
ClaimsFile theorem_claims(const Certificate& certificate);
RunOptions theorem_options(const Certificate& certificate);
/// The claim that steps under these options are safe, followed by the TOML in `more`.
ClaimsFile safe_step_claims(const RunOptions& options, std::size_t min_n, std::string_view more = "");

}  // namespace hlcp::detail
