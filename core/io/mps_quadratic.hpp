#pragma once

#include <map>

#include "core/io/text.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// Collects Q, of x'Q x/2, from the quadratic section of an MPS file. Errors name the line.
class QuadraticSection {
 public:
  /// Whether a word in lower case begins such a section.
  static bool is_name(std::string_view word) {
    return word == "quadobj" || word == "qmatrix" || word == "qsection";
  }

  explicit QuadraticSection(const Text& text) : text_(text) {}

  /// QMATRIX lists the whole matrix, and the other two list one of each pair of mirror images.
  void begin(std::size_t line, std::string_view name);
  void add(std::size_t line, std::size_t i, std::size_t j, const Rational& value);
  [[nodiscard]] Matrix matrix(std::size_t n) const;

 private:
  struct Entry {
    Rational value;
    std::size_t line;
  };

  const Text& text_;
  std::optional<bool> whole_;
  std::map<std::pair<std::size_t, std::size_t>, Entry> entries_;
};

}  // namespace hlcp::detail
