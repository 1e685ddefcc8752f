#include "proofs_check/coq/data.hpp"

#include <fmt/format.h>

#include <ranges>

namespace hlcp::detail::coq {
namespace {

constexpr std::size_t longest_unnamed = 70;

const char* signs_name(Signs signs) {
  constexpr std::array names{"Never",    "Negative", "Zero",        "Nonpositive",
                             "Positive", "Nonzero",  "Nonnegative", "Any"};
  return names.at((signs.allows(-1) ? 1 : 0) + (signs.allows(0) ? 2 : 0) + (signs.allows(1) ? 4 : 0));
}

}  // namespace

std::string Module::share(const std::string& text) {
  if (text.size() <= longest_unnamed) return text.starts_with('[') ? text : '(' + text + ')';
  const auto [entry, is_new] = names_.try_emplace(text, fmt::format("d{}", names_.size()));
  if (is_new) add(fmt::format("Definition {} := {}.", entry->second, text));
  return entry->second;
}

std::string Module::chain(const std::vector<std::string>& steps, std::string end) {
  for (const std::string& step : steps | std::views::reverse) end = share(fmt::format("{} {}", step, end));
  return end;
}

std::string Module::check(const std::string& checker) {
  std::string name = fmt::format("accepted_{}", ++checks_);
  add(fmt::format("Lemma {} : {} = true.\nProof. run_checker. Qed.", name, checker));
  return name;
}

std::string Data::operator()(const Expr& formula) {
  if (formula.is_number()) return "(Num " + (*this)(formula.value()) + ')';
  if (formula.op() == Op::variable) {
    const auto place = std::ranges::find(variables_, formula.name());
    if (place == variables_.end()) throw Unexportable("Coq's model of a step has no " + formula.name());
    return fmt::format("(Var {})", place - variables_.begin());
  }
  if (!written_.contains(formula)) written_.emplace(formula, module_->share(compound(formula)));
  return written_.at(formula);
}

std::string Data::compound(const Expr& formula) {
  static const std::map<Op, const char*> constructors{
      {Op::add, "Bin Add"},        {Op::subtract, "Bin Sub"}, {Op::multiply, "Bin Mul"},
      {Op::divide, "Bin Div"},     {Op::power, "Bin Power"},  {Op::min, "Bin Min"},
      {Op::max, "Bin Max"},        {Op::guard, "Bin Guard"},  {Op::negate, "Un Neg"},
      {Op::sqrt, "Un Sqrt"},       {Op::exp, "Un Exp"},       {Op::log, "Un Ln"},
      {Op::abs, "Un Abs"},         {Op::ceil, "Un Ceil"},     {Op::sin, "Un Sin"},
      {Op::cos, "Un Cos"},         {Op::atan, "Un Atan"},     {Op::pi, "Un TimesPi"},
      {Op::sum, "Un Sum"},         {Op::norm, "Un Norm"},     {Op::smallest, "Un Least"},
      {Op::largest, "Un Greatest"}};
  if (formula.op() == Op::power && formula[1].is_integer())
    return fmt::format("Un (Pow ({})) {}", formula[1].value().get_str(), (*this)(formula[0]));
  std::string text = constructors.at(formula.op());
  for (const Expr& argument : formula.arguments()) text += ' ' + (*this)(argument);
  return text;
}

std::string Data::operator()(const Assertion& assertion) {
  const std::string left = (*this)(assertion.left);
  const std::string right = (*this)(assertion.right);
  if (assertion.reversed && assertion.relation == Relation::less_equal)
    return module_->share(fmt::format("Compare {} AtLeast {}", right, left));
  constexpr std::array names{"Less", "AtMost", "Equal"};
  const char* const relation =
      assertion.denied ? "Differs" : names.at(static_cast<std::size_t>(assertion.relation));
  return module_->share(fmt::format("Compare {} {} {}", left, relation, right));
}

std::string Data::operator()(const Clause& clause) {
  return fmt::format("({} {})", clause.is_shown ? "Show" : "Assume", (*this)(clause.assertion));
}

std::string Data::operator()(const Fact& fact) {
  return fmt::format("({}, {})", (*this)(fact.term), signs_name(fact.signs));
}

std::string Data::operator()(const Rational& number) const {
  return fmt::format("({} # {})", number.get_num().get_str(), number.get_den().get_str());
}

std::string Data::operator()(const Side& side) const {
  const auto end = [this](const std::optional<Rational>& value) {
    return value ? "Some " + (*this)(*value) : "@None Q";
  };
  return fmt::format("({}, {})", end(side.ends[0]), end(side.ends[1]));
}

}  // namespace hlcp::detail::coq
