#include "proofs_check/checker/descent.hpp"

#include "core/expr/derivative.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {

std::optional<std::array<Statement, 3>> premises_of_descent(const Descent& descent, const Box& box,
                                                            const std::vector<std::string>& variables) {
  const auto& [term, i, end, strict_on_face, strict_rise] = descent;
  if (i >= box.size() || end > 1 || !box[i].ends.at(end)) return std::nullopt;
  const Expr variable = Expr::variable(variables[i]);
  const Rational& place = *box[i].ends.at(end);
  Expr slope;
  try {
    slope = derivative(term, variable);
  } catch (const InputError&) {
    return std::nullopt;
  }
  Box with_face = box;
  with_face[i].open.at(end) = false;
  Box face = box;
  face[i] = {};
  Box between = box;
  between[i].open = {true, true};
  return std::array{
      Statement{variables, as_condition(with_face, variables), {below(0, Expr::apply(Op::guard, {1, term}))}},
      Statement{variables,
                as_condition(face, variables),
                {is_positive(substitute(term, {{variable, Expr(place)}}), strict_on_face)}},
      Statement{variables,
                as_condition(between, variables),
                {is_positive(end == 0 ? slope : -slope, strict_rise)}}};
}

Fact conclusion_of_descent(const Descent& descent, const Box& box) {
  const bool off_face = box.at(descent.variable).open.at(descent.end);
  const bool strict = descent.strict_on_face || (descent.strict_rise && off_face);
  return {descent.term, strict ? sign::positive : sign::nonnegative};
}

}  // namespace hlcp::detail
