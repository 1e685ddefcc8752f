#include "proofs_check/claims/standing.hpp"

#include "core/expr/print.hpp"

namespace hlcp::detail {

std::vector<StartCondition> implied_conditions(const Algorithm& algorithm, std::size_t stage) {
  std::vector<StartCondition> all;
  const auto add = [&](const char* name, const Condition& condition) {
    all.push_back({name, {to_text(condition)}, condition, {}, true});
  };
  add("radius", {at_most(Expr::variable("delta"), algorithm.radius_before(stage))});
  if (!algorithm.domain.empty()) add("domain", algorithm.domain);
  if (algorithm.follows_mean(stage)) {
    add("mean", {equals(Expr::apply(Op::sum, {sqr(symbol::v())}), symbol::n())});
    all.back().text.text = "mu = x'y/n";
  }
  return all;
}

bool is_about_parameters(const Condition& condition) {
  const std::set<std::string> names = variables_of(sides(condition));
  return !names.contains("delta") && !names.contains("v");
}

std::vector<StartCondition> Standing::start_at(std::size_t stage) const {
  if (stage == 0) return start;
  std::vector<StartCondition> all = start;
  std::erase_if(all,
                [](const StartCondition& own) { return own.implied || !is_about_parameters(own.condition); });
  std::ranges::copy(implied_conditions(algorithm, stage), std::back_inserter(all));
  return all;
}

}  // namespace hlcp::detail
