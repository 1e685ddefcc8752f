#pragma once

#include "core/expr/exact_point.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/method/floating_stepper.hpp"
#include "core/method/run.hpp"
#include "core/method/verified_stepper.hpp"

namespace hlcp::detail {

/// v, delta and each stage's p, at a point and a mu.
template <Scalar T>
class Position {
 public:
  explicit Position(const Setup& setup)
      : t_(evaluator_.add(symbol::t())),
        v_(evaluator_.add(sqrt(symbol::t()))),
        delta_(
            evaluator_.add(setup.parameters.fix(setup.plan.algorithm.in_t(setup.plan.algorithm.proximity)))) {
    for (const StageRule& stage : setup.stages()) p_.push_back(evaluator_.add(setup.parameters.fix(stage.p)));
  }

  void set(const std::vector<T>& t) { evaluator_.input(t_) = t; }

  void set(const std::vector<T>& x, const std::vector<T>& y, const T& mu) {
    evaluator_.input(t_) = x * y / mu;
  }

  const std::vector<T>& v() { return evaluator_(v_); }
  const std::vector<T>& p(std::size_t stage) { return evaluator_(p_[stage]); }
  /// It needs v, even if its formula has v² alone.
  T delta() { return all_defined(v()) ? evaluator_.scalar(delta_) : T(not_a_number); }

 private:
  Evaluator<T> evaluator_;
  std::size_t t_, v_, delta_;
  std::vector<std::size_t> p_;
};

/// Whether the first step is known not to move: the start is exactly centred, p vanishes there, and
/// N Y + M X is nonsingular, as it is in each class.
inline bool starts_at_rest(const Setup& setup, const Start& start) {
  const StageRule& first = setup.stages().front();
  if (setup.plan.first_stage != 0 || first.nu || !start.on_centre()) return false;
  const Expr p = value_at(setup.parameters.fix(first.p), {{symbol::t(), 1}});
  if (!(p == 0) || !defined(evaluate<Exact>(setup.parameters.fix(first.p), {{"t", 1.0}}))) return false;
  if (setup.monotonicity.monotone == true || setup.membership.member == true) return true;
  const std::size_t n = start.point.x.size();
  return n <= max_dense_order &&
         solve_exactly(newton_matrix(setup.problem, start.point), RationalVector(n, 1)).has_value();
}

/// Fills in such a step. `delta` is that of the centre.
template <Scalar T>
void stay_on_centre(const Algorithm& algorithm, const T& delta, Step<T>& step) {
  step.x_plus = step.x;
  step.y_plus = step.y;
  step.v = step.v_plus = std::vector<T>(step.x.size(), T(1.0));
  step.p = step.dx = step.dy = std::vector<T>(step.x.size(), T(0.0));
  step.dxdy = T(0.0);
  step.delta = step.delta_plus = algorithm.proximity == Expr::apply(Op::norm, {symbol::r()}) ? T(0.0) : delta;
}

/// The state of a run, with the operations of its loop. `step` records the last step that was taken.
template <Scalar T>
class Iterate {
 public:
  Iterate(const Setup& setup, const Start& start)
      : setup_(setup),
        stepper_(setup, start),
        position_(setup),
        mu_(start.mu),
        nu_(start.residual.empty() ? 0.0 : 1.0),
        first_residual_(sqrt(Exact(dot(start.residual, start.residual)))),
        eps_(evaluate<Exact>(setup.parameters.eps)),
        gap_(dot(start.point.x, start.point.y)),
        at_rest_(starts_at_rest(setup, start)) {
    for (const StageRule& stage : setup.stages()) stages_.emplace_back(setup, stage);
    step.x_plus = step.dx = convert<T>(start.point.x);
    step.y_plus = step.dy = convert<T>(start.point.y);
    step.gap_plus = convert<T>(*gap_);
    position_.set(convert<T>(start.products()));
  }

  /// Whether the gap and the residual are both at most eps.
  [[nodiscard]] Truth within_eps() const {
    const Truth gap = gap_ ? less_equal(*gap_, eps_) : less_equal(step.gap_plus, rounded_eps_);
    return setup_.plan.algorithm.text.infeasible_start ? both(gap, less_equal(residual(), eps_)) : gap;
  }

