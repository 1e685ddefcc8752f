#include "core/program/polish.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_corrections = 12;
constexpr int max_sweeps = 30;

/// Whether the sum is out of the bounds by more than the rounding of its terms explains.
template <Working T>
bool violates(const CarefulSum<T>& sum, const RoundedBounds<T>& bounds) {
  return size_of(bounds.nearest_to(sum.value()) - sum.value()) > 100 * sum.doubt();
}

template <Working T>
bool clear(T& value, const T& zero) {
  return std::exchange(value, zero) != zero;
}

template <Working T>
bool clear_rows(const RoundedProgram<T>& program, std::vector<T>& x, double tiny) {
  const SparseRows<T>& A = program.A;
  bool changed = false;
  for (std::size_t i = 0; i < program.m; ++i) {
    const RoundedBounds<T>& bounds = program.bounds[program.n + i];
    if (bounds.nearest_to(T()) != T()) continue;
    CarefulSum<T> sum;
    for (std::size_t k = A.start[i]; k < A.start[i + 1] && sum.terms() < tiny; ++k)
      sum.add(A.value[k] * x[A.column[k]]);
    if (sum.terms() >= tiny || !violates(sum, bounds)) continue;
    for (std::size_t k = A.start[i]; k < A.start[i + 1]; ++k)
      changed = clear(x[A.column[k]], program.bounds[A.column[k]].nearest_to(T())) || changed;
  }
  return changed;
}

template <Working T>
bool clear_columns(const RoundedProgram<T>& program, PrimalDual<T>& point, double tiny) {
  std::vector<CarefulSum<T>> z(program.n);
  program.A.for_each([&](std::size_t i, std::size_t j, const T& value) { z[j].add(-(value * point.y[i])); });
  program.Q.for_each([&](std::size_t i, std::size_t j, const T& value) { z[i].add(value * point.x[j]); });
  std::vector<bool> noisy(program.n);
  for (std::size_t j = 0; j < program.n; ++j) {
    RoundedBounds<T> allowed{T(), T()};
    if (program.bounds[j].lower == point.x[j]) allowed.upper.reset();
    if (program.bounds[j].upper == point.x[j]) allowed.lower.reset();
    noisy[j] = program.cost[j] == T() && z[j].terms() < tiny && violates(z[j], allowed);
  }
  bool changed = false;
  program.A.for_each([&](std::size_t i, std::size_t j, const T&) {
    changed = (noisy[j] && clear(point.y[i], T())) || changed;
  });
  program.Q.for_each([&](std::size_t i, std::size_t j, const T&) {
    changed = (noisy[i] && clear(point.x[j], program.bounds[j].nearest_to(T()))) || changed;
  });
  return changed;
}

}  // namespace

template <Working T>
PrimalDual<T> polished(const RoundedProgram<T>& program, KktSystem<T>& system, const ActiveSet& active,
                       PrimalDual<T> point) {
  const std::size_t n = program.n;
  for (std::size_t k = 0; k < active.size(); ++k) {
    if (k < n && active[k] != 0) point.x[k] = *program.bounds[k].end(active[k]);
    if (k >= n && active[k] == 0) point.y[k - n] = T();
  }
  std::vector<T> rest(active.size());
  double before = infinity;
  for (int round = 0; round < max_corrections; ++round) {
    program.set_reduced_costs(point.x.data(), point.y, rest);
    double size = 0;
    for (std::size_t k = 0; k < active.size(); ++k) {
      if (k < n) rest[k] = active[k] == 0 ? -rest[k] : T();
      if (k >= n)
        rest[k] = active[k] == 0
                      ? T()
                      : *program.bounds[k].end(active[k]) - program.A.row_times(k - n, point.x.data());
      size = max(size, size_of(rest[k]));
    }
    if (!(size < std::exchange(before, size) / 2)) break;
    system.solve(rest);
    for (std::size_t k = 0; k < active.size(); ++k) {
      if (k < n && active[k] == 0) point.x[k] = point.x[k] + rest[k];
      if (k >= n && active[k] != 0) point.y[k - n] = point.y[k - n] - rest[k];
    }
  }
  return point;
}

template <Working T>
void clear_noise(const RoundedProgram<T>& program, PrimalDual<T>& point, double tiny) {
  for (std::size_t j = 0; j < program.n; ++j) point.x[j] = program.bounds[j].nearest_to(point.x[j]);
  for (std::size_t i = 0; i < program.m; ++i) {
    if (!program.bounds[program.n + i].end(point.y[i] > T() ? 1 : -1)) point.y[i] = T();
  }
  for (int sweep = 0; sweep < max_sweeps; ++sweep) {
    const bool changed = clear_rows(program, point.x, tiny);
    if (!clear_columns(program, point, tiny) && !changed) return;
  }
}

template PrimalDual<double> polished(const RoundedProgram<double>&, KktSystem<double>&, const ActiveSet&,
                                     PrimalDual<double>);
template PrimalDual<DoubleDouble> polished(const RoundedProgram<DoubleDouble>&, KktSystem<DoubleDouble>&,
                                           const ActiveSet&, PrimalDual<DoubleDouble>);
template PrimalDual<BigFloat> polished(const RoundedProgram<BigFloat>&, KktSystem<BigFloat>&,
                                       const ActiveSet&, PrimalDual<BigFloat>);
template void clear_noise(const RoundedProgram<double>&, PrimalDual<double>&, double);
template void clear_noise(const RoundedProgram<DoubleDouble>&, PrimalDual<DoubleDouble>&, double);
template void clear_noise(const RoundedProgram<BigFloat>&, PrimalDual<BigFloat>&, double);

}  // namespace hlcp::detail
