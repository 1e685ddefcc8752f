#include "core/method/run.hpp"

#include "core/method/iterate.hpp"

namespace hlcp::detail {

template <Scalar T>
Outcome<T> run(const Setup& setup, const Start& start, const Observer<T>& observer) {
  using enum RunStatus;
  require_sound_arithmetic();
  Iterate<T> z(setup, start);
  for (std::size_t k = 1; z.within_eps() == Truth::no; ++k) {
    if (k > setup.max_iterations) return z.finish(iteration_limit);
    for (std::size_t stage = k == 1 ? setup.plan.first_stage : 0; stage < setup.stages().size(); ++stage) {
      if (const char* failure = z.move(k, stage)) return z.finish(breakdown, failure);
      z.update_mu();
      if (!observer(z.step, z.facts)) return z.finish(iteration_limit);
      const Truth interior = z.is_interior();
      if (interior == Truth::no) return z.finish(left_interior);
      if (interior == Truth::maybe)
        return z.finish(breakdown, "it is undecided whether the iterate is positive");
    }
  }
  if (z.within_eps() == Truth::maybe)
    return z.finish(breakdown, "it is undecided whether the gap is above eps");
  return z.finish(converged);
}

Step<Exact> step_on_centre(const Setup& setup, const Start& start) {
  Step<Exact> step{
      .k = 1, .mu = Exact(start.mu), .x = convert<Exact>(start.point.x), .y = convert<Exact>(start.point.y)};
  step.nu = start.residual.empty() ? 0.0 : 1.0;
  step.residual = sqrt(Exact(dot(start.residual, start.residual)));
  step.gap_plus = dot(step.x, step.y);
  Position<Exact> position(setup);
  position.set(step.x, step.y, step.mu);
  stay_on_centre(setup.plan.algorithm, position.delta(), step);
  // The mean is mu already.
  const Expr shrink = setup.parameters.fix(setup.stages().front().shrink);
  position.set(step.x, step.y, step.mu * evaluate<Exact>(shrink, {{"mu", step.mu}}));
  step.v_next = position.v();
  step.delta_next = position.delta();
  return step;
}

template Outcome<double> run(const Setup&, const Start&, const Observer<double>&);
template Outcome<Quad> run(const Setup&, const Start&, const Observer<Quad>&);
template Outcome<Interval> run(const Setup&, const Start&, const Observer<Interval>&);
template Outcome<WideInterval> run(const Setup&, const Start&, const Observer<WideInterval>&);

}  // namespace hlcp::detail
