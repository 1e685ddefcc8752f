#pragma once

// Interval arithmetic on several intervals at once, with the vector instructions that the processor has.

#include <span>

#include "hlcp/interval.hpp"

namespace hlcp::detail {

/// Those from `negate` on ignore their second argument.
enum class Operation { add, subtract, multiply, divide, min, max, negate, abs, sqr, sqrt };

/// Whether the processor has AVX2 and fused multiply-add.
bool has_vector_instructions();

/// Fills in `result` from the place `from` on, for as long as all is plain: the arguments valid and in the
/// domain, and nothing near overflow or underflow. Returns where it stopped, which may be at once. The ends
/// are those of the scalar operation. An argument with one entry stands for a constant, and `result` may be
/// an argument.
std::size_t apply_while_plain(Operation operation, std::span<const Interval> a, std::span<const Interval> b,
                              std::span<Interval> result, std::size_t from);

}  // namespace hlcp::detail
