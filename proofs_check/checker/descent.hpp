#pragma once

#include "proofs_check/checker/box.hpp"
#include "proofs_check/checker/proof.hpp"

namespace hlcp::detail {

/// Three statements that give `conclusion_of_descent` on the box:
///
/// 1. the term is defined on the box together with the face, and so is continuous there;
/// 2. it is not negative on the face;
/// 3. strictly between the ends of the variable, its derivative is defined and points away from the face.
///
/// By the mean value theorem a value on the box is then one on the face, plus a distance times a slope.
/// Nothing if the box has no such face, or the term no derivative.
std::optional<std::array<Statement, 3>> premises_of_descent(const Descent& descent, const Box& box,
                                                            const std::vector<std::string>& variables);

Fact conclusion_of_descent(const Descent& descent, const Box& box);

}  // namespace hlcp::detail
