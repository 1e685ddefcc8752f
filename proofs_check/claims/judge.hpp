#pragma once

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {

/// What an evaluation shows about a condition.
template <Enclosure E>
struct Finding {
  /// `no` also if some part is certainly undefined.
  Truth holds = Truth::yes;
  /// Why it is undefined, or null.
  const char* fault = nullptr;
  /// The comparison that fails, or else the tightest one, and its sides there as they were written.
  std::size_t comparison = 0;
  const E* lhs = nullptr;
  const E* rhs = nullptr;
  /// How much room that comparison has; negative if it fails.
  E margin{};
};

/// A condition that is registered with an evaluator.
template <Enclosure E>
class Test {
 public:
  Test(Evaluator<E>& evaluator, const Condition& condition) {
    for (const Comparison& c : condition)
      parts_.push_back({evaluator.add(c.left), evaluator.add(c.right), c.relation, c.reversed});
  }

  /// The finding points into the evaluator, until its inputs change.
  Finding<E> operator()(Evaluator<E>& evaluator) const {
    Finding<E> finding;
    double tightest = infinity;
    for (std::size_t c = 0; c < parts_.size() && finding.holds != Truth::no; ++c) {
      const Part& part = parts_[c];
      const auto& left = evaluator(part.left);
      const auto& right = evaluator(part.right);
      finding.fault =
          evaluator.fault(part.left) != nullptr ? evaluator.fault(part.left) : evaluator.fault(part.right);
      for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i) {
        const E& a = left[left.size() == 1 ? 0 : i];
        const E& b = right[right.size() == 1 ? 0 : i];
        const Truth holds = finding.fault != nullptr ? Truth::no : compare(a, part.relation, b);
        const double room = approximate(b) - approximate(a);
        if (finding.lhs != nullptr &&
            (holds > finding.holds || (holds == finding.holds && !(room < tightest))))
          continue;
        tightest = room;
        finding.holds = holds;
        finding.comparison = c;
        finding.lhs = &a;
        finding.rhs = &b;
      }
    }
    if (finding.lhs == nullptr) return finding;
    const Part& part = parts_[finding.comparison];
    finding.margin = *finding.rhs - *finding.lhs;
    if (part.relation == Relation::equal) finding.margin = -abs(finding.margin);
    if (part.reversed) std::swap(finding.lhs, finding.rhs);
    return finding;
  }

 private:
  struct Part {
    std::size_t left, right;
    Relation relation;
    bool reversed;
  };

  std::vector<Part> parts_;
};

}  // namespace hlcp::detail
