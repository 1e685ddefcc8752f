#include "proofs_check/prove/support/small_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>

namespace hlcp::detail {
namespace {

constexpr int max_pivots = 300;

using Row = std::span<const double>;

double product(Row row, const std::vector<double>& x) {
  return std::inner_product(x.begin(), x.end(), row.begin(), 0.0);
}

/// The row that x falls furthest short of, or an empty one.
Row most_violated(Row rows, const std::vector<double>& x) {
  Row worst;
  double shortfall = 0;
  for (; !rows.empty(); rows = rows.subspan(x.size() + 1)) {
    const double bound = rows[x.size()];
    const double own = bound - product(rows, x) - 1e-9 * std::abs(bound) - 1e-12;
    if (own > shortfall) std::tie(worst, shortfall) = std::pair(rows.first(x.size() + 1), own);
  }
  return worst;
}

}  // namespace

// The dual simplex method. Each edge leaves one of the constraints that are tight at x and keeps the others,
// and the cost falls along none.
std::optional<std::vector<double>> SmallProgram::solve() const {
  const std::size_t size = cost.size();
  std::vector<double> x(size);
  std::vector edges(size, x);
  std::vector<double> signs(size * (size + 1));
  for (std::size_t k = 0; k < size; ++k) edges[k][k] = signs[k * (size + 2)] = 1;
  for (int pivot = 0; pivot < max_pivots; ++pivot) {
    Row row = most_violated(signs, x);
    if (row.empty()) row = most_violated(rows, x);
    if (row.empty()) return x;
    std::vector<double> gains(size);
    std::ranges::transform(edges, gains.begin(),
                           [&](const std::vector<double>& edge) { return product(row, edge); });
    const double least_gain =
        1e-11 * std::abs(std::ranges::max(gains, {}, [](double a) { return std::abs(a); }));
    std::optional<std::size_t> best;
    for (std::size_t k = 0; k < size; ++k) {
      if (gains[k] > least_gain &&
          (!best || product(cost, edges[k]) / gains[k] < product(cost, edges[*best]) / gains[*best]))
        best = k;
    }
    if (!best) break;
    std::vector<double>& taken = edges[*best];
    for (double& entry : taken) entry /= gains[*best];
    const double length = row[size] - product(row, x);
    for (std::size_t i = 0; i < size; ++i) {
      x[i] += length * taken[i];
      for (std::size_t k = 0; k < size; ++k) edges[k][i] -= k == *best ? 0 : gains[k] * taken[i];
    }
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
