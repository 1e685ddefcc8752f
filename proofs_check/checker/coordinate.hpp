#pragma once

#include <algorithm>

#include "core/expr/print.hpp"

namespace hlcp::detail {

inline bool is_extreme(const Expr& e) { return e.op() == Op::smallest || e.op() == Op::largest; }
inline bool is_aggregate(const Expr& e) { return e.op() == Op::norm || e.op() == Op::sum || is_extreme(e); }

/// Turns formulas about vectors into formulas about one coordinate. Aggregates and the chosen opaque parts
/// become free variables, which is sound for any quantity that is defined.
class Coordinate {
 public:
  Coordinate(std::vector<Expr> opaque, std::vector<std::pair<Expr, Expr>> definitions)
      : opaque_(std::move(opaque)), definitions_(std::move(definitions)) {}

  Condition operator()(Condition condition) {
    for (Comparison& comparison : condition) {
      comparison.left = project(comparison.left);
      comparison.right = project(comparison.right);
    }
    return condition;
  }

  /// The quantities that became variables, in order.
  [[nodiscard]] const std::vector<Expr>& quantities() const { return quantities_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Whether `e` brings in no new variable.
  [[nodiscard]] bool covers(const Expr& e) const {
    Coordinate trial = *this;
    trial.project(e);
    return trial.quantities_.size() == quantities_.size();
  }

 private:
  Expr project(const Expr& e) {
    if (const auto found = done_.find(e); found != done_.end()) return found->second;
    const auto definition = std::ranges::find(definitions_, e, &std::pair<Expr, Expr>::first);
    Expr result = e;
    if (definition != definitions_.end()) {
      result = project(definition->second);
    } else if (e.op() == Op::variable || is_aggregate(e) || std::ranges::count(opaque_, e) != 0) {
      std::string name = to_text(e);
      while (std::ranges::count(names_, name) != 0) name += '\'';
      quantities_.push_back(e);
      result = Expr::variable(names_.emplace_back(name));
    } else if (!e.is_number()) {
      std::vector<Expr> arguments;
      for (const Expr& argument : e.arguments()) arguments.push_back(project(argument));
      result = Expr::apply(e.op(), arguments);
    }
    return done_[e] = result;
  }

  std::vector<Expr> opaque_;
  std::vector<std::pair<Expr, Expr>> definitions_;
  Substitution done_;
  std::vector<Expr> quantities_;
  std::vector<std::string> names_;
};

}  // namespace hlcp::detail
