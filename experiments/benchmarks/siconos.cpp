#include "core/arith/scalar.hpp"
#include "experiments/benchmarks/baselines.hpp"
#include "experiments/benchmarks/measure.hpp"

#ifdef HLCP_WITH_SICONOS
#include <LinearComplementarityProblem.h>
#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <lcp_cst.h>
#endif

namespace hlcp::bench {

std::optional<SiconosTimes> siconos_solve([[maybe_unused]] const Problem& problem,
                                          [[maybe_unused]] const std::vector<double>& x) {
#ifdef HLCP_WITH_SICONOS
  const std::size_t n = x.size();
  NumericsMatrix* M = NM_create(NM_DENSE, static_cast<int>(n), static_cast<int>(n));
  std::fill_n(M->matrix0, n * n, 0.0);
  for (std::size_t k = 0; k < problem.M.entries().size(); ++k)
    M->matrix0[problem.M.entries()[k].column * n + problem.M.entries()[k].row] = problem.M.rounded()[k];
  std::vector<double> q = detail::convert<double>(problem.q);
  LinearComplementarityProblem lcp{static_cast<int>(n), M, q.data()};
  const auto time = [&](int solver) {
    return best_seconds(3, [&] {
      SolverOptions* options = solver_options_create(solver);
      options->dparam[SICONOS_DPARAM_TOL] = 1e-8;
      options->iparam[SICONOS_IPARAM_MAX_ITER] = 100'000;
      std::vector<double> z(n);
      std::vector<double> w(n);
      linearComplementarity_driver(&lcp, z.data(), w.data(), options);
      solver_options_delete(options);
      for (std::size_t i = 0; i < n; ++i) z[i] -= x[i];
      if (!(detail::largest_magnitude(z) < 1e-5)) throw std::runtime_error("Siconos found another solution");
    });
  };
  const SiconosTimes times{time(SICONOS_LCP_LEMKE), time(SICONOS_LCP_NEWTON_FB_FBLSA)};
  NM_free(M);
  return times;
#else
  return std::nullopt;
#endif
}

}  // namespace hlcp::bench
