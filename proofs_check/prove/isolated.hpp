#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Runs `work` in a child process and returns its text. Empty if it crashes, throws or passes the deadline.
/// Z3 can overrun its own time limit by minutes; a process can always be stopped.
/// `work` must take no lock that another thread may hold, and so must not build an `Expr`.
std::optional<std::string> run_isolated(const std::function<std::string()>& work, Deadline deadline);

/// Whether a program exits with 0 by the deadline. `start` runs as `work` does above, and returns the id of
/// the program, or -1 with `errno` set. The child waits for it, because our caller may ignore SIGCHLD or
/// collect every status itself, and a library must not change that.
bool ends_well(const std::string& name, const std::function<pid_t()>& start, Deadline deadline);

/// The path of a program that is on PATH.
std::optional<std::string> find_program(const std::string& name);

/// Runs a program, given by its path and arguments, on that input. Returns all that it printed, if it ended
/// well by the deadline.
std::optional<std::string> run_program(std::vector<std::string> command, const std::string& input,
                                       Deadline deadline);

}  // namespace hlcp::detail
