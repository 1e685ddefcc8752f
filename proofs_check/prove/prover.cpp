#include "proofs_check/prove/prover.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "proofs_check/claims/judge.hpp"
#include "proofs_check/prove/branch_and_bound.hpp"
#include "proofs_check/prove/z3_decision.hpp"

namespace hlcp::detail {
namespace {

constexpr const char* by_z3 = "z3";
constexpr const char* by_intervals = "interval branch and bound";
constexpr std::size_t quick_boxes = 12;

std::string shortened(const std::string& text) {
  return text.size() <= 80 ? text : text.substr(0, 77) + "...";
}

/// Evaluates a whole statement at single points, apart from whatever found them.
class PointCheck {
 public:
  explicit PointCheck(const Statement& statement) : statement_(statement) {}

  /// How the statement certainly fails at the point, or nothing.
  std::optional<std::string> failure(const Valuation& point) {
    for (const long bits : {256, 4096}) {
      const WorkingPrecision precision(bits);
      Evaluator<Exact>& evaluator = evaluators_[bits];
      for (const auto& [name, value] : point)
        evaluator.set(evaluator.add(Expr::variable(name)), Exact(value));
      std::string how;
      const Truth fails = evaluate(evaluator, how);
      if (fails != Truth::maybe) return fails == Truth::yes ? std::optional(how) : std::nullopt;
    }
    return std::nullopt;
  }

 private:
  Truth evaluate(Evaluator<Exact>& evaluator, std::string& how) const {
    for (const Comparison& hypothesis : statement_.hypotheses) {
      const Finding<Exact> finding = Test<Exact>(evaluator, {hypothesis})(evaluator);
      if (finding.fault != nullptr) {
        how = fmt::format("the assumption {} is undefined: {}", shortened(to_text(Condition{hypothesis})),
                          finding.fault);
        return Truth::yes;
      }
      if (finding.holds != Truth::yes) return finding.holds;
    }
    const Finding<Exact> finding = Test<Exact>(evaluator, statement_.conclusion)(evaluator);
    if (finding.holds != Truth::no) return finding.holds == Truth::yes ? Truth::no : Truth::maybe;
    if (finding.fault != nullptr) {
      how = fmt::format("undefined: {}", finding.fault);
      return Truth::yes;
    }
    const double gap = abs(approximate(finding.margin));
    how = fmt::format("the sides are {:.6g} and {:.6g}", approximate(*finding.lhs) + 0.0,
                      approximate(*finding.rhs) + 0.0);
    if (gap > 0 && gap < 1e-4 * abs(approximate(*finding.lhs))) how += fmt::format(", {:.2g} apart", gap);
    return Truth::yes;
  }

  const Statement& statement_;
  std::map<long, Evaluator<Exact>> evaluators_;
};

class Prover {
 public:
  Prover(const Statement& statement, double seconds)
      : statement_(statement), deadline_(after(seconds)), check_(statement) {}

  Decision decide() {
    Condition known;
    for (const Comparison& hypothesis : statement_.hypotheses) {
      if (!show_defined(known, hypothesis)) return finish();
      known.push_back(hypothesis);
    }
    for (const Comparison& part : statement_.conclusion) {
      if (!show_defined(known, part)) continue;
      if (!refutation_) discharge({statement_.variables, known, {part}}, nullptr);
    }
    return finish();
  }

 private:
  Decision finish() {
    if (refutation_) return *refutation_;
    if (!open_.empty()) return {Verdict::undecided, by_intervals, open_};
    return {Verdict::proved, fmt::format("{}", fmt::join(methods_, " and "))};
  }

  bool show_defined(const Condition& known, const Comparison& comparison) {
    return std::ranges::all_of(requirements({comparison.left, comparison.right}), [&](const Requirement&
                                                                                          requirement) {
      // Hypotheses only grow, so what was shown stays shown.
      const std::vector<Expr> key = sides(requirement.alternatives);
      const std::pair entry{key, requirement.alternatives.front().relation};
      if (shown_.contains(entry)) return true;
      if (refutation_ || !discharge({statement_.variables, known, requirement.alternatives}, &requirement))
        return false;
      shown_.insert(entry);
      return true;
    });
  }

  void refute(const Valuation& point, const char* method, const std::string& how) {
    Decision& decision = refutation_.emplace(Verdict::refuted, method);
    for (const std::string& name : statement_.variables) {
      decision.point.emplace_back(name, to_text(point.at(name)));
      decision.detail += fmt::format("{} {} = {}", decision.detail.empty() ? "at" : ",", name,
                                     shortened(decision.point.back().second));
    }
    decision.detail += (decision.detail.empty() ? "" : ": ") + how;
  }

