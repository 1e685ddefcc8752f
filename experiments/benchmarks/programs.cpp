#include <fmt/core.h>

#include <cmath>
#include <set>

#include "experiments/benchmarks/measure.hpp"

namespace hlcp::bench {
namespace {

bool has_clp() {
  try {
    run_command("clp -quit 2>/dev/null");
    return true;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

void measure_programs() {
  namespace fs = std::filesystem;
  const char* const what = "solve on Netlib against clp -barrier, geometric mean";
  const char* const data = std::getenv("HLCP_TEST_DATA");
  if (data == nullptr || !has_clp()) {
    fmt::print("{:62} skipped: it needs clp, and HLCP_TEST_DATA\n", what);
    return;
  }
  const std::set<fs::path> files(fs::directory_iterator(fs::path(data) / "netlib"), {});
  double logarithms = 0;
  for (const fs::path& file : files) {
    const std::string path = fmt::format("'{}'", file.string());
    const double ours = best_seconds(5, [&] { run_program("solve " + path); });
    const double theirs = best_seconds(5, [&] { run_command("clp " + path + " -barrier"); });
    const double certified = run_program("solve --certify " + path).seconds;
    fmt::print("  {:20} {:6.0f} ms, clp {:6.0f} ms, with a certificate {:6.0f} ms\n",
               file.filename().string(), 1e3 * ours, 1e3 * theirs, 1e3 * certified);
    logarithms += std::log(ours / theirs);
  }
  const double mean = std::exp(logarithms / static_cast<double>(files.size()));
  report(what, fmt::format("{:.2f} times the time, on {} programs", mean, files.size()), "at most 3",
         mean <= 3);
}

}  // namespace hlcp::bench
