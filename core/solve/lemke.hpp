#pragma once

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// Lemke's method is exact up to the first order, and in double up to the second.
inline constexpr std::size_t max_exact_lemke_order = 40;
inline constexpr std::size_t max_lemke_order = 500;

/// A point that the method ends at, from one of a few covering vectors. It still has to be tested.
std::optional<Point> lemke(const Problem& problem);

inline constexpr std::size_t max_enumerated_order = 10;

/// Up to that order, an exact solution whenever there is one, whatever the pair.
std::optional<Point> try_every_basis(const Problem& problem);

}  // namespace hlcp::detail
