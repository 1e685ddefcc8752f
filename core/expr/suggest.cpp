#include "core/expr/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace hlcp::detail {
namespace {

bool alike(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Edits that turn a into b, where swapping two neighbours counts as one and case is ignored.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = table[i][j];
      best = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                       table[i - 1][j - 1] + (alike(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1])) {
        best = std::min(best, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table.back().back();
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  constexpr std::size_t longest = 64;
  const auto away = [&](std::string_view other) {
    return distance(word.substr(0, longest), other.substr(0, longest));
  };
  const std::string& nearest = *std::ranges::min_element(known, {}, away);
  if (away(nearest) <= (word.size() + 1) / 2) return fmt::format("; did you mean '{}'?", nearest);
  return fmt::format("; known here: {}", fmt::join(known, ", "));
}

}  // namespace hlcp::detail
