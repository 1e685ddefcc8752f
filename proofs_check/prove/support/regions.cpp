#include "proofs_check/prove/support/regions.hpp"

#include <fmt/core.h>

#include <cmath>

#include "proofs_check/checker/counterexample.hpp"

namespace hlcp::detail {
namespace {

std::string end_text(const std::optional<Rational>& end, const char* infinite) {
  if (!end) return infinite;
  if (bit_size(*end) <= 24) return end->get_str();
  const double rounded = nearest_double(*end);
  return std::isnormal(rounded) ? fmt::format("{}", rounded) : in_digits(Exact(*end), 6);
}

std::string side_text(const Side& side) {
  const std::string lower = end_text(side.ends[0], "-inf");
  const std::string upper = end_text(side.ends[1], "inf");
  if (side.is_point()) return "= " + lower;
  if (lower != upper)
    return fmt::format("in {}{}, {}{}", side.open[0] ? '(' : '[', lower, upper, side.open[1] ? ')' : ']');
  // The ends are too close for their digits to differ.
  return fmt::format("in a range of width {} at {}",
                     in_digits(Exact(Rational(*side.ends[1] - *side.ends[0])), 2), lower);
}

}  // namespace

Rational inner_point(const Side& side) {
  const auto& ends = side.ends;
  if (side.bounded()) {
    const Rational quarter = (*ends[1] - *ends[0]) / 4;
    return simplest_between(*ends[0] + quarter, *ends[1] - quarter);
  }
  if (ends[0] && *ends[0] >= 0) return simplest_between(2 * *ends[0] + ratio(1, 2), 4 * *ends[0] + 1);
  if (ends[1] && *ends[1] <= 0) return simplest_between(4 * *ends[1] - 1, 2 * *ends[1] - ratio(1, 2));
  return 0;
}

std::vector<Rational> centre_of(const Box& box) {
  std::vector<Rational> centre;
  for (const Side& side : box) centre.push_back(inner_point(side));
  return centre;
}

Valuation inner_point(const Box& box, const std::vector<std::string>& variables) {
  Valuation point;
  for (std::size_t i = 0; i < box.size(); ++i) point.emplace(variables[i], inner_point(box[i]));
  return point;
}

Box hull(Box a, const Box& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t end = 0; end < 2; ++end) {
      auto& own = a[i].ends.at(end);
      const auto& other = b[i].ends.at(end);
      if (!own || (other && (end == 0 ? *other >= *own : *other <= *own))) continue;
      own = other;
      a[i].open.at(end) = b[i].open.at(end);
    }
  }
  return a;
}

std::string describe(const Box& box, const std::vector<std::string>& variables) {
  std::string text;
  for (std::size_t i = 0; i < box.size(); ++i)
    text += fmt::format("{}{} {}", i == 0 ? "" : ", ", variables[i], side_text(box[i]));
  return text;
}

}  // namespace hlcp::detail