  /// Solves for the direction of a stage, and moves along it. Returns why it could not, or null.
  const char* move(std::size_t k, std::size_t stage) {
    if (less(WideInterval(0.0), mu_) != Truth::yes) return "mu is not known to be positive";
    step.x = step.x_plus;
    step.y = step.y_plus;
    step.mu = convert<T>(Exact(mu_));
    if (setup_.plan.algorithm.text.infeasible_start) {
      step.nu = convert<T>(Exact(nu_));
      step.residual = convert<T>(residual());
    }
    facts = {.on_centre = std::exchange(at_rest_, false)};
    if (facts.on_centre) {
      stay_on_centre(setup_.plan.algorithm, position_.delta(), step);
    } else if (const char* failure = newton_step(stage)) {
      step.x_plus = step.x;
      step.y_plus = step.y;
      return failure;
    }
    step.k = k;
    step.stage = stage;
    facts.number = number_ = (k - 1) * stages_.size() + stage + 1;
    return nullptr;
  }

  /// Updates mu as the stage of the last step says, and measures the point against it.
  void update_mu() {
    StageFormulas<T>& stage = stages_[step.stage];
    const Update update = stage.rule->update;
    if (update != Update::none) {
      mu_ = update == Update::mean ? stepper_.take_mean(step) : stepper_.scale_mu(stage, mu_);
      position_.set(step.x_plus, step.y_plus, convert<T>(Exact(mu_)));
    }
    step.v_next = position_.v();
    step.delta_next = position_.delta();
  }

  [[nodiscard]] Truth is_interior() const {
    return both(all_positive(step.x_plus), all_positive(step.y_plus));
  }

  [[nodiscard]] Outcome<T> finish(RunStatus status, const char* reason = "") const {
    return {status,        reason,      step.k,      number_,    stepper_.factorizations(),
            step.gap_plus, step.x_plus, step.y_plus, Exact(nu_), residual()};
  }

  Step<T> step;
  StepFacts facts;

 private:
  template <Enclosure U>
  static VerifiedStepper<U> stepper_for(U);
  template <Floating U>
  static FloatingStepper<U> stepper_for(U);

  [[nodiscard]] Exact residual() const { return Exact(abs(nu_)) * first_residual_; }

  const char* newton_step(std::size_t index) {
    StageFormulas<T>& stage = stages_[index];
    step.v = position_.v();
    step.p = position_.p(index);
    step.delta = position_.delta();
    if (!all_defined(step.p)) return "the direction is not defined at the iterate";
    if (!defined(step.delta)) return "the proximity is not defined at the iterate";
    std::optional<ResidualChange> change;
    if (stage.rule->nu) change = {nu_, stage.nu.at(nu_)};
    if (change && !defined(change->to)) return "the new nu is not defined";
    if (const char* failure = stepper_.advance(stage, change, step)) return failure;
    if (change) nu_ = change->to;
    step.dxdy = dot(step.dx, step.dy);
    if (!change) apply_certificate();
    gap_.reset();
    step.gap_plus = dot(step.x_plus, step.y_plus);
    position_.set(step.x_plus, step.y_plus, step.mu);
    step.v_plus = position_.v();
    step.delta_plus = position_.delta();
    return nullptr;
  }

  /// Uses the certificate of monotonicity on dxdy. That speaks only of a step with N Δy = M Δx.
  void apply_certificate() {
    const Monotonicity& monotonicity = setup_.monotonicity;
    if (monotonicity.monotone != true) return;
    if constexpr (Enclosure<T>) {
      facts.sign_from_certificate = less_equal(T(0.0), step.dxdy) == Truth::maybe;
      step.dxdy = intersect(step.dxdy, T(Interval(0, monotonicity.skew ? 0 : infinity)));
      if (!defined(step.dxdy))
        throw std::logic_error("the enclosure of dxdy contradicts the certificate of monotonicity");
    } else if (monotonicity.skew) {
      step.dxdy = T(0.0);
      facts.sign_from_certificate = true;
    }
  }

  const Setup& setup_;
  decltype(stepper_for(T())) stepper_;
  std::vector<StageFormulas<T>> stages_;
  Position<T> position_;
  WideInterval mu_, nu_;
  Exact first_residual_, eps_;
  T rounded_eps_ = convert<T>(eps_);
  /// Until the point first moves.
  std::optional<Exact> gap_;
  bool at_rest_;
  std::size_t number_ = 0;
};

}  // namespace hlcp::detail
