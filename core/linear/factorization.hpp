#pragma once

#include <memory>

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A factorization of K = N diag(y) + M diag(x), dense or sparse as the pair is.
class Factorization {
 public:
  Factorization() = default;
  Factorization(const Factorization&) = delete;
  Factorization& operator=(const Factorization&) = delete;
  virtual ~Factorization() = default;

  /// False if K is found singular. A nearly singular K may instead make `solve` give numbers that are not
  /// finite.
  virtual bool factor(const Doubles& x, const Doubles& y) = 0;
  /// Overwrites b with the solution of K c = b.
  virtual void solve(Doubles& b) = 0;
  /// The same to a few digits at best, if that is quicker. False if it is not, and b is then unchanged.
  virtual bool solve_roughly(Doubles& /*b*/) { return false; }
  /// About how many solves one factorization costs.
  [[nodiscard]] virtual std::size_t cost() const = 0;
  /// A slower one that can take over where this is too inaccurate for refinement. Null if this one pivots.
  [[nodiscard]] virtual std::unique_ptr<Factorization> sturdier() const { return nullptr; }
};

// The pair must outlive the result.
std::unique_ptr<Factorization> dense_factorization(const RoundedPair& pair);
std::unique_ptr<Factorization> sparse_factorization(const RoundedPair& pair);
/// Null unless N = I and M has a symmetric form.
std::unique_ptr<Factorization> quasi_definite_factorization(const RoundedPair& pair);

inline std::unique_ptr<Factorization> make_factorization(const RoundedPair& pair) {
  if (pair.M.pattern.dense() || pair.N.pattern.dense()) return dense_factorization(pair);
  auto symmetric = quasi_definite_factorization(pair);
  return symmetric ? std::move(symmetric) : sparse_factorization(pair);
}

}  // namespace hlcp::detail
