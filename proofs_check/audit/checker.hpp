#pragma once

#include "proofs_check/audit/subject.hpp"
#include "proofs_check/checker/step_model.hpp"

namespace hlcp::detail {

/// Evaluates claims in E on the steps of one run.
template <Enclosure E>
class Checker {
 public:
  explicit Checker(const Subject& subject) : setup_(subject.setup) {
    const Expr dx = Expr::variable("dx", true);
    const Expr dy = Expr::variable("dy", true);
    // Naming the inner product lets the certificate of monotonicity reach it.
    const Substitution named{{Expr::apply(Op::sum, {dx * dy}), Expr::variable("dxdy")},
                             {symbol::r(), Expr::variable("p", true) / 2},
                             {Expr::variable("b", true), (dx - dy) / 2}};
    for (const Claim* claim : subject.claims) {
      tests_.emplace_back(Test<E>(evaluator_, substitute(claim->assume, named)),
                          Test<E>(evaluator_, substitute(claim->check, named)));
    }
    for (const StageRule& rule : setup_.stages()) {
      auto& values = stage_values_.emplace_back();
      for (const auto& [name, formula] : stage_values(rule, Expr::variable("gap_plus"))) {
        if (const auto slot = evaluator_.find(name)) values.emplace_back(*slot, evaluator_.add(formula));
      }
    }
    for (const auto& field : step_scalars<E>) scalars_.push_back(evaluator_.find(Expr::variable(field.name)));
    for (const auto& field : step_vectors<E>)
      vectors_.push_back(evaluator_.find(Expr::variable(field.name, true)));
    k_ = evaluator_.add(Expr::variable("k"));
    for (const auto& [variable, value] : setup_.parameters.values)
      set(variable.name(), convert<E>(evaluate<Exact>(value)));
    set("mu0", convert<E>(subject.start.mu));
    for (const char* name : {"nu", "residual"}) set(name, E(0.0));
    set("is_skew", E(setup_.monotonicity.skew ? 1.0 : 0.0));
  }

  void set(const std::string& name, const E& value) {
    evaluator_.set(evaluator_.add(Expr::variable(name)), value);
  }

  /// Floating-point values are widened by an estimate of their rounding errors.
  template <Scalar T>
  void load(const Step<T>& step) {
    const char* const fault =
        has_negative_product(step) ? "x_plus*y_plus has a negative entry, so v_plus is not defined" : nullptr;
    settled_sign_ = false;
    evaluator_.set(k_, E(static_cast<double>(step.k)));
    for (std::size_t f = 0; f < scalars_.size(); ++f) {
      const auto& field = step_scalars<T>[f];
      if (const auto slot = scalars_[f])
        evaluator_.input(*slot, field.needs_root ? fault : nullptr)
            .assign(1, lift(step.*field.member, field.noise, step));
    }
    for (std::size_t f = 0; f < vectors_.size(); ++f) {
      const auto& field = step_vectors<T>[f];
      const auto slot = vectors_[f];
      if (!slot) continue;
      lift(step.*field.member, field.noise, evaluator_.input(*slot, field.needs_root ? fault : nullptr));
    }
    for (const auto& [name, formula] : stage_values_[step.stage])
      evaluator_.set(name, E(evaluator_.scalar(formula)));
  }

  /// Whether the last floating-point step needed the certificate of monotonicity for the sign of dxdy.
  [[nodiscard]] bool settled_sign() const { return settled_sign_; }

  Judgement<E> judge(std::size_t claim) {
    const Truth applies = tests_[claim].first(evaluator_).holds;
    if (applies != Truth::yes) return {applies == Truth::no ? Check::not_applicable : Check::undecided};
    return judge_check(claim);
  }

  /// For a step that is known to meet the claim's assumptions.
  Judgement<E> judge_check(std::size_t claim) {
    Judgement<E> judgement{Check::undecided, tests_[claim].second(evaluator_)};
    if (judgement.finding.holds == Truth::yes) judgement.check = Check::held;
    if (judgement.finding.holds == Truth::no) judgement.check = Check::violated;
    return judgement;
  }

