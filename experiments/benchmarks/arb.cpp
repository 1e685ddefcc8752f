#include "experiments/benchmarks/baselines.hpp"
#include "experiments/benchmarks/measure.hpp"

#ifdef HLCP_WITH_ARB
#include <arb_mat.h>
#endif

namespace hlcp::bench {

std::optional<double> arb_solve([[maybe_unused]] const Problem& problem) {
#ifdef HLCP_WITH_ARB
  constexpr slong bits = 53;
  const auto n = static_cast<slong>(problem.q.size());
  arb_mat_struct K{};
  arb_mat_struct right{};
  arb_mat_struct solution{};
  arb_mat_init(&K, n, n);
  arb_mat_init(&right, n, 1);
  arb_mat_init(&solution, n, 1);
  for (std::size_t k = 0; k < problem.M.entries().size(); ++k) {
    arb_set_d(arb_mat_entry_ptr(&K, problem.M.entries()[k].row, problem.M.entries()[k].column),
              problem.M.rounded()[k]);
  }
  for (slong i = 0; i < n; ++i) arb_add_si(arb_mat_entry_ptr(&K, i, i), arb_mat_entry_ptr(&K, i, i), 1, bits);
  arb_mat_ones(&right);
  bool solved = false;
  const double elapsed = best_seconds(3, [&] { solved = arb_mat_solve(&solution, &K, &right, bits) != 0; });
  for (arb_mat_struct* matrix : {&K, &right, &solution}) arb_mat_clear(matrix);
  if (!solved) throw std::runtime_error("Arb could not solve the system");
  return elapsed;
#else
  return std::nullopt;
#endif
}

}  // namespace hlcp::bench
