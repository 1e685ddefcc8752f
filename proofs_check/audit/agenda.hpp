#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace hlcp::detail {

/// The checks that are still open: for each claim, some runs of consecutive steps.
class Agenda {
 public:
  /// The steps from `first` to `last`.
  struct Span {
    std::size_t first, last;
  };

  explicit Agenda(std::size_t claims) : spans_(claims) {}

  /// For one claim, steps must come in rising order.
  void add(std::size_t claim, std::size_t k) {
    auto& spans = spans_[claim];
    if (spans.empty() || spans.back().last + 1 != k) spans.push_back({k, k});
    spans.back().last = k;
    last_step_ = std::max(last_step_, k);
  }

  [[nodiscard]] bool contains(std::size_t claim, std::size_t k) const {
    const auto found = std::ranges::lower_bound(spans_[claim], k, {}, &Span::last);
    return found != spans_[claim].end() && found->first <= k;
  }

  /// 0 if nothing is open.
  [[nodiscard]] std::size_t last_step() const { return last_step_; }

  /// Calls visit(claim, k) for the open checks after that step.
  template <std::invocable<std::size_t, std::size_t> Visit>
  void for_each_after(std::size_t step, Visit visit) const {
    for (std::size_t claim = 0; claim < spans_.size(); ++claim) {
      for (const Span& span : spans_[claim]) {
        for (std::size_t k = std::max(span.first, step + 1); k <= span.last; ++k) visit(claim, k);
      }
    }
  }

 private:
  std::vector<std::vector<Span>> spans_;
  std::size_t last_step_ = 0;
};

}  // namespace hlcp::detail
