#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/method/algorithm.hpp"
#include "hlcp/problem.hpp"

namespace hlcp::detail {

struct FamilyMember {
  /// A name of `family_names()`.
  std::string family;
  std::size_t n = 0;
  std::uint64_t seed = 1;
  /// Of the symmetric part, in the family random-monotone.
  std::optional<std::size_t> rank{};
  /// The handicap, in the family p-star; 1 by default.
  std::optional<std::string> kappa{};
};

/// The member with a P*(kappa) method's kappa, if its family takes one.
FamilyMember with_kappa_of(const Algorithm& algorithm, FamilyMember member);

/// Each family, and each again with "-horizontal" for a form with N other than I.
std::vector<std::string> family_names();

/// The same exact problem on every machine. Throws InputError.
Problem generate(const FamilyMember& member);

}  // namespace hlcp::detail
