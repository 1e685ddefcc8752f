#pragma once

#include "proofs_check/audit/handicap.hpp"
#include "proofs_check/audit/subject.hpp"

namespace hlcp::detail {

/// Shows each step once to all who watch a run, however often the run is repeated.
class StepFeed {
 public:
  explicit StepFeed(const Subject& subject) : subject_(subject), handicap_(subject.setup) {
    for (const StageRule& stage : subject.setup.stages())
      radii_.push_back(evaluate<Interval>(subject.setup.parameters.fix(stage.within)));
  }

  template <Scalar T>
  void show(const Step<T>& step, std::size_t number, bool used_certificate) {
    if (number <= seen_) return;
    seen_ = number;
    certificate_uses_ += used_certificate ? 1 : 0;
    const auto moves = [](const T& entry) { return magnitude(enclosure(entry)) > least_move; };
    if (!first_moving_ && std::ranges::any_of(step.p, moves)) first_moving_ = number;
    const Listeners& listeners = subject_.listeners;
    if (listeners.trace) listeners.trace(scalars_of(step, subject_.arithmetic));
    if (listeners.step) listeners.step(enclosure_of(step));
    if (!stray_ && less(radii_[step.stage], enclosure(step.delta_next)) == Truth::yes)
      stray_ = {step.k, step.stage, approximate(step.delta_next), approximate(radii_[step.stage])};
    if (handicap_.wants(step.stage)) handicap_.see(step);
  }

  /// The first step that ended outside its stage's radius.
  struct Stray {
    std::size_t k, stage;
    double delta, radius;
  };

  [[nodiscard]] const std::optional<Stray>& stray() const { return stray_; }
  /// Whether a step that was shown comes after those that stood still on the centre.
  [[nodiscard]] bool has_moved_by(std::size_t number) const {
    return first_moving_ && number >= *first_moving_;
  }
  [[nodiscard]] std::size_t certificate_uses() const { return certificate_uses_; }
  [[nodiscard]] const HandicapWatch& handicap() const { return handicap_; }

 private:
  /// A start that was centred numerically is nearer than this.
  static constexpr double least_move = 1e-6;

  const Subject& subject_;
  HandicapWatch handicap_;
  Intervals radii_;
  std::optional<Stray> stray_;
  std::optional<std::size_t> first_moving_;
  std::size_t seen_ = 0;
  std::size_t certificate_uses_ = 0;
};

}  // namespace hlcp::detail
