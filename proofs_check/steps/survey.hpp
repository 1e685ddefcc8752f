#pragma once

#include "proofs_check/claims/claims.hpp"
#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

/// A first step to try a claim on.
struct Trial {
  /// Its b gives a direction alone, until the survey completes it.
  State state;
  std::size_t stage = 0;
  Scales scales{};
  /// In place of the standing one.
  std::optional<Rational> theta{};
  std::string description{};
  /// If it belongs to the grid.
  std::optional<double> grid_delta{};
};

/// Estimates in floating point how a claim fares on first steps of one stage. The time does not grow with n,
/// because equal coordinates are evaluated once. Nothing that it gives is a proof.
class StepSurvey {
 public:
  struct Estimate {
    /// 0 if the step clearly meets the claim's assumptions, and the standing ones that it does not waive.
    double shortfall = 0;
    /// The room that the check has, as a share of its sides. It is negative only at a clear violation.
    double margin = 1;
    /// Whether the check is far enough from equality for intervals to settle it.
    bool clear = true;
    double delta = 0;
  };

  /// The arguments must outlive this.
  StepSurvey(const Standing& standing, std::size_t stage, const Claim& claim);

  /// Makes a trial a step of the stage, with b at that share of the longest that the class allows.
  void complete(Trial& trial, double share);
  Estimate operator()(const Trial& trial);

  Landscape& landscape() { return landscape_; }
  /// Whether the claim is made for every theta, and whether it mentions a size that scaling changes.
  [[nodiscard]] bool theta_is_free() const { return theta_is_free_; }
  [[nodiscard]] bool scales_matter() const { return scales_matter_; }

 private:
  using Slot = Evaluator<double>::Slot;

  struct Part {
    Slot left, right;
    Relation relation;
    bool against_zero;
  };

  /// A quantity of the step as a formula in the inputs.
  Expr in_inputs(const Expr& formula);
  std::vector<Part> parts_of(const Condition& condition);
  /// n must be set.
  double theta_of(const Trial& trial);
  void load(const Trial& trial);
  template <std::invocable<const Part&, double, double> Visit>
  void for_each_entry(const std::vector<Part>& parts, Visit visit);

  Landscape landscape_;
  Substitution meanings_;
  Evaluator<double> evaluator_;
  std::map<std::string_view, Slot> inputs_;
  std::vector<Part> conditions_, check_;
  Slot standing_theta_ = 0, delta_ = 0;
  bool theta_is_free_ = false;
  bool scales_matter_ = false;
};

}  // namespace hlcp::detail
