#pragma once

#include "proofs_check/audit/handicap.hpp"
#include "proofs_check/audit/subject.hpp"

namespace hlcp::detail {

/// Shows each step once to all who watch a run, however often the run is repeated.
class StepFeed {
 public:
  explicit StepFeed(const Subject& subject) : subject_(subject), handicap_(subject.setup) {}

  template <Scalar T>
  void show(const Step<T>& step, std::size_t number, bool used_certificate) {
    if (number <= seen_) return;
    seen_ = number;
    certificate_uses_ += used_certificate ? 1 : 0;
    const Listeners& listeners = subject_.listeners;
    if (listeners.trace) listeners.trace(scalars_of(step, subject_.arithmetic));
    if (listeners.step) listeners.step(enclosure_of(step));
    if (handicap_.wants(step.stage)) handicap_.see(step);
  }

  [[nodiscard]] std::size_t certificate_uses() const { return certificate_uses_; }
  [[nodiscard]] const HandicapWatch& handicap() const { return handicap_; }

 private:
  const Subject& subject_;
  HandicapWatch handicap_;
  std::size_t seen_ = 0;
  std::size_t certificate_uses_ = 0;
};

}  // namespace hlcp::detail
