#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace hlcp::detail {

/// `checked` is for a claim that only held on runs.
enum class Verdict { proved, refuted, undecided, checked };

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"proved", "refuted", "undecided", "checked"};
  return names.at(static_cast<std::size_t>(verdict));
}

/// Names, each with a value as text.
using Assignment = std::vector<std::pair<std::string, std::string>>;

/// A verdict with its grounds.
struct Decision {
  Verdict verdict = Verdict::undecided;
  std::string method{};
  /// A sentence for people, or empty.
  std::string detail{};
  /// Where a scalar claim fails.
  Assignment point{};
  /// A problem file on which a claim about steps or runs fails.
  std::filesystem::path witness_file{};
};

}  // namespace hlcp::detail
