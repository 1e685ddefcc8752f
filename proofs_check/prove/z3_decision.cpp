#include <sstream>

#include "core/arith/rational.hpp"
#include "proofs_check/prove/isolated.hpp"
#include "proofs_check/prove/solver.hpp"
#include "proofs_check/prove/z3_encoding.hpp"

namespace hlcp::detail {
namespace {

constexpr unsigned witness_digits = 40;
constexpr int memory_megabytes = 2048;

/// Evaluates the original formulas at a model's point. It uses neither the encoding nor the solver.
class AlgebraicPoint {
 public:
  explicit AlgebraicPoint(const z3::model& model) : model_(model), context_(model.ctx()) {}

  z3::expr variable(const std::string& name) { return model_.eval(context_.real_const(name.c_str()), true); }

  bool holds(const Comparison& comparison) {
    const int room = sign(apply(Z3_algebraic_sub, value(comparison.right), value(comparison.left)));
    if (comparison.relation == Relation::equal) return room == 0;
    return comparison.relation == Relation::less ? room > 0 : room >= 0;
  }

 private:
  template <class Argument>
    requires std::same_as<Argument, Z3_ast> || std::same_as<Argument, unsigned>
  z3::expr apply(Z3_ast (*operation)(Z3_context, Z3_ast, Argument), const z3::expr& a,
                 std::type_identity_t<Argument> b) {
    Z3_ast result = operation(context_, a, b);
    context_.check_error();
    return {context_, result};
  }

  int sign(const z3::expr& a) {
    const int result = Z3_algebraic_sign(context_, a);
    context_.check_error();
    return result;
  }

  z3::expr negated(const z3::expr& a) { return apply(Z3_algebraic_sub, context_.real_val(0), a); }

  z3::expr power(z3::expr base, const Rational& exponent) {
    if (exponent.get_den() != 1)
      base = apply(Z3_algebraic_root, base, static_cast<unsigned>(exponent.get_den().get_ui()));
    if (exponent < 0) base = apply(Z3_algebraic_div, context_.real_val(1), base);
    if (exponent == 0) return context_.real_val(1);
    return apply(Z3_algebraic_power, base, static_cast<unsigned>(std::labs(exponent.get_num().get_si())));
  }

  z3::expr value(const Expr& e) {
    if (e.op() == Op::number) return context_.real_val(e.value().get_str().c_str());
    if (e.op() == Op::variable) return variable(e.name());
    z3::expr a = value(e[0]);
    const z3::expr b = e.arguments().size() == 2 ? value(e[1]) : a;
    switch (e.op()) {
      case Op::add:
        return apply(Z3_algebraic_add, a, b);
      case Op::subtract:
        return apply(Z3_algebraic_sub, a, b);
      case Op::multiply:
        return apply(Z3_algebraic_mul, a, b);
      case Op::divide:
        return apply(Z3_algebraic_div, a, b);
      case Op::negate:
        return negated(a);
      case Op::power:
        return power(a, e[1].value());
      case Op::sqrt:
        return power(a, ratio(1, 2));
      case Op::abs:
        return sign(a) < 0 ? negated(a) : a;
      case Op::min:
        return sign(apply(Z3_algebraic_sub, a, b)) < 0 ? a : b;
      case Op::max:
        return sign(apply(Z3_algebraic_sub, a, b)) > 0 ? a : b;
      case Op::guard:
        return a;
      default:
        throw std::logic_error("not an algebraic formula");
    }
  }

  const z3::model& model_;
  z3::context& context_;
};

/// "unsat", "unknown", or "sat" or "confirmed" followed by "exact" or "rounded" and a value for each
/// variable. Attempts after the first shuffle the variables, whose order can change the time a thousandfold.
std::string solve(const Obligation& obligation, unsigned attempt) {
  z3::set_param("memory_max_size", memory_megabytes);
  z3::context context;
  z3::params parameters(context);
  if (attempt > 0) {
    parameters.set("shuffle_vars", true);
    parameters.set("reorder", false);
    parameters.set("seed", attempt);
  }
  z3::solver solver = z3::with(z3::tactic(context, "qfnra-nlsat"), parameters).mk_solver();
  Z3Encoding encode(solver);
  for (const Comparison& hypothesis : obligation.hypotheses) solver.add(encode(hypothesis));
  for (const Comparison& alternative : obligation.alternatives) solver.add(!encode(alternative));
  const z3::check_result result = solver.check();
  if (result != z3::sat) return result == z3::unsat ? "unsat" : "unknown";

  const z3::model model = solver.get_model();
  AlgebraicPoint point(model);
  const auto holds = [&](const Comparison& comparison) { return point.holds(comparison); };
  const bool confirmed = is_algebraic(obligation) && std::ranges::all_of(obligation.hypotheses, holds) &&
                         std::ranges::none_of(obligation.alternatives, holds);
  std::string text = confirmed ? "confirmed" : "sat";
  for (const std::string& name : obligation.variables) {
    const z3::expr value = point.variable(name);
    const z3::expr rational =
        value.is_numeral() && !value.is_algebraic() ? value : value.algebraic_lower(2 * witness_digits);
    text += std::string(value.is_algebraic() ? " rounded " : " exact ") +
            Z3_get_numeral_string(context, rational);
  }
  return text;
}

SolverAnswer read_answer(const Obligation& obligation, const std::string& text) {
  std::istringstream words(text);
  std::string word;
  words >> word;
  SolverAnswer answer{.word = word == "unsat" ? SolverAnswer::Word::holds : SolverAnswer::Word::fails,
                      .confirmed = word == "confirmed"};
  for (const std::string& name : obligation.variables) {
    std::string value;
    if (!(words >> word >> value)) break;
    Rational& exact = answer.candidate[name] = Rational(value);
    if (word == "exact") continue;
    answer.rounded = true;
    const Rational scale = power(10, witness_digits);
    exact = Rational(mpz_class(exact * scale)) / scale;
  }
  return answer;
}

}  // namespace

SolverAnswer ask_z3(const Obligation& obligation, unsigned order, Deadline deadline) {
  double slice = 0.4;
  for (unsigned attempt = 0; Clock::now() < deadline; ++attempt, slice *= 1.3) {
    const Deadline end = sooner(deadline, slice);
    const auto text =
        run_isolated([&] { return solve(obligation, order + (attempt % 4 == 3 ? 0 : attempt)); }, end);
    if (text && *text != "unknown") return read_answer(obligation, *text);
    if (Clock::now() < end && attempt >= 2) break;  // it gave up; more time would not help
  }
  return {};
}

}  // namespace hlcp::detail
