#include <fmt/core.h>

#include "core/io/atomic_file.hpp"
#include "experiments/benchmarks/measure.hpp"
#include "experiments/families/random.hpp"

namespace hlcp::bench {
namespace {

constexpr double gigabyte = 1024;

/// A dense problem with 17 digits an entry. q is positive, so that `solve` has only to read it and test it.
std::string write_csv(const std::filesystem::path& folder, std::size_t n) {
  detail::Random random(1);
  detail::AtomicFile M(folder / "M.csv");
  std::string q;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      const double entry =
          static_cast<double>(random.integer(-1'000'000'007, 1'000'000'007)) / 1'000'000'007 +
          (i == j ? 200 : 0);
      M.write(fmt::format("{:.17g}{}", entry, j + 1 == n ? '\n' : ','));
    }
    q += "1\n";
  }
  M.commit();
  detail::write_file(folder / "q.csv", q);
  return folder.string();
}

std::string generated(const std::filesystem::path& scratch, const char* family, std::size_t n) {
  std::string path = (scratch / fmt::format("{}-{}.json", family, n)).string();
  run_program(fmt::format("generate {} -n {} -o '{}'", family, n, path));
  return path;
}

std::string text(const Usage& usage) {
  return fmt::format("{:.2f} s, {:.0f} MB", usage.seconds, usage.megabytes);
}

void report_growth(const std::string& what, double few, double many) {
  report(what, fmt::format("{:.1f} MB against {:.1f} MB", many, few), "no growth", many < 1.05 * few);
}

}  // namespace

void measure_scale(const std::filesystem::path& scratch) {
  const Usage obstacle = run_program(fmt::format("solve '{}'", generated(scratch, "obstacle", 100'000)));
  report("solve, obstacle, n = 100000", text(obstacle), "under 1 GB", obstacle.megabytes < gigabyte);

  const Usage large = run_program(fmt::format("solve '{}'", write_csv(scratch / "large", 2000)));
  const Usage small = run_program(fmt::format("solve '{}'", write_csv(scratch / "small", 632)));
  report("read a dense CSV and test monotonicity, n = 2000", text(large), "under 5 s and 1 GB",
         large.seconds < 5 && large.megabytes < gigabyte);
  const double ratio = large.seconds / small.seconds;
  report("the same against a tenth of the entries", fmt::format("{:.1f} times the time", ratio), "about 10",
         ratio < 15);

  const std::string membrane = generated(scratch, "obstacle", 2500);
  const Usage sparse = run_program(fmt::format("audit '{}' --theta '2/(3*sqrt(n))'", membrane));
  const Usage idle =
      run_program(fmt::format("audit '{}' --theta '2/(3*sqrt(n))'", generated(scratch, "obstacle", 4)));
  const double dense_matrix = 2500.0 * 2500 * sizeof(double) / (1024 * 1024);
  report("interval audit, obstacle, n = 2500, theta = 2/(3 sqrt n)",
         fmt::format("{}, {:.0f} MB above n = 4", text(sparse), sparse.megabytes - idle.megabytes),
         fmt::format("under a dense {:.0f} MB", dense_matrix),
         sparse.megabytes - idle.megabytes < dense_matrix);

  // Its exact start has long fractions, which a run in double holds too.
  const std::string mixed =
      fmt::format("audit '{}' --theta '2/(3*sqrt(n))'", generated(scratch, "obstacle-horizontal", 2500));
  const Usage horizontal = run_program(mixed);
  const double for_intervals = horizontal.megabytes - run_program(mixed + " --arith double").megabytes;
  report("the same with N other than I",
         fmt::format("{}, {:.0f} MB above double", text(horizontal), for_intervals),
         fmt::format("under a dense {:.0f} MB", dense_matrix), for_intervals < dense_matrix);

  const auto audit = [&, path = generated(scratch, "random-monotone", 10)](const char* theta) {
    return run_program(fmt::format("audit '{0}' --claims phi-t-minus-sqrt --theta {1} --trace '{0}.trace'",
                                   path, theta))
        .megabytes;
  };
  report_growth("memory of an audit, 200000 steps against 2000", audit("1e-2"), audit("1e-4"));

  const auto suite = [&](int runs) {
    const std::filesystem::path path = scratch / fmt::format("suite-{}.toml", runs);
    detail::write_file(path, fmt::format("[[experiment]]\nname = 'small'\nfamily = 'skew'\nn = 2\neps = "
                                         "1\narith = 'double'\nseed = {{ from = 1, to = {} }}\n",
                                         runs));
    return run_program(fmt::format("run '{0}' --out '{0}.out'", path.string())).megabytes;
  };
  report_growth("memory of a suite, 10000 runs against 100", suite(100), suite(10'000));
}

}  // namespace hlcp::bench
