#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "core/arith/working.hpp"
#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// Predicts the next vector of a smooth sequence from a polynomial through the last few.
template <Working T, std::size_t most_terms>
class Extrapolator {
 public:
  void record(std::vector<T> value) {
    known_ = std::min(known_ + 1, most_terms);
    for (std::size_t order = 0; order < known_; ++order) {
      std::swap(differences_[order], value);
      const std::vector<T>& difference = differences_[order];
      sizes_[order] = 0;
      for (const T& entry : difference) sizes_[order] = std::max(sizes_[order], size_of(entry));
      for (std::size_t i = 0; i < value.size(); ++i) value[i] = difference[i] - value[i];
    }
  }

  /// Zero before anything is recorded. The series ends at its smallest term, past which it has noise, or the
  /// sequence is not smooth.
  void predict(std::size_t n, std::vector<T>& value) const {
    value.assign(n, T());
    const auto smallest = std::min_element(sizes_.begin(), sizes_.begin() + known_) - sizes_.begin();
    for (std::size_t order = 0; order < known_ && std::cmp_less_equal(order, smallest); ++order) {
      for (std::size_t i = 0; i < n; ++i) value[i] = value[i] + differences_[order][i];
    }
  }

 private:
  /// The backward differences at the last vector, and their maximum norms.
  std::array<std::vector<T>, most_terms> differences_;
  std::array<double, most_terms> sizes_{};
  std::size_t known_ = 0;
};

}  // namespace hlcp::detail
