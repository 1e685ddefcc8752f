#include "proofs_check/prove/box.hpp"

#include <fmt/core.h>

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {
namespace {

/// Whether `a` lies further out than `b`, at the lower end (0) or the upper (1).
bool outside(const Rational& a, const Rational& b, std::size_t end) { return end == 0 ? a < b : a > b; }

void narrow(Side& side, std::size_t end, const Exact& bound, bool open) {
  const mpfr_srcptr outer = end == 0 ? bound.wide().lower() : bound.wide().upper();
  if (!defined(bound) || !std::isfinite(mpfr_get_d(outer, MPFR_RNDN))) return;
  // The ends of a double interval stay short as fractions.
  const Interval range = enclosure(bound);
  if (!bound.rational() && !std::isfinite(end == 0 ? range.lower() : range.upper())) return;
  const Rational value =
      bound.rational() ? *bound.rational() : Rational(end == 0 ? range.lower() : range.upper());
  std::optional<Rational>& present = side.ends.at(end);
  if (present && outside(value, *present, end)) return;
  side.open.at(end) = open || (present == value && side.open.at(end));
  present = value;
}

std::string end_text(const std::optional<Rational>& end, const char* infinite) {
  if (!end) return infinite;
  return bit_size(*end) <= 24 ? end->get_str() : fmt::format("{}", nearest_double(*end));
}

}  // namespace

Rational simplest_between(const Rational& low, const Rational& high) {
  if (high < 0) return -simplest_between(-high, -low);
  if (low <= 0) return 0;
  if (low.get_den() == 1) return low;
  const Rational whole(mpz_class(low.get_num() / low.get_den()));
  if (whole + 1 <= high) return whole + 1;
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

bool Side::empty() const {
  return bounded() && (*ends[0] > *ends[1] || (is_point() && (open[0] || open[1])));
}

Rational Side::inner_point() const {
  if (bounded()) {
    const Rational quarter = (*ends[1] - *ends[0]) / 4;
    return simplest_between(*ends[0] + quarter, *ends[1] - quarter);
  }
  if (ends[0] && *ends[0] >= 0) return simplest_between(2 * *ends[0] + ratio(1, 2), 4 * *ends[0] + 1);
  if (ends[1] && *ends[1] <= 0) return simplest_between(4 * *ends[1] - 1, 2 * *ends[1] - ratio(1, 2));
  return 0;
}

Exact Side::closure() const {
  if (is_point()) return Exact(*ends[0]);
  if (bounded()) return Exact(hull(WideInterval(*ends[0]), WideInterval(*ends[1])));
  const WideInterval rays(Interval(ends[0] ? 0 : -infinity, ends[1] ? 0 : infinity));
  return Exact(WideInterval(ends[0].value_or(ends[1].value_or(0))) + rays);
}

Box bounding_box(const Obligation& obligation) {
  const auto& names = obligation.variables;
  Box box(names.size());
  // A bound may mention other variables, so a second round can gain from the first.
  for (int round = 0; round < 2; ++round) {
    for (const Comparison& hypothesis : obligation.hypotheses) {
      if (std::ranges::any_of(box, &Side::empty)) return box;
      std::map<std::string, Exact> ranges;
      for (std::size_t i = 0; i < names.size(); ++i) ranges.emplace(names[i], box[i].closure());
      for (std::size_t end = 0; end < 2; ++end) {
        const Expr& variable = end == 0 ? hypothesis.right : hypothesis.left;
        if (variable.op() != Op::variable) continue;
        Side& side = box[static_cast<std::size_t>(std::ranges::find(names, variable.name()) - names.begin())];
        const Exact bound = evaluate(end == 0 ? hypothesis.left : hypothesis.right, ranges);
        narrow(side, end, bound, hypothesis.relation == Relation::less);
        if (hypothesis.relation == Relation::equal) narrow(side, 1 - end, bound, false);
      }
    }
  }
  return box;
}

std::array<Box, 2> split(const Box& box, std::size_t variable) {
  std::array halves{box, box};
  const Rational middle = box[variable].inner_point();
  for (std::size_t half = 0; half < 2; ++half) {
    Side& side = halves.at(half)[variable];
    side.ends.at(1 - half) = middle;
    side.open.at(1 - half) = false;
    ++side.splits;
  }
  return halves;
}

Condition as_condition(const Box& box, const std::vector<std::string>& variables) {
  Condition condition;
  for (std::size_t i = 0; i < box.size(); ++i) {
    const Expr variable = Expr::variable(variables[i]);
    const auto relation = [&](std::size_t end) {
      return box[i].open.at(end) ? Relation::less : Relation::less_equal;
    };
    if (const auto& end = box[i].ends[0]) condition.push_back({Expr(*end), relation(0), variable});
    if (const auto& end = box[i].ends[1]) condition.push_back({variable, relation(1), Expr(*end)});
  }
  return condition;
}

Valuation inner_point(const Box& box, const std::vector<std::string>& variables) {
  Valuation point;
  for (std::size_t i = 0; i < box.size(); ++i) point.emplace(variables[i], box[i].inner_point());
  return point;
}

Box hull(Box a, const Box& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t end = 0; end < 2; ++end) {
      auto& own = a[i].ends.at(end);
      const auto& other = b[i].ends.at(end);
      if (!own || (other && !outside(*other, *own, end))) continue;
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
