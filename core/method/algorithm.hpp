#pragma once

// A method with its formulas read. The loop, the model of a step and the searches all take this one value.

#include <map>
#include <optional>

#include "core/expr/direction.hpp"
#include "core/expr/lexer.hpp"
#include "hlcp/method.hpp"

namespace hlcp::detail {

/// The variables of a method's formulas. t is v², and r is half of the first stage's p.
namespace symbol {
inline Expr n() { return Expr::variable("n"); }
inline Expr theta() { return Expr::variable("theta"); }
inline Expr tau() { return Expr::variable("tau"); }
inline Expr kappa() { return Expr::variable("kappa"); }
inline Expr mu() { return Expr::variable("mu"); }
inline Expr nu() { return Expr::variable("nu"); }
inline Expr t() { return Direction::t(); }
inline Expr v() { return Expr::variable("v", true); }
inline Expr r() { return Expr::variable("r", true); }
}  // namespace symbol

enum class Update { none, formula, mean };

/// The formulas of a stage. Each may also mention n, theta, tau and kappa.
struct StageRule {
  /// Its own name, or else its number.
  std::string name;
  /// If a function phi gives p.
  std::optional<Direction> direction{};
  /// In t: p, and w = v p with its derivative.
  Expr p{}, w{}, w_prime{};
  Expr length = 1;
  Update update = Update::none;
  /// The new mu over the old, unless that is the mean. It mentions mu only if the update is no multiple of
  /// mu.
  Expr shrink = 1;
  /// The new nu, in nu, if the stage changes the residual.
  std::optional<Expr> nu{};
  /// In tau and kappa.
  Expr within = symbol::tau();
};

/// Options that replace parts of a method.
struct Overrides {
  std::optional<std::string> theta{}, tau{};
  /// It replaces each phi, or the p of a method with one stage.
  std::optional<std::string> direction{};
  /// It makes the class P*(kappa).
  std::optional<std::string> kappa{};
  std::optional<std::string> zeta{}, domain{};
};

/// Where each formula was written, by the address of its key, such as "tau" or "stage.2.p".
using Origins = std::map<std::string, Source>;

struct Algorithm {
  /// Throws an InputError that names the place of the mistake.
  explicit Algorithm(Method method, Origins places = {});

  [[nodiscard]] Algorithm with(const Overrides& overrides) const;

  /// Throws an InputError, with the place of that key if it is in a file.
  [[noreturn]] void fail(const std::string& key, const std::string& cause) const;
  /// Whether the class is P*(kappa) and no value is given. Then `kappa` means nothing.
  [[nodiscard]] bool lacks_kappa() const {
    return text.problem_class == ProblemClass::p_star && text.kappa.empty();
  }
  void require_kappa() const;

  /// The phi of all the stages that have one, if there is one such.
  [[nodiscard]] std::optional<Direction> direction() const;
  [[nodiscard]] std::optional<std::size_t> stage_named(std::string_view name) const;
  /// The radius within which a stage begins, in tau and kappa.
  [[nodiscard]] Expr radius_before(std::size_t stage) const;
  /// Whether mu is the mean when a stage begins.
  [[nodiscard]] bool follows_mean(std::size_t stage) const;
  /// Puts in the values of tau and kappa.
  [[nodiscard]] Expr with_constants(const Expr& formula) const;
  /// Writes a formula in v and r as one in t.
  [[nodiscard]] Expr in_t(const Expr& formula) const;
  /// Whether the two have the same stages, proximity and start, formula for formula.
  [[nodiscard]] bool steps_like(const Algorithm& other) const;

  Method text;
  Origins origins;
  std::vector<StageRule> stages{};
  /// 0 unless the class is P*(kappa).
  Rational kappa{};
  Rational zeta = 1;
  /// In kappa.
  Expr tau{};
  /// In n, tau and kappa.
  Expr theta{};
  /// In the vectors v and r.
  Expr proximity{};
  /// In the vector v: the method's own condition, and phi'(v²) > 0 for each phi.
  Condition domain{};
  std::optional<Expr> bound{};
};

/// One full step in the direction of phi, and then mu times 1 - theta.
Method full_step_method(const std::string& phi);

/// "monotone", "skew", or such as "P*(1)".
std::string class_text(ProblemClass problem_class, const Rational& kappa);

/// Throws InputError unless a formula without variables is positive, and not extreme.
void require_positive(const Expr& value, const std::string& name, const std::string& text);

}  // namespace hlcp::detail
