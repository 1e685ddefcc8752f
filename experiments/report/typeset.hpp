#pragma once

#include <string>

namespace hlcp::detail {

/// One formula in two notations.
struct Math {
  /// Whole <math> elements, between which a line may break.
  std::string html;
  /// For math mode.
  std::string latex;
};

/// Sets a formula, a condition or a range of the claim language as it was written, or "t in RANGE", with its
/// definitions unexpanded and its constants unfolded. What it cannot read is set as plain text.
Math typeset(const std::string& text);
/// The same with a slash for each fraction, and in one piece, to stand in running text.
Math typeset_in_line(const std::string& text);

}  // namespace hlcp::detail
