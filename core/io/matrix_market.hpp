#pragma once

#include "core/io/text.hpp"
#include "hlcp/matrix.hpp"

namespace hlcp::detail {

/// Whether the text starts with the banner of the format.
bool is_matrix_market(const Text& text);
Matrix read_matrix_market(const Text& text);

}  // namespace hlcp::detail
