#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// Decides whether any point meets a condition, by the scalar prover. It is `proved` only by a certificate
/// that none does; and if it is `refuted`, its `counterexample` may be such a point.
inline Settlement find_point(std::vector<std::string> variables, Condition condition, ProverOptions options,
                             Deadline deadline) {
  options.strict = true;
  options.seconds = seconds_until(deadline);
  return prove({std::move(variables), std::move(condition), {below(1, 0)}, true}, options);
}

}  // namespace hlcp::detail
