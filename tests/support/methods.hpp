#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/claims/claims.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {

/// The default method under those options.
inline detail::Plan plan_of(const RunOptions& options = {}) {
  return {detail::default_claims().standing.algorithm.with({options.theta, options.tau, options.direction}),
          options.eps, options.max_iterations};
}

/// The method of a claims file, from the TOML inside its [method].
inline detail::Algorithm method_from(const std::string& toml) {
  return detail::parse_claims({"test", "[method]\n" + toml}).standing.algorithm;
}

inline detail::Algorithm shipped_method(const std::string& name) {
  return detail::load_claims(name).standing.algorithm;
}

}  // namespace hlcp::test
