#include "core/linear/quad_columns.hpp"

#include "core/arith/entrywise.hpp"

namespace hlcp::detail {
namespace {

template <class T>
  requires std::same_as<T, Quad> || std::same_as<T, Rational>
std::array<double, 3> split(T rest) {
  std::array<double, 3> parts{};
  for (double& part : parts) {
    if constexpr (std::same_as<T, Quad>) {
      part = approximate(rest);
    } else {
      part = rest.get_d();
    }
    if (&part != &parts.back()) rest = rest - part;
  }
  return parts;
}

/// Adds `term` to `sum`, and returns what rounding lost.
inline double add_exactly(double& sum, double term) {
  const double before = sum;
  sum += term;
  return sum_error(before, term, sum);
}

}  // namespace

QuadColumns::QuadColumns(const Matrix& a) : pattern_(a), is_identity_(is_identity(a)) {
  for (const Parts& entry :
       pattern_.arrange<Parts>(a, [&](std::size_t k) { return split(a.entries()[k].value); })) {
    for (std::size_t level = 0; level < entry.size(); ++level) parts_.at(level).push_back(entry.at(level));
  }
}

void QuadColumns::add_column(std::size_t j, Parts x, double* high, double* middle, double* low) const {
  pattern_.for_each_at_once(j, [=, a0 = parts_[0].data(), a1 = parts_[1].data(), a2 = parts_[2].data()](
                                   std::size_t i, std::size_t k) {
    const double first = a0[k] * x[0];
    const double left = a1[k] * x[0];
    const double right = a0[k] * x[1];
    double tail = std::fma(a1[k], x[0], -left) + std::fma(a0[k], x[1], -right) + a2[k] * x[0] + a1[k] * x[1] +
                  a0[k] * x[2];
    double second = std::fma(a0[k], x[0], -first);
    tail += add_exactly(second, left);
    tail += add_exactly(second, right);
    tail += add_exactly(second, add_exactly(high[i], first));
    low[i] += tail + add_exactly(middle[i], second);
  });
}

void QuadColumns::add_product(const std::vector<Quad>& x, std::vector<Quad>& sum) const {
  if (is_identity_) {
    sum = std::move(sum) + x;
    return;
  }
  Doubles high(x.size());
  Doubles middle(x.size());
  Doubles low(x.size());
  for (std::size_t j = 0; j < x.size(); ++j)
    add_column(j, split(x[j]), high.data(), middle.data(), low.data());
  for (std::size_t i = 0; i < x.size(); ++i) sum[i] = sum[i] + high[i] + middle[i] + low[i];
}

}  // namespace hlcp::detail
