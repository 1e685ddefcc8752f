#include <fmt/core.h>

#include "experiments/benchmarks/measure.hpp"

namespace hlcp::bench {

void measure_sparse_audits() {
  constexpr int target = 8;
  // The first release is stopped once it has taken this many times as long.
  constexpr int patience = 12;
  constexpr int timed_out = 124;
  const char* const data = std::getenv("HLCP_TEST_DATA");
  const char* const first_release = std::getenv("HLCP_FIRST_RELEASE");
  for (const char* name : {"bandm", "25fv47"}) {
    const std::string what = fmt::format("interval audit of {}, against the first release", name);
    if (data == nullptr || first_release == nullptr) {
      fmt::print("{:62} skipped: it needs HLCP_TEST_DATA, and a git checkout\n", what);
      continue;
    }
    const std::string arguments =
        fmt::format("audit '{}/netlib/{}.mps.gz' --theta '0.68/sqrt(n)'", data, name);
    const double ours = run_program(arguments).seconds;
    const double limit = patience * ours;
    const double theirs =
        run_command(fmt::format("timeout {:.1f} '{}' {}", limit + 0.1, first_release, arguments),
                    {0, timed_out})
            .seconds;
    report(
        what,
        fmt::format("{}{:.1f} times faster ({:.1f} s)", theirs >= limit ? "over " : "", theirs / ours, ours),
        fmt::format("{} times", target), theirs >= target * ours);
  }
}

}  // namespace hlcp::bench
