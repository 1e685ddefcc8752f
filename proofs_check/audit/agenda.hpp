#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace hlcp::detail {

/// The checks that are still open: for each claim, some runs of consecutive steps, and perhaps all from
/// some step on.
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

  void add_all_from(std::size_t k) { all_from_ = k; }
  [[nodiscard]] const std::optional<std::size_t>& all_from() const { return all_from_; }

  [[nodiscard]] bool contains(std::size_t claim, std::size_t k) const {
    if (all_from_ && k >= *all_from_) return true;
    const auto found = std::ranges::lower_bound(spans_[claim], k, {}, &Span::last);
    return found != spans_[claim].end() && found->first <= k;
  }

  /// Whether anything is open after that step.
  [[nodiscard]] bool goes_past(std::size_t k) const { return all_from_ || last_step_ > k; }

  /// Calls visit(claim, k) for the checks after that step that were added one by one.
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
  std::optional<std::size_t> all_from_;
};

}  // namespace hlcp::detail
