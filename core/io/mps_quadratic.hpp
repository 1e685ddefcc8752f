#pragma once

#include <map>

#include "core/io/table.hpp"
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

  QuadraticSection(const Text& text, Notes& notes) : text_(text), notes_(notes) {}

  /// QMATRIX lists the whole matrix, and the other two list one of each pair of mirror images.
  void begin(std::size_t line, std::string_view name);
  /// An entry that was given before is added to.
  void add(std::size_t line, std::size_t i, std::size_t j, const Rational& value);
  [[nodiscard]] Matrix matrix(std::size_t n) const;

 private:
  struct Entry {
    Rational value;
    std::size_t line;
  };

  [[nodiscard]] Rational value_at(std::size_t i, std::size_t j) const;
  /// Refuses a whole matrix whose mirror images differ by more than printing them explains.
  void require_symmetry() const;

  const Text& text_;
  Notes& notes_;
  bool has_repeats_ = false;
  std::optional<bool> whole_;
  std::map<std::pair<std::size_t, std::size_t>, Entry> entries_;
};

}  // namespace hlcp::detail
