#pragma once

#include "core/program/interior_point.hpp"

namespace hlcp::detail {

/// Puts the active values on their bounds and the other rows' multipliers at 0, and corrects the rest until
/// the equations hold again. `system` is factored at the point, where its weights already hold those parts
/// still.
template <Working T>
PrimalDual<T> polished(const RoundedProgram<T>& program, KktSystem<T>& system, const ActiveSet& active,
                       PrimalDual<T> point);

/// An equation whose terms all tend to 0 is met, relative to those terms, only when they are 0. This sets to
/// 0 the terms of each violated one in which they add up to less than `tiny`.
template <Working T>
void clear_noise(const RoundedProgram<T>& program, PrimalDual<T>& point, double tiny);

}  // namespace hlcp::detail
