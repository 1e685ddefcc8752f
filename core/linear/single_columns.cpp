#include "core/linear/single_columns.hpp"

#include <algorithm>
#include <array>

namespace hlcp::detail {

SingleColumns::SingleColumns(const Columns<double>& a) : matrix_(a) {
  constexpr std::size_t least_order = 192;
  const auto fits = [](double entry) {
    return entry == 0 || (std::abs(entry) > 1e-37 && std::abs(entry) < 1e37);
  };
  if (a.pattern.dense() && a.pattern.order() >= least_order && std::ranges::all_of(a.values, fits))
    values_.assign(a.values.begin(), a.values.end());
}

void SingleColumns::add_product(const Doubles& x, Doubles& sum) const {
  const std::size_t n = x.size();
  std::size_t j = 0;
  for (; is_smaller() && j + 4 <= n; j += 4) {
    matrix_.pattern.for_each_at_once(
        j, [n, f = std::array{x[j], x[j + 1], x[j + 2], x[j + 3]}, values = values_.data(),
            rows = sum.data()](std::size_t i, std::size_t k) {
          rows[i] += std::fma(double{values[k]}, f[0], values[k + n] * f[1]) +
                     std::fma(double{values[k + 2 * n]}, f[2], values[k + 3 * n] * f[3]);
        });
  }
  for (; j < n; ++j) matrix_.add_column(j, x[j], sum);
}

}  // namespace hlcp::detail
