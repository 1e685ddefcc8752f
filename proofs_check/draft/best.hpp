#pragma once

#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

/// Where a claim's constant passes from the values that are refuted to those that may hold.
class ConstantSearch {
 public:
  /// It looks for that place. The file must outlive this, and the options need a memo.
  ConstantSearch(const ClaimsFile& file, const Claim& claim, ProverOptions options);

  /// Puts the nearest value that is refuted into the settlement, with its witness.
  void refute(Settlement& settlement) const;
  /// The claim at the nearest value that it finds a proof for; with that proof, unless it is a scalar claim.
  [[nodiscard]] std::optional<Claim> prove(const Settlements& settled) const;
  /// Why there is no such place, or empty.
  [[nodiscard]] std::string obstacle() const;

 private:
  [[nodiscard]] bool seems_false(const Rational& value, Deadline deadline) const;
  [[nodiscard]] Settlement decide_scalar(const Claim& claim) const;
  [[nodiscard]] std::optional<Claim> proved_at(const Rational& value, const Settlements& settled) const;
  /// A short decimal that lies that share of the boundary beyond it, towards the values that hold.
  [[nodiscard]] Rational beyond(double share) const;

  const ClaimsFile& file_;
  Claim open_;
  ProverOptions options_;
  /// The last value that seems false, and the side on which the claim seems to hold: 1, -1, or 0 for none.
  double boundary_ = 0;
  int side_ = 0;
  bool one_is_false_ = false;
  bool is_out_of_time_ = false;
};

}  // namespace hlcp::detail
