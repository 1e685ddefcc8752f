#pragma once

#include "core/program/optimum_search.hpp"

namespace hlcp::detail {

/// A proof from two bounds that contradict each other, if there are such.
std::optional<FarkasProof> crossed_bounds(const Program& program);

/// The same objective, without its constant, over the directions that meet no bound.
Program recession_cone(Program program);

/// Seeks an exact proof that a program has no optimum. It solves two linear programs that always have one:
/// the least violation of the rows, and the steepest ray.
class NoOptimumSearch {
 public:
  /// The program must minimize, have no crossed bounds, and outlive this. The guess at a ray is tried first.
  explicit NoOptimumSearch(const Program& program, std::optional<RationalVector> guess = std::nullopt)
      : program_(program), guess_(std::move(guess)) {}

  /// Goes on, in that precision, with what is not settled yet.
  void run(Precision precision);

  /// Each of these has passed its exact check.
  [[nodiscard]] const std::optional<FarkasProof>& farkas() const { return farkas_; }
  [[nodiscard]] bool feasible() const { return feasible_; }
  /// It is sought only once the program is known to be feasible.
  [[nodiscard]] const std::optional<RationalVector>& ray() const { return ray_; }
  [[nodiscard]] std::size_t iterations() const;

 private:
  void settle_feasibility(Precision precision);
  void seek_ray(Precision precision);

  const Program& program_;
  std::optional<RationalVector> guess_;
  std::optional<OptimumSearch> violation_, steepest_;
  std::optional<FarkasProof> farkas_;
  bool feasible_ = false;
  std::optional<RationalVector> ray_;
};

}  // namespace hlcp::detail
