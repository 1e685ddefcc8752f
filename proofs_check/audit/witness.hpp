#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// What a witness file asks an audit to do.
struct Replay {
  RunOptions options;
  /// The witness's claim alone, if it names one.
  std::optional<ClaimsFile> claims;
};

/// A problem file that replays k steps with these options. `claim`, if not null, belongs to `file`.
std::string witness_json(const Problem& problem, const RunOptions& options, std::size_t k,
                         const ClaimsFile* file = nullptr, const Claim* claim = nullptr);

/// The problem of a run, with its exact start.
Problem with_start(Problem problem, const Start& start);

/// Reads the JSON text of a `replay` object from the file of that name. Throws InputError.
Replay read_replay(const std::string& file_name, const std::string& json);

}  // namespace hlcp::detail
