#include "core/linear/verified_residual.hpp"

#include "core/arith/entrywise.hpp"

// A compensated dot product with a running error bound; u is the unit roundoff.
//
// A term is the product of an exact entry and xh + xl, and p is the rounded product of the high parts.
// `sum` takes p without error. Into `tail` go that addition's exact error and the term's low part, which
// is right to 11u²|p|: 4 from the stored entry, 1 from the dropped product of low parts, and 5 from two
// fused operations. The two additions into `tail` err by at most u(|old tail| + 2|new tail|)(1 + u).
// So a row's error is below 3.1u Σ|tail| + 11u² Σ|p|, which is below 4u * weight.
// Underflow adds at most 2⁻¹⁰⁷⁰(1 + |x|) a term, and overflow makes the result invalid.

namespace hlcp::detail {
namespace {

struct RunningSum {
  double sum, tail, weight;

  [[gnu::always_inline]] void add(double high, double low, const DoubleDouble& x) {
    const double p = high * x.high;
    const double low_part = std::fma(high, x.low, std::fma(low, x.high, std::fma(high, x.high, -p)));
    const double next = sum + p;
    tail += sum_error(sum, p, next) + low_part;
    sum = next;
    weight += std::fma(4 * unit_roundoff, std::abs(p), std::abs(tail));
  }
};

struct RunningSums {
  double *sum, *tail, *weight;

  [[nodiscard]] RunningSum at(std::size_t i) const { return {sum[i], tail[i], weight[i]}; }
  void set(std::size_t i, const RunningSum& row) const {
    sum[i] = row.sum;
    tail[i] = row.tail;
    weight[i] = row.weight;
  }
};

}  // namespace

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

// A dense matrix goes four columns at once, which saves loads and stores.
void VerifiedResidual::add_columns(const Split& a, std::size_t j, std::span<const DoubleDouble> x) {
  const std::size_t n = sum_.size();
  const double* const high = a.high.data();
  const double* const low = a.low.data();
  const RunningSums rows{sum_.data(), tail_.data(), weight_.data()};
  if (a.pattern.dense() && x.size() == 4) {
    return a.pattern.for_each_at_once(
        j, [=, f = std::array{x[0], x[1], x[2], x[3]}](std::size_t i, std::size_t k) {
          RunningSum row = rows.at(i);
          row.add(high[k], low[k], f[0]);
          row.add(high[k + n], low[k + n], f[1]);
          row.add(high[k + 2 * n], low[k + 2 * n], f[2]);
          row.add(high[k + 3 * n], low[k + 3 * n], f[3]);
          rows.set(i, row);
        });
  }
  run_vector_loop([&] {
    for (std::size_t c = 0; c < x.size(); ++c) {
      a.pattern.for_each(j + c, [=, f = x[c]](std::size_t i, std::size_t k) {
        RunningSum row = rows.at(i);
        row.add(high[k], low[k], f);
        rows.set(i, row);
      });
    }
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
  std::vector<DoubleDouble> minus_y(n);
  for (std::size_t j = 0; j < n; ++j) {
    minus_y[j] = -y[j];
    size += std::abs(x[j].high) + std::abs(y[j].high);
  }
  // M and N take turns, so that their terms cancel early and the sums stay small.
  for (std::size_t j = 0; j < n; j += 4) {
    const std::size_t count = std::min<std::size_t>(4, n - j);
    add_columns(M_, j, std::span(x).subspan(j, count));
    add_columns(N_, j, std::span(minus_y).subspan(j, count));
  }
  for (double& weight : weight_) weight = 4 * unit_roundoff * weight + underflow_guard * size;
  result = points(sum_) + points(tail_) + plus_minus(weight_);
}

}  // namespace hlcp::detail
