#pragma once

#include "core/method/setup.hpp"
#include "experiments/families/families.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// A run that `reproduce` makes.
struct Case {
  std::string name;
  Problem problem;
  Plan plan;
  /// Whether it is a whole run under the file's own theta.
  bool is_usual = true;
};

/// The member of order n of the random family that is in a method's class.
FamilyMember random_member(const Algorithm& algorithm, std::size_t n);

/// Whole runs from each family, then the file's own cases. Throws InputError.
std::vector<Case> cases_of(const ClaimsFile& file);

}  // namespace hlcp::detail
