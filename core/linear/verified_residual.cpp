#include "core/linear/verified_residual.hpp"

// A compensated dot product with a running error bound; u is the unit roundoff.
//
// A term is the product of an exact entry and xh + xl, and p is the rounded product of the high parts.
// `sum` takes p without error. Into `tail` go that addition's exact error and the term's low part, which
// is right to 11u²|p|: 4 from the stored entry, 1 from the dropped product of low parts, and 5 from two
// fused operations. The two additions into `tail` err by at most u(|old tail| + 2|new tail|)(1 + u).
// So a row's error is below 3.1u Σ|tail| + 11u² Σ|p|, which is below 4u * weight.
// Underflow adds at most 2⁻¹⁰⁷⁰(1 + |x|) a term, and overflow makes the result invalid.

namespace hlcp::detail {

VerifiedResidual::Split::Split(const Matrix& a) : pattern(a) {
  const auto both =
      pattern.arrange<DoubleDouble>(a, [&](std::size_t k) { return to_double_double(a.entries()[k].value); });
  for (const DoubleDouble& entry : both) {
    high.push_back(entry.high);
    low.push_back(entry.low);
  }
}

VerifiedResidual::VerifiedResidual(const Problem& problem)
    : M_(problem.M), N_(problem.N), sum_(problem.q.size()), tail_(sum_), weight_(sum_) {
  for (const Rational& entry : problem.q) q_.push_back(to_double_double(entry));
}

void VerifiedResidual::add_column(const Split& a, std::size_t j, DoubleDouble factor) {
  a.pattern.for_each_at_once(j, [x = factor, high = a.high.data(), low = a.low.data(), sum = sum_.data(),
                                 tail = tail_.data(), weight = weight_.data()](std::size_t i, std::size_t k) {
    const double p = high[k] * x.high;
    const double low_part = std::fma(high[k], x.low, std::fma(low[k], x.high, std::fma(high[k], x.high, -p)));
    const double next = sum[i] + p;
    tail[i] += sum_error(sum[i], p, next) + low_part;
    sum[i] = next;
    weight[i] += std::abs(tail[i]) + 4 * unit_roundoff * std::abs(p);
  });
}

void VerifiedResidual::enclose(const std::vector<DoubleDouble>& x, const std::vector<DoubleDouble>& y,
                               Intervals& result) {
  const std::size_t n = q_.size();
  for (std::size_t i = 0; i < n; ++i) {
    sum_[i] = q_[i].high;
    tail_[i] = q_[i].low;
    weight_[i] = std::abs(q_[i].low) + 4 * unit_roundoff * std::abs(q_[i].high);
  }
  double size = 1;
  for (std::size_t j = 0; j < n; ++j) {
    add_column(M_, j, x[j]);
    add_column(N_, j, {-y[j].high, -y[j].low});
    size += std::abs(x[j].high) + std::abs(y[j].high);
  }
  result.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    result[i] =
        Interval(sum_[i]) + tail_[i] + plus_minus(4 * unit_roundoff * weight_[i] + underflow_guard * size);
  }
}

}  // namespace hlcp::detail
