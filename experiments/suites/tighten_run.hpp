#pragma once

#include "experiments/suites/store.hpp"

namespace hlcp::detail {

/// The result of a run that brackets the largest safe step. It writes the certificate and the witness.
Json tighten_one(const Suite& suite, const Json& run, const Store& store);

}  // namespace hlcp::detail
