#include <Eigen/LU>
#include <boost/multiprecision/eigen.hpp>

#include "core/arith/quad.hpp"
#include "core/linear/eigen.hpp"
#include "experiments/benchmarks/baselines.hpp"
#include "experiments/benchmarks/measure.hpp"

namespace hlcp::bench {
namespace {

template <class T>
  requires std::same_as<T, double> || std::same_as<T, detail::Quad::Raw>
double plain_step(const Problem& problem, int steps) {
  using Vector = Eigen::Array<T, Eigen::Dynamic, 1>;
  using Dense = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;
  const Dense M = detail::to_dense(problem.M).cast<T>();
  const Eigen::Index n = M.rows();
  const T theta = 1 / (27 * std::sqrt(static_cast<double>(n)));
  Vector x = Vector::Ones(n);
  Vector y = x;
  T mu = 1;
  Dense K(n, n);
  Eigen::PartialPivLU<Dense> lu(n);
  const double elapsed = best_seconds(3, [&] {
    for (int k = 0; k < steps; ++k) {
      const Vector v = (x * y / mu).sqrt();
      const Vector right = mu * v * T(2) * (v - v * v) / (T(2) * v - T(1)) / x;
      K = M;
      K.diagonal() += (y / x).matrix();
      const Vector dx = lu.compute(K).solve(right.matrix()).array();
      y += right - y / x * dx;
      x += dx;
      mu *= 1 - theta;
    }
  });
  if (!(std::abs(static_cast<double>((x * y).sum() / mu) / static_cast<double>(n) - 1) < 0.01))
    throw std::runtime_error("the plain loop left the central path");
  return elapsed / steps;
}

}  // namespace

double plain_step_in_double(const Problem& problem, int steps) { return plain_step<double>(problem, steps); }
double plain_step_in_quad(const Problem& problem, int steps) {
  return plain_step<detail::Quad::Raw>(problem, steps);
}

}  // namespace hlcp::bench
