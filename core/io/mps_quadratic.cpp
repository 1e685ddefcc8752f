#include "core/io/mps_quadratic.hpp"

#include <fmt/core.h>

namespace hlcp::detail {
namespace {

/// Two mirror images that were computed apart, and printed to six digits, may differ by this share.
constexpr double max_asymmetry = 1e-5;

}  // namespace

void QuadraticSection::begin(std::size_t line, std::string_view name) {
  if (whole_) fail_on_line(text_, line, "ambiguous: this is a second quadratic section");
  whole_ = name == "qmatrix";
}

void QuadraticSection::add(std::size_t line, std::size_t i, std::size_t j, const Rational& value) {
  if (value == 0) return;
  if (const auto [entry, is_new] = entries_.emplace(std::pair(i, j), Entry{value, line}); !is_new) {
    entry->second.value += value;
    if (!std::exchange(has_repeats_, true))
      notes_.push_back(
          fmt::format("{}:{}: this entry of Q was given on line {} too; all repeated entries are added up",
                      text_.name, line, entry->second.line));
  }
  if (whole_ == false && i != j && entries_.contains({j, i})) {
    fail_on_line(
        text_, line,
        "ambiguous: this section lists one triangle of Q, but the mirror image of this entry was given "
        "too; if it is the whole matrix, call the section QMATRIX");
  }
}

Rational QuadraticSection::value_at(std::size_t i, std::size_t j) const {
  const auto found = entries_.find({i, j});
  return found == entries_.end() ? Rational(0) : found->second.value;
}

void QuadraticSection::require_symmetry() const {
  bool is_noted = false;
  for (const auto& [place, entry] : entries_) {
    const auto [i, j] = place;
    const Rational mirror = value_at(j, i);
    if (entry.value == mirror) continue;
    if (!entries_.contains({j, i})) {
      fail_on_line(
          text_, entry.line,
          "ambiguous: QMATRIX lists the whole of Q, but this entry has no mirror image; if it is one "
          "triangle, call the section QUADOBJ");
    }
    const std::string cause =
        fmt::format("QMATRIX is not symmetric: this entry is {}, and its mirror image on line {} is {}",
                    nearest_double(entry.value), entries_.at({j, i}).line, nearest_double(mirror));
    // An entry that should be 0 is noise beside the diagonal.
    const Rational squared_size =
        std::max<Rational>(entry.value * mirror, abs(value_at(i, i) * value_at(j, j)));
    if (power((entry.value - mirror) / max_asymmetry, 2) > squared_size)
      fail_on_line(text_, entry.line, cause + "; correct one, or give both their mean");
    if (!std::exchange(is_noted, true))
      notes_.push_back(
          fmt::format("{}:{}: {}; each such pair is read as its mean", text_.name, entry.line, cause));
  }
}

Matrix QuadraticSection::matrix(std::size_t n) const {
  if (whole_ == true) require_symmetry();
  Entries Q;
  for (const auto& [place, entry] : entries_) {
    const auto [i, j] = place;
    // Only the symmetric part of a matrix shows in its form.
    const Rational share = whole_ == true || i == j ? Rational(entry.value / 2) : entry.value;
    Q.add(i, j, share);
    Q.add(j, i, share);
  }
  return Q.build(n, n);
}

}  // namespace hlcp::detail
