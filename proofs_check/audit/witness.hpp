#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// What a witness file asks an audit to do.
struct Replay {
  /// The witness's claim alone, with its method, if it names one.
  std::optional<ClaimsFile> claims;
  Plan plan;
};

/// A problem file that replays k iterations of a plan. The plan's method must be that of `file`, or else of
/// the default file, apart from what options can override. `claim` belongs to `file`.
std::string witness_json(const Problem& problem, const Plan& plan, std::size_t k,
                         const ClaimsFile* file = nullptr, const Claim* claim = nullptr);

/// The problem of a run, with its exact start.
Problem with_start(Problem problem, const Start& start);

/// Reads the JSON text of a `replay` object from the file of that name. Throws InputError.
Replay read_replay(const std::string& file_name, const std::string& json);

}  // namespace hlcp::detail
