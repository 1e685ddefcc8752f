#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "experiments/benchmarks/measure.hpp"

namespace hlcp::bench {

Usage run_command(const std::string& command, const std::set<int>& expected_statuses) {
  const std::string line = fmt::format("exec {} >/dev/null", command);
  rusage usage{};
  int status = -1;
  const double elapsed = seconds([&] {
    const pid_t child = fork();
    if (child == 0) _exit(execl("/bin/sh", "sh", "-c", line.c_str(), nullptr));
    wait4(child, &status, 0, &usage);
  });
  if (!WIFEXITED(status) || !expected_statuses.contains(WEXITSTATUS(status)))
    throw std::runtime_error("this failed: " + command);
  return {elapsed, static_cast<double>(usage.ru_maxrss) / 1024};
}

Usage run_program(const std::string& arguments, int expected_status) {
  return run_command(fmt::format("'{}' {}", HLCP_PROGRAM, arguments), {expected_status});
}

void report(const std::string& what, const std::string& measured, const std::string& target, bool met) {
  fmt::print("{:62} {:44} {:24} {}\n", what, measured, target, met ? "met" : "MISSED");
  static_cast<void>(std::fflush(stdout));
}

}  // namespace hlcp::bench

int main(int argc, char** argv) {
  std::signal(SIGCHLD, SIG_DFL);
  namespace fs = std::filesystem;
  const std::string_view part = argc > 1 ? argv[1] : "all";
  if (argc > 2 ||
      (part != "all" && part != "scale" && part != "speed" && part != "programs" && part != "sparse")) {
    fmt::print(stderr, "usage: hlcp_bench [speed|scale|programs|sparse]\n");
    return 2;
  }
  const fs::path scratch = fs::temp_directory_path() / fmt::format("hlcp-bench-{}", getpid());
  int status = 0;
  try {
    // Children inherit this process's peak memory, so they are measured while that is small.
    if (part == "all" || part == "scale") hlcp::bench::measure_scale(scratch);
    if (part == "all" || part == "programs") hlcp::bench::measure_programs();
    if (part == "all" || part == "sparse") hlcp::bench::measure_sparse_audits();
    if (part == "all" || part == "speed") hlcp::bench::measure_speed();
  } catch (const std::exception& error) {
    fmt::print(stderr, "hlcp_bench: {}\n", error.what());
    status = 1;
  }
  fs::remove_all(scratch);
  return status;
}
