#pragma once

#include "proofs_check/steps/survey.hpp"

namespace hlcp::detail {

/// States from the centre to the edge of the neighbourhood in which a stage may begin, with v and dx - dy
/// each spread out or in one coordinate.
std::vector<Trial> grid_of_states(const Standing& standing, std::size_t stage);

}  // namespace hlcp::detail
