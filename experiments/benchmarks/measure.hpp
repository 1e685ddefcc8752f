#pragma once

#include <chrono>
#include <concepts>
#include <filesystem>
#include <set>
#include <string>

namespace hlcp::bench {

template <std::invocable Work>
double seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The least of several timings, which is the one that the rest of the machine disturbed least.
template <std::invocable Work>
double best_seconds(int repeats, Work work) {
  double best = seconds(work);
  for (int i = 1; i < repeats; ++i) best = std::min(best, seconds(work));
  return best;
}

struct Usage {
  double seconds;
  double megabytes;
};

/// Runs a command without its output, and throws unless it ends with one of those statuses.
Usage run_command(const std::string& command, const std::set<int>& expected_statuses = {0});
/// The same for the hlcp program.
Usage run_program(const std::string& arguments, int expected_status = 0);

/// A line of the result. `met` says whether the target was.
void report(const std::string& what, const std::string& measured, const std::string& target, bool met);

/// Our speed against a plain loop and against the peers that were found, on one thread.
void measure_speed();

/// `solve` against Clp's barrier method, as whole processes, on the programs in HLCP_TEST_DATA/netlib.
void measure_programs();

/// Interval audits of two Netlib programs against the program that HLCP_FIRST_RELEASE names.
void measure_sparse_audits();

/// Time and memory on large inputs, which are written to `scratch`.
void measure_scale(const std::filesystem::path& scratch);

}  // namespace hlcp::bench
