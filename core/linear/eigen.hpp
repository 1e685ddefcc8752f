#pragma once

#include <Eigen/Core>

#include "core/linear/columns.hpp"

namespace hlcp::detail {

inline Eigen::Index eigen_index(std::size_t i) { return static_cast<Eigen::Index>(i); }
inline Eigen::Map<Eigen::VectorXd> view(Doubles& a) { return {a.data(), eigen_index(a.size())}; }
inline Eigen::Map<const Eigen::VectorXd> view(const Doubles& a) { return {a.data(), eigen_index(a.size())}; }
inline Doubles to_doubles(const Eigen::VectorXd& a) { return {a.data(), a.data() + a.size()}; }

/// The nearest doubles.
inline Eigen::MatrixXd to_dense(const Matrix& a) {
  Eigen::MatrixXd result = Eigen::MatrixXd::Zero(eigen_index(a.rows()), eigen_index(a.columns()));
  for (std::size_t k = 0; k < a.entries().size(); ++k)
    result(a.entries()[k].row, a.entries()[k].column) = a.rounded()[k];
  return result;
}

}  // namespace hlcp::detail
