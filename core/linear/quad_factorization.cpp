#include "core/linear/quad_factorization.hpp"

#include <Eigen/LU>
#include <boost/multiprecision/eigen.hpp>

#include "core/linear/eigen.hpp"

namespace hlcp::detail {

QuadSolver factor_in_quad(const Problem& problem, const std::vector<Quad>& x, const std::vector<Quad>& y) {
  using QuadMatrix = Eigen::Matrix<Quad::Raw, Eigen::Dynamic, Eigen::Dynamic>;
  using QuadVector = Eigen::Matrix<Quad::Raw, Eigen::Dynamic, 1>;
  const Eigen::Index n = eigen_index(x.size());
  QuadMatrix matrix = QuadMatrix::Zero(n, n);
  for (const auto& [i, j, value] : problem.M.entries()) matrix(i, j) += (convert<Quad>(value) * x[j]).raw();
  for (const auto& [i, j, value] : problem.N.entries()) matrix(i, j) += (convert<Quad>(value) * y[j]).raw();
  return [n, lu = Eigen::PartialPivLU<QuadMatrix>(matrix)](const std::vector<Quad>& b) {
    QuadVector right(n);
    std::ranges::transform(b, right.data(), &Quad::raw);
    const QuadVector solution = lu.solve(right);
    return std::vector<Quad>(solution.data(), solution.data() + n);
  };
}

}  // namespace hlcp::detail
