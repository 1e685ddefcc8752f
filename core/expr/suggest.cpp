#include "core/expr/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/expr/pasted_marks.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t longest_word = 64;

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

/// Whether `word` is `name` with one letter doubled or two swapped, or with one other slip inside a part that
/// is too long to be a symbol of its own.
bool is_slip(std::string_view word, std::string_view name) {
  if (is_greek_letter(word.substr(0, word.find('_'))) && !name.starts_with(word.substr(0, word.find('_'))))
    return false;
  if (distance(word, name) != 1) return false;
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(word, name).in1 - word.begin());
  if (word.size() > name.size() && at > 0 && word[at] == word[at - 1]) return true;
  const std::size_t bar = at == 0 ? std::string_view::npos : name.rfind('_', at - 1);
  const std::string_view rest = name.substr(bar == std::string_view::npos ? 0 : bar + 1);
  const bool adds_script = at >= name.size() && std::isalpha(static_cast<unsigned char>(word.back())) == 0;
  return rest.substr(0, rest.find('_')).size() >= 4 && !adds_script;
}

std::string listing(const std::vector<std::string>& known) {
  return known.empty() ? "" : fmt::format("; known here: {}", fmt::join(known, ", "));
}

}  // namespace

std::string symbol_suggestion(std::string_view word, const std::vector<std::string>& known) {
  const auto meant = std::ranges::find_if(known, [&](const std::string& name) {
    return word.size() <= longest_word && name.size() <= longest_word && is_slip(word, name);
  });
  return meant != known.end() ? fmt::format("; did you mean '{}'?", *meant) : listing(known);
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  const auto away = [&](std::string_view other) {
    return distance(word.substr(0, longest_word), other.substr(0, longest_word));
  };
  const std::string& nearest = *std::ranges::min_element(known, {}, away);
  if (away(nearest) <= (word.size() + 1) / 2) return fmt::format("; did you mean '{}'?", nearest);
  return listing(known);
}

}  // namespace hlcp::detail
