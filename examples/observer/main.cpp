// Audits a problem in interval arithmetic, and watches the steps with an observer of its own.

#include <algorithm>
#include <cstdio>
#include <hlcp/audit.hpp>

int main(int argc, char** argv) try {
  hlcp::Problem problem{hlcp::Matrix::from_rows({{2, 1}, {1, 2}}), hlcp::Matrix::identity(2), {-2, -2}};
  if (argc > 1) problem = hlcp::read_problem(argv[1]);

  hlcp::AuditOptions options;
  options.run.theta = "1/(2*sqrt(n))";

  double largest_delta = 0;
  const hlcp::AuditResult result = hlcp::audit(problem, options, [&](const hlcp::Step<hlcp::Interval>& step) {
    largest_delta = std::max(largest_delta, step.delta.upper());
  });

  std::size_t violations = 0;
  for (const hlcp::ClaimReport& claim : result.claims) violations += claim.violated;
  std::printf("%zu steps, %zu violations, delta at most %.3f\n", result.iterations, violations,
              largest_delta);
  return result.status == hlcp::RunStatus::converged && violations == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
