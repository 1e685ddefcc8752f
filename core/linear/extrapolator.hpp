#pragma once

#include <algorithm>
#include <array>

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// Predicts the next vector of a smooth sequence from a polynomial through the last few.
class Extrapolator {
 public:
  void record(const Doubles& value) {
    known_ = std::min(known_ + 1, differences_.size());
    carry_ = value;
    for (std::size_t order = 0; order < known_; ++order) {
      std::swap(differences_[order], carry_);
      for (std::size_t i = 0; i < carry_.size(); ++i) carry_[i] = differences_[order][i] - carry_[i];
    }
  }

  /// Zero before anything is recorded.
  void predict(std::size_t n, Doubles& value) const {
    value.assign(n, 0);
    for (std::size_t order = 0; order < known_; ++order) {
      for (std::size_t i = 0; i < n; ++i) value[i] += differences_[order][i];
    }
  }

 private:
  /// The backward differences at the last vector.
  std::array<Doubles, 5> differences_;
  std::size_t known_ = 0;
  Doubles carry_;
};

}  // namespace hlcp::detail
