#include "proofs_check/prove/support/regions.hpp"

#include <fmt/core.h>

namespace hlcp::detail {
namespace {

std::string end_text(const std::optional<Rational>& end, const char* infinite) {
  if (!end) return infinite;
  return bit_size(*end) <= 24 ? end->get_str() : fmt::format("{}", nearest_double(*end));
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
  for (std::size_t i = 0; i < box.size(); ++i) {
    text += fmt::format("{}{} in {}{}, {}{}", i == 0 ? "" : ", ", variables[i], box[i].open[0] ? '(' : '[',
                        end_text(box[i].ends[0], "-inf"), end_text(box[i].ends[1], "inf"),
                        box[i].open[1] ? ')' : ']');
  }
  return text;
}

}  // namespace hlcp::detail
