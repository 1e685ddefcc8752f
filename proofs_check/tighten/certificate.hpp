#pragma once

#include <stdexcept>

#include "core/io/text.hpp"
#include "proofs_check/checker/safe_stage.hpp"

namespace hlcp::detail {

/// A proof that every theta <= c/sqrt(n) is safe for all n >= min_n (see docs/safe-step.md).
struct Certificate {
  /// Its own theta and its bound play no part.
  Algorithm algorithm;
  std::size_t min_n = 1;
  Rational c{};
  std::vector<StageProof> stages{};
};

/// A certificate of the right form whose values describe no method. `verify` rejects it.
class FlawedCertificate : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Whether a direction and a radius say all about a method. Its certificate then names just those.
bool has_short_form(const Algorithm& algorithm);

/// A decimal or a fraction where there is one, else a formula.
std::string constant_text(const Expr& constant);

std::string to_json(const Certificate& certificate);
/// Throws InputError if the file has not the form of a certificate. It does not check the proof,
/// but throws FlawedCertificate if the tau of a short one is not positive.
Certificate read_certificate(const Text& text);
/// The one that is built in.
Certificate shipped_certificate();

}  // namespace hlcp::detail