  bool offer(const Valuation& point, const char* method) {
    if (refutation_) return true;
    if (const auto how = check_.failure(point)) refute(point, method, *how);
    return refutation_.has_value();
  }

  /// `requirement` is what the obligation is for, or null if that is the conclusion.
  bool try_z3(const Obligation& obligation, const Requirement* requirement, Deadline deadline) {
    const Z3Answer answer = ask_z3(obligation, deadline);
    if (answer.proved || answer.candidate.size() != statement_.variables.size()) return answer.proved;
    for (const int digits : {1, 2, 3, 5, 8, 11, 13, 15, 17}) {
      Valuation short_point = answer.candidate;
      for (auto& [name, value] : short_point) {
        if (bit_size(value) > 16 && std::isfinite(nearest_double(value)))
          value = round_to_digits(nearest_double(value), digits);
      }
      if (offer(short_point, by_z3)) return false;
    }
    if (!offer(answer.candidate, by_z3) && answer.confirmed &&
        (requirement == nullptr || requirement->necessary)) {
      refute(answer.candidate, by_z3,
             fmt::format(
                 "{}, confirmed in exact algebraic numbers{}",
                 requirement == nullptr ? "false" : shortened(to_text(requirement->part)) + " is undefined",
                 answer.rounded ? " (the point is irrational, and shown rounded)" : ""));
    }
    return false;
  }

  bool discharge(const Obligation& obligation, const Requirement* requirement) {
    const std::string part = requirement == nullptr ? "" : shortened(to_text(requirement->part));
    SearchResult search;
    const auto intervals = [&](const SearchLimits& limits) {
      search = branch_and_bound(obligation, limits,
                                [&](const Valuation& point) { return offer(point, "exact evaluation"); });
      if (search.proved && part.empty())
        methods_.insert(obligation.variables.empty() ? "interval evaluation" : by_intervals);
      return search.proved;
    };
    const auto z3 = [&](double share) {
      const bool proved =
          !refutation_ && try_z3(obligation, requirement, sooner(deadline_, share * seconds_left()));
      if (proved && part.empty()) methods_.insert(by_z3);
      return proved;
    };
    bool proved = false;
    if (is_algebraic(obligation)) {
      // A few boxes often show a divisor to be safe, or find a simpler witness than Z3 would.
      const bool quick = obligation.variables.size() <= 3 || !part.empty();
      proved = quick && intervals({deadline_, part.empty() ? 1 : quick_boxes, false});
      proved = proved || z3(0.6) ||
               (!refutation_ && intervals({deadline_, std::numeric_limits<std::size_t>::max(), false}));
    } else {
      proved = intervals({deadline_, quick_boxes, false}) || (obligation.variables.size() > 1 && z3(0.1));
      proved = proved || (!refutation_ && intervals({sooner(deadline_, 0.85 * seconds_left())})) || z3(1);
    }
    if (!proved && open_.empty()) {
      open_ = part.empty() ? "not settled" : part + " may be undefined";
      if (!search.region.empty()) open_ += " for " + search.region;
    }
    return proved;
  }

  [[nodiscard]] double seconds_left() const { return seconds_until(deadline_); }

  const Statement& statement_;
  Deadline deadline_;
  PointCheck check_;
  std::set<std::pair<std::vector<Expr>, Relation>> shown_;
  std::set<std::string> methods_;
  std::optional<Decision> refutation_;
  /// The first thing that stayed open.
  std::string open_;
};

}  // namespace

Statement statement_of(const Claim& claim) {
  Statement statement{{}, {}, claim.check};
  for (const auto& [name, text, range] : claim.variables) {
    const Expr variable = Expr::variable(name);
    statement.variables.push_back(name);
    if (range.lower)
      statement.hypotheses.push_back((range.lower_closed ? at_most : below)(*range.lower, variable));
    if (range.upper)
      statement.hypotheses.push_back((range.upper_closed ? at_most : below)(variable, *range.upper));
  }
  statement.hypotheses.insert(statement.hypotheses.end(), claim.assume.begin(), claim.assume.end());
  return statement;
}

Decision prove(const Statement& statement, double seconds) {
  require_sound_arithmetic();
  return Prover(statement, seconds).decide();
}

bool is_vacuous(const Statement& statement) {
  return ask_z3({statement.variables, statement.hypotheses, {}}, after(1)).proved;
}

}  // namespace hlcp::detail
