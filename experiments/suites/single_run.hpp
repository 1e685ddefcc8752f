#pragma once

#include "experiments/suites/store.hpp"

namespace hlcp::detail {

/// Performs one run of a suite, and returns its result. A run that fails has the status "error". Only a
/// failure to write its log throws.
Json perform(const Suite& suite, const Json& description, const Store& store);

/// The result of a run that failed. If the cause may pass, resuming the suite tries the run again.
Json failure(const std::string& cause, bool may_pass);

}  // namespace hlcp::detail
