#pragma once

#include <functional>
#include <optional>
#include <string>

#include "proofs_check/prove/obligation.hpp"

namespace hlcp::detail {

/// Runs `work` in a child process and returns its text. Empty if it crashes, throws or passes the deadline.
/// Z3 can overrun its own time limit by minutes; a process can always be stopped.
/// `work` must take no lock that another thread may hold, and so must not build an `Expr`.
std::optional<std::string> run_isolated(const std::function<std::string()>& work, Deadline deadline);

}  // namespace hlcp::detail
