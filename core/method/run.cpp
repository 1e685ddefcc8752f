#include "core/method/run.hpp"

#include "core/linear/exact_solve.hpp"
#include "core/method/floating_stepper.hpp"
#include "core/method/verified_stepper.hpp"

namespace hlcp::detail {
namespace {

template <class S, class T>
concept Stepper = requires(S stepper, Step<T> step) {
  { stepper.advance(step) } -> std::same_as<const char*>;
};

/// v, p and delta of a point at one mu.
template <Scalar T>
class Proximity {
 public:
  explicit Proximity(const Direction& direction) : w_(direction.w()) {}

  void measure(const std::vector<T>& x, const std::vector<T>& y, const T& mu) {
    t_.resize(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) t_[i] = x[i] * y[i] / mu;
    measure(t_);
  }

  void measure(const std::vector<T>& t) {
    const std::vector<T>& w = w_(t);
    v.resize(t.size());
    p.resize(t.size());
    for (std::size_t i = 0; i < t.size(); ++i) {
      v[i] = sqrt(t[i]);
      p[i] = w[i] / v[i];
    }
    delta = norm(p) / T(2.0);
  }

  std::vector<T> v, p;
  T delta{};

 private:
  Componentwise<T> w_;
  std::vector<T> t_;
};

template <Scalar T>
void stay_on_centre(Step<T>& step) {
  step.x_plus = step.x;
  step.y_plus = step.y;
  step.v = step.v_plus = std::vector<T>(step.x.size(), T(1.0));
  step.p = step.dx = step.dy = std::vector<T>(step.x.size(), T(0.0));
  step.delta = step.delta_plus = step.dxdy = T(0.0);
}

/// Whether N Y + M X is known to be nonsingular, as it is for every monotone pair.
bool has_unique_step(const Setup& setup, const Point& point) {
  if (setup.monotonicity.monotone == true) return true;
  const std::size_t n = point.x.size();
  return n <= max_dense_order &&
         solve_exactly(newton_matrix(setup.problem, point), RationalVector(n, 1)).has_value();
}

/// Uses the certificate of monotonicity on dxdy, and says whether that settled its sign.
template <Scalar T>
bool apply_certificate(const Monotonicity& monotonicity, T& dxdy) {
  if (monotonicity.monotone != true) return false;
  if constexpr (Enclosure<T>) {
    const bool open = less_equal(T(0.0), dxdy) == Truth::maybe;
    dxdy = intersect(dxdy, T(Interval(0, monotonicity.skew ? 0 : infinity)));
    if (!defined(dxdy))
      throw std::logic_error("the enclosure of dxdy contradicts the certificate of monotonicity");
    return open;
  } else {
    if (monotonicity.skew) dxdy = T(0.0);
    return monotonicity.skew;
  }
}

/// The state of a run between steps.
template <Scalar T>
class Iteration {
 public:
  Iteration(const Setup& setup, const Start& start)
      : setup_(setup),
        stepper_(setup, start),
        proximity_(setup.parameters.direction),
        mu_(start.mu),
        shrink_(1.0 - evaluate<WideInterval>(setup.parameters.theta)),
        on_centre_(start.on_centre() && has_unique_step(setup, start.point)) {
    step.x_plus = step.dx = convert<T>(start.point.x);
    step.y_plus = step.dy = convert<T>(start.point.y);
    step.gap_plus = convert<T>(dot(start.point.x, start.point.y));
    proximity_.measure(convert<T>(start.products()));
  }

  /// Takes the Newton step, then updates mu. Returns why it could not, or null.
  const char* advance() {
    ++step.k;
    step.mu = convert<T>(Exact(mu_));
    step.x = step.x_plus;
    step.y = step.y_plus;
    facts = {.on_centre = std::exchange(on_centre_, false)};
    if (facts.on_centre) {
      stay_on_centre(step);
    } else if (const char* failure = newton_step()) {
      step.x_plus = step.x;
      step.y_plus = step.y;
      --step.k;
      return failure;
    }
    mu_ = mu_ * shrink_;
    proximity_.measure(step.x_plus, step.y_plus, convert<T>(Exact(mu_)));
    step.v_next = proximity_.v;
    step.delta_next = proximity_.delta;
    return nullptr;
  }

