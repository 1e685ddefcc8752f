#pragma once

#include "core/program/accuracy.hpp"
#include "core/program/balance.hpp"
#include "core/program/interior_point.hpp"
#include "core/program/presolve.hpp"

namespace hlcp::detail {

/// double, about 104 bits, and 512 bits.
enum class Precision { plain, doubled, wide };
inline constexpr std::array all_precisions{Precision::plain, Precision::doubled, Precision::wide};

/// Seeks an optimum of one program, in one precision after another, and keeps the best that it finds.
class OptimumSearch {
 public:
  /// The program must minimize, and have no crossed bounds.
  OptimumSearch(Program program, double eps);
  OptimumSearch(const OptimumSearch&) = delete;
  OptimumSearch& operator=(const OptimumSearch&) = delete;

  /// Runs the method until a point passes the test, or is exact if that is wanted, or until it stalls. It
  /// does nothing in a precision that would take too long.
  void run(Precision precision, bool wants_exact);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Assessment& best() const { return best_; }
  [[nodiscard]] bool passed() const { return best_.error() <= eps_; }
  /// It has passed `is_optimal`.
  [[nodiscard]] const std::optional<PrimalDual<Rational>>& exact() const { return exact_; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }

 private:
  template <Working T>
  class Run;

  Program program_;
  double eps_;
  Presolve presolve_;
  /// Of the whole program, and of the reduced one.
  Balance usual_, balance_;
  LdlStructure structure_;
  Assessment best_;
  std::optional<PrimalDual<Rational>> exact_;
  std::size_t iterations_ = 0;
};

}  // namespace hlcp::detail
