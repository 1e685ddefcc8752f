#include "core/solve/lcp_accuracy.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include "core/arith/working.hpp"
#include "core/linear/relative_residual.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_sweeps = 8;
/// A value below this share of its unit may stand for 0.
constexpr double tiny = 1e-9;

using Sums = std::vector<CarefulSum<double>>;

void add_product(const Matrix& a, const Doubles& z, double factor, Sums& sums) {
  const auto entries = a.entries();
  const auto values = a.rounded();
  for (std::size_t k = 0; k < entries.size(); ++k) {
    sums[entries[k].row].add_product(values[k], factor * z[entries[k].column]);
  }
}

/// q + M x.
Sums without_y(const Problem& problem, const Doubles& x) {
  Sums sums(problem.q.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (problem.q[i] != 0) sums[i].add_product(nearest_double(problem.q[i]), 1);
  }
  add_product(problem.M, x, 1, sums);
  return sums;
}

/// For each row, its largest entry times a size of x that q suggests, among the rows that share variables
/// with it. That is the median size, as far as the result stays below 1, and else the least.
Doubles usual_terms(const Problem& problem) {
  const std::size_t n = problem.q.size();
  Doubles sizes(n);
  boost::disjoint_sets_with_storage<> parts(n);
  for (const Matrix* a : {&problem.M, &problem.N}) {
    const Doubles before = sizes;
    const auto entries = a->entries();
    const auto values = a->rounded();
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const std::size_t i = entries[k].row;
      if (before[i] == 0) sizes[i] = std::max(sizes[i], std::abs(values[k]));
      parts.union_set(i, std::size_t{entries[k].column});
    }
  }
  std::vector<Doubles> reaches(n);
  for (std::size_t i = 0; i < n; ++i) {
    if (problem.q[i] != 0 && sizes[i] != 0)
      reaches[parts.find_set(i)].push_back(std::abs(nearest_double(problem.q[i])) / sizes[i]);
  }
  for (Doubles& part : reaches) std::ranges::sort(part);
  for (std::size_t i = 0; i < n; ++i) {
    const Doubles& part = reaches[parts.find_set(i)];
    if (!part.empty())
      sizes[i] = std::max(sizes[i] * part.front(), std::min(1.0, sizes[i] * part[(part.size() - 1) / 2]));
  }
  return sizes;
}

/// Marks the rows that fail.
LcpError error_of(const Problem& problem, const RoundedPoint& point, Sums sums, const Doubles& usual,
                  double eps, std::vector<bool>& failing) {
  add_product(problem.N, point.y, -1, sums);
  LcpError result{0, true};
  failing.assign(sums.size(), false);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const double residual = size_of(sums[i].value()) + sums[i].doubt();
    const double error =
        relative_residual(residual, {std::abs(nearest_double(problem.q[i])), sums[i].terms(), usual[i]}, eps);
    failing[i] = error > eps;
    result = {std::max(result.error, error), result.within_noise && is_noise(residual, sums[i].terms())};
    if (std::min(point.x[i], point.y[i]) != 0 || !std::isfinite(point.x[i] + point.y[i])) return {};
  }
  return result;
}

bool clear_tiny(const Matrix& a, const std::vector<bool>& rows, const Doubles& units, Doubles& z) {
  bool changed = false;
  for (const auto& entry : a.entries()) {
    if (rows[entry.row] && z[entry.column] < tiny * units[entry.column])
      changed = std::exchange(z[entry.column], 0) != 0 || changed;
  }
  return changed;
}

}  // namespace

LcpError error_of(const Problem& problem, const RoundedPoint& point, double eps) {
  std::vector<bool> failing;
  return error_of(problem, point, without_y(problem, point.x), usual_terms(problem), eps, failing);
}

LcpError finish(const Problem& problem, Attempt& attempt, double eps) {
  attempt.error = infinity;
  if (attempt.point.x.empty()) return {};
  RoundedPoint point = attempt.point;
  const bool standard = is_identity(problem.N);
  for (std::size_t i = 0; i < point.x.size(); ++i) (attempt.x_is_basic[i] ? point.y[i] : point.x[i]) = 0;
  const Doubles usual = usual_terms(problem);
  LcpError best;
  std::vector<bool> failing;
  for (int sweep = 0; sweep < max_sweeps; ++sweep) {
    const Sums sums = without_y(problem, point.x);
    for (std::size_t i = 0; i < sums.size() && standard; ++i) {
      if (point.x[i] == 0) point.y[i] = sums[i].value() > sums[i].doubt() ? sums[i].value() : 0;
    }
    if (const LcpError found = error_of(problem, point, sums, usual, eps, failing);
        found.error < best.error) {
      best = found;
      attempt.point = point;
      attempt.error = found.error;
    }
    if (best.error <= eps || attempt.units.x.empty()) break;
    const bool changed = clear_tiny(problem.M, failing, attempt.units.x, point.x);
    if (!clear_tiny(problem.N, failing, attempt.units.y, point.y) && !changed) break;
  }
  return best;
}

}  // namespace hlcp::detail