  [[nodiscard]] Outcome<T> finish(RunStatus status, const char* reason = "") const {
    return {status, reason, step.k, stepper_.factorizations(), step.gap_plus, step.x_plus, step.y_plus};
  }

  Step<T> step;
  StepFacts facts;

 private:
  template <Enclosure U>
  static VerifiedStepper<U> stepper_for(U);
  template <Floating U>
  static FloatingStepper<U> stepper_for(U);
  using StepperType = decltype(stepper_for(T()));
  static_assert(Stepper<StepperType, T>);

  const char* newton_step() {
    step.v = proximity_.v;
    step.p = proximity_.p;
    step.delta = proximity_.delta;
    if (!defined(step.delta)) return "the direction is not defined at the iterate";
    if (const char* failure = stepper_.advance(step)) return failure;
    step.dxdy = dot(step.dx, step.dy);
    facts.sign_from_certificate = apply_certificate(setup_.monotonicity, step.dxdy);
    step.gap_plus = dot(step.x_plus, step.y_plus);
    proximity_.measure(step.x_plus, step.y_plus, step.mu);
    step.v_plus = proximity_.v;
    step.delta_plus = proximity_.delta;
    return nullptr;
  }

  const Setup& setup_;
  StepperType stepper_;
  Proximity<T> proximity_;
  /// Wide in every arithmetic, so that the rounding of thousands of updates does not add up.
  WideInterval mu_, shrink_;
  bool on_centre_;
};

}  // namespace

template <Scalar T>
Outcome<T> run(const Setup& setup, const Start& start, const Observer<T>& observer) {
  require_sound_arithmetic();
  Iteration<T> iteration(setup, start);
  const Step<T>& step = iteration.step;
  const auto exact_eps = evaluate<Exact>(setup.parameters.eps);
  const T eps = convert<T>(exact_eps);

  Truth gap_above_eps = less(exact_eps, Exact(dot(start.point.x, start.point.y)));
  while (gap_above_eps == Truth::yes) {
    if (step.k == setup.max_iterations) return iteration.finish(RunStatus::iteration_limit);
    if (const char* failure = iteration.advance()) return iteration.finish(RunStatus::breakdown, failure);
    if (!observer(step, iteration.facts)) return iteration.finish(RunStatus::iteration_limit);
    const Truth interior = both(all_positive(step.x_plus), all_positive(step.y_plus));
    if (interior == Truth::no) return iteration.finish(RunStatus::left_interior);
    if (interior == Truth::maybe)
      return iteration.finish(RunStatus::breakdown, "it is undecided whether the iterate is positive");
    if (!iteration.facts.on_centre) gap_above_eps = less(eps, step.gap_plus);
  }
  if (gap_above_eps == Truth::maybe)
    return iteration.finish(RunStatus::breakdown, "it is undecided whether the gap is above eps");
  return iteration.finish(RunStatus::converged);
}

Step<Exact> step_on_centre(const Setup& setup, const Start& start) {
  Step<Exact> step{
      .k = 1, .mu = Exact(start.mu), .x = convert<Exact>(start.point.x), .y = convert<Exact>(start.point.y)};
  stay_on_centre(step);
  step.gap_plus = dot(step.x, step.y);
  Proximity<Exact> next(setup.parameters.direction);
  next.measure(step.x, step.y, step.mu * (1.0 - evaluate<Exact>(setup.parameters.theta)));
  step.v_next = next.v;
  step.delta_next = next.delta;
  return step;
}

template Outcome<double> run(const Setup&, const Start&, const Observer<double>&);
template Outcome<Quad> run(const Setup&, const Start&, const Observer<Quad>&);
template Outcome<Interval> run(const Setup&, const Start&, const Observer<Interval>&);
template Outcome<WideInterval> run(const Setup&, const Start&, const Observer<WideInterval>&);

}  // namespace hlcp::detail
