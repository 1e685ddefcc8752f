#pragma once

#include <fmt/core.h>

#include "proofs_check/prove/prover.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {

/// Generous, so that a loaded machine changes no verdict.
inline constexpr double ample_time = 120;

/// The sanitizers make searches ten times slower, so tests that repeat one on many inputs take fewer there.
#ifdef HLCP_SANITIZED
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

/// A scalar claim, from the TOML inside its `vars` and `assume`.
inline detail::Statement statement(const std::string& vars, const std::string& check,
                                   const std::string& assume = "") {
  const std::string text =
      fmt::format("[[claim]]\nid = 'a'\nscope = 'scalar'\nvars = {{ {} }}\nassume = [{}]\ncheck = '{}'", vars,
                  assume, check);
  return detail::statement_of(detail::parse_claims({"test", text}).claims.front());
}

}  // namespace hlcp::test
