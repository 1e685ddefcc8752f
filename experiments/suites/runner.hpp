#pragma once

#include "experiments/suites/store.hpp"

namespace hlcp::detail {

struct Schedule {
  std::size_t jobs = 1;
  /// Shard i of k, from 1, has the runs i - 1, i - 1 + k, ...
  std::size_t shard = 1;
  std::size_t shards = 1;
  /// Whether to repeat finished runs.
  bool afresh = false;
};

struct RunCounts {
  std::size_t performed = 0;
  std::size_t reused = 0;
  /// Runs with a violation, and runs with no answer: an error, no convergence, or an undecided interval
  /// check.
  std::size_t violated = 0;
  std::size_t unanswered = 0;
};

/// Performs the runs that the store lacks, each in a process of its own, so that a crash costs one row.
/// The caller must have no other threads, and must not ignore SIGCHLD. Throws WriteError if a result cannot
/// be stored.
RunCounts run_suite(const Suite& suite, const Store& store, const Schedule& schedule);

}  // namespace hlcp::detail
