#include "proofs_check/checker/box.hpp"

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {
namespace {

void narrow(Side& side, std::size_t end, const Exact& bound, bool open) {
  const mpfr_srcptr outer = end == 0 ? bound.wide().lower() : bound.wide().upper();
  if (!defined(bound) || !std::isfinite(mpfr_get_d(outer, MPFR_RNDN))) return;
  // The ends of a double interval stay short as fractions.
  const Interval range = enclosure(bound);
  if (!bound.rational() && !std::isfinite(end == 0 ? range.lower() : range.upper())) return;
  side.narrow(end, bound.rational() ? *bound.rational() : Rational(end == 0 ? range.lower() : range.upper()),
              open);
}

}  // namespace

bool Side::empty() const {
  return bounded() && (*ends[0] > *ends[1] || (is_point() && (open[0] || open[1])));
}

bool Side::reaches(const Rational& value) const {
  return ends[0].value_or(value) <= value && value <= ends[1].value_or(value);
}

void Side::narrow(std::size_t end, const Rational& bound, bool strict) {
  std::optional<Rational>& present = ends.at(end);
  if (present && (end == 0 ? bound < *present : bound > *present)) return;
  open.at(end) = strict || (present == bound && open.at(end));
  present = bound;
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

std::optional<std::vector<Extent>> extents_of(const Expr& term, const Box& box,
                                              const std::vector<std::string>& variables) {
  constexpr std::size_t max_variables = 6;
  constexpr std::size_t max_term_levels = 200;
  const std::set<std::string> used = variables_of({term});
  if (used.size() > max_variables || term.depth() > max_term_levels) return std::nullopt;
  std::vector<Extent> extents;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!used.contains(variables[i])) continue;
    if (!box[i].bounded() || box[i].empty()) return std::nullopt;
    // Bounds on a step are tight at its centre, where each quantity is 0 or 1.
    extents.push_back({Expr::variable(variables[i]), enclosure(box[i].closure()), box[i].reaches(0) ? 0 : 1});
  }
  return extents;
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

}  // namespace hlcp::detail
