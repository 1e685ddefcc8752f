#include "core/io/mps_quadratic.hpp"

namespace hlcp::detail {

void QuadraticSection::begin(std::size_t line, std::string_view name) {
  if (whole_) fail_on_line(text_, line, "ambiguous: this is a second quadratic section");
  whole_ = name == "qmatrix";
}

void QuadraticSection::add(std::size_t line, std::size_t i, std::size_t j, const Rational& value) {
  if (value == 0) return;
  if (!entries_.emplace(std::pair(i, j), Entry{value, line}).second)
    fail_on_line(text_, line, "ambiguous: this entry of Q was given before");
  if (whole_ == false && i != j && entries_.contains({j, i})) {
    fail_on_line(
        text_, line,
        "ambiguous: this section lists one triangle of Q, but the mirror image of this entry was given "
        "too; if it is the whole matrix, call the section QMATRIX");
  }
}

Matrix QuadraticSection::matrix(std::size_t n) const {
  Entries Q;
  for (const auto& [place, entry] : entries_) {
    const auto [i, j] = place;
    if (whole_ == true && !entries_.contains({j, i})) {
      fail_on_line(
          text_, entry.line,
          "ambiguous: QMATRIX lists the whole of Q, but this entry has no mirror image; if it is one "
          "triangle, call the section QUADOBJ");
    }
    // Only the symmetric part of a matrix shows in its form.
    const Rational share = whole_ == true || i == j ? Rational(entry.value / 2) : entry.value;
    Q.add(i, j, share);
    Q.add(j, i, share);
  }
  return Q.build(n, n);
}

}  // namespace hlcp::detail
