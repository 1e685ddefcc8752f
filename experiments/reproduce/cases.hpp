#pragma once

#include "hlcp/problem.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {

/// A problem of the built-in suite.
struct Case {
  std::string name;
  Problem problem;
  RunOptions options{};
};

/// Whole runs from each family, then the cases that test the paper's hypotheses one by one.
std::vector<Case> built_in_cases(const RunOptions& options);

}  // namespace hlcp::detail