 private:
  template <Scalar T>
  static bool has_negative_product(const Step<T>& step) {
    if (defined(step.delta_plus)) return false;
    for (std::size_t i = 0; i < step.x_plus.size(); ++i) {
      if (less(step.x_plus[i] * step.y_plus[i], T(0.0)) == Truth::yes) return true;
    }
    return false;
  }

  static const E& lift(const E& value, Noise /*noise*/, const Step<E>& /*step*/) { return value; }

  static void lift(const std::vector<E>& values, Noise /*noise*/, std::vector<E>& lifted) { lifted = values; }

  template <Floating T>
  static constexpr double roundoff = std::same_as<T, double> ? unit_roundoff : 0x1p-113;

  /// For an entry of a vector, or a scalar whose noise does not depend on n.
  template <Floating T>
  static double error_of(double size, Noise noise) {
    return roundoff<T> * (noise == Noise::absolute ? 64 * sqr(1 + size) : 16 * size);
  }

  /// What a double interval needs on top, to hold a quad of that size.
  template <Floating T>
  static double room_for(double size) {
    return std::same_as<T, double> ? 0 : 4 * unit_roundoff * size + DBL_MIN;
  }

  template <Floating T>
  static E blur(const T& value, double error) {
    if constexpr (std::same_as<E, Interval>) {
      const double middle = approximate(value);
      const double radius =
          error == 0 && less(T(0.0), abs(value)) == Truth::no ? 0 : error + room_for<T>(abs(middle));
      return {middle - radius, middle + radius};
    } else {
      return widen(value) + WideInterval(plus_minus(error));
    }
  }

  template <Floating T>
  static void lift(const std::vector<T>& values, Noise noise, std::vector<E>& lifted) {
    if constexpr (std::same_as<E, Interval>) {
      std::vector<double> lower = approximations(values);
      std::vector<double> upper(lower.size());
      for (std::size_t i = 0; i < lower.size(); ++i) {
        const double radius = error_of<T>(abs(lower[i]), noise) + room_for<T>(abs(lower[i]));
        upper[i] = lower[i] + radius;
        lower[i] -= radius;
      }
      lifted = from_ends(lower, upper);
    } else {
      lifted.clear();
      for (const T& value : values)
        lifted.push_back(blur(value, error_of<T>(abs(approximate(value)), noise)));
    }
  }

  template <Floating T>
  E lift(const T& value, Noise noise, const Step<T>& step) {
    const double u = roundoff<T>;
    const double size = abs(approximate(value));
    const auto n = static_cast<double>(step.x.size());
    double error = error_of<T>(size, noise);
    if (noise == Noise::norm) error = 32 * u * sqrt(n) * sqr(1 + size);
    if (noise == Noise::sum) error = (n + 16) * u * size;
    // The class says nothing of a step that changes the residual.
    const bool is_monotone = setup_.monotonicity.monotone == true && !setup_.stages()[step.stage].nu;
    if (noise == Noise::inner_product && !(is_monotone && setup_.monotonicity.skew)) {
      const double length = (norm(approximations(step.dx)) + norm(approximations(step.dy))) / 2;
      error = 256 * u * sqrt(n) * (length + size + u);
    } else if (noise == Noise::inner_product) {
      error = 0;
    }
    E blurred = blur(value, error);
    const bool has_sign =
        (noise == Noise::norm && approximate(value) >= 0) || (noise == Noise::inner_product && is_monotone);
    if (!has_sign || less_equal(E(0.0), blurred) != Truth::maybe) return blurred;
    settled_sign_ = settled_sign_ || noise == Noise::inner_product;
    return max(blurred, E(0.0));
  }

  const Setup& setup_;
  Evaluator<E> evaluator_;
  /// Each claim's `assume` and `check`.
  std::vector<std::pair<Test<E>, Test<E>>> tests_;
  std::vector<std::optional<std::size_t>> scalars_, vectors_;
  /// For each stage, the slots of those of alpha and mu_next that a claim names, and of their formulas.
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> stage_values_;
  std::size_t k_ = 0;
  bool settled_sign_ = false;
};

}  // namespace hlcp::detail
