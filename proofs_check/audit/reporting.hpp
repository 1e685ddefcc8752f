#pragma once

// Turns the values of a run into those that an audit reports.

#include "core/arith/quad.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/claims/judge.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {

template <Scalar T>
Exact to_exact(const T& value) {
  if constexpr (std::same_as<T, Quad>) {
    return Exact(widen(value));
  } else if constexpr (std::same_as<T, Interval>) {
    return Exact(WideInterval(value));
  } else {
    return Exact(value);
  }
}

inline Real to_real(const Exact& value, Arithmetic arithmetic) {
  if (arithmetic == Arithmetic::interval) return enclosure(value);
  if (arithmetic == Arithmetic::quad) return to_text(convert<Quad>(value));
  return convert<double>(value);
}

template <Enclosure E>
Sides sides_of(const Finding<E>& finding, Arithmetic arithmetic) {
  return {to_real(to_exact(*finding.lhs), arithmetic), to_real(to_exact(*finding.rhs), arithmetic),
          finding.comparison, finding.fault};
}

template <Scalar T>
Step<Real> scalars_of(const Step<T>& step, Arithmetic arithmetic) {
  Step<Real> result{.k = step.k, .stage = step.stage};
  for (std::size_t f = 0; f < step_scalars<T>.size(); ++f) {
    result.*step_scalars<Real>[f].member = to_real(to_exact(step.*step_scalars<T>[f].member), arithmetic);
  }
  return result;
}

template <Scalar T>
Step<Interval> enclosure_of(const Step<T>& step) {
  Step<Interval> result{.k = step.k, .stage = step.stage};
  for (std::size_t f = 0; f < step_scalars<T>.size(); ++f)
    result.*step_scalars<Interval>[f].member = enclosure(step.*step_scalars<T>[f].member);
  for (std::size_t f = 0; f < step_vectors<T>.size(); ++f)
    result.*step_vectors<Interval>[f].member = enclosures(step.*step_vectors<T>[f].member);
  return result;
}

}  // namespace hlcp::detail
