#include "experiments/reproduce/cases.hpp"

#include <fmt/core.h>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// Past this an interval run of a dense problem is no routine case.
constexpr std::size_t max_case_order = 100'000;

std::string name_of(const FamilyMember& member) {
  return fmt::format("{}-{}{}", member.family, member.n,
                     member.rank ? fmt::format("-rank-{}", *member.rank) : "");
}

std::vector<FamilyMember> usual_members(const Algorithm& algorithm) {
  std::vector<FamilyMember> members{{"random-monotone", 4},
                                    {"random-monotone", 24},
                                    {"random-monotone", 8, 1, 2},
                                    {"random-monotone-horizontal", 6},
                                    {"skew", 6},
                                    {"murty", 8},
                                    {"fathi", 8},
                                    {"fathi-horizontal", 5},
                                    {"csizmadia", 6}};
  if (algorithm.text.problem_class == ProblemClass::monotone) return members;
  members.insert(members.end(),
                 {random_member(algorithm, 4), random_member(algorithm, 24), random_member(algorithm, 6)});
  members.back().family += "-horizontal";
  return members;
}

Case own_case(const CaseText& text, const Algorithm& algorithm) {
  if (text.n > max_case_order) throw InputError(fmt::format("n is past the limit of {}", max_case_order));
  const Matrix identity = Matrix::identity(text.n);
  Problem problem = text.family.empty() ? Problem{identity, identity, RationalVector(text.n)}
                                        : generate(with_kappa_of(algorithm, {text.family, text.n}));
  problem.x0 = text.x0;
  Case added{text.name.text,
             problem,
             {.algorithm = algorithm.with({.theta = text.theta}), .max_iterations = text.max_iterations},
             !text.theta && !text.max_iterations};
  static_cast<void>(prepare_run(added.problem, added.plan));
  return added;
}

}  // namespace

FamilyMember random_member(const Algorithm& algorithm, std::size_t n) {
  constexpr std::array of_class{"random-monotone", "skew", "p-star"};
  return with_kappa_of(algorithm, {of_class.at(static_cast<std::size_t>(algorithm.text.problem_class)), n});
}

std::vector<Case> cases_of(const ClaimsFile& file) {
  const Algorithm& algorithm = file.standing.algorithm;
  std::vector<Case> cases;
  for (const FamilyMember& member : usual_members(algorithm))
    cases.push_back({name_of(member), generate(member), {algorithm}});
  for (const CaseText& text : file.cases) {
    try {
      if (std::ranges::count(cases, text.name.text, &Case::name) != 0)
        throw InputError("a built-in case has this name");
      cases.push_back(own_case(text, algorithm));
    } catch (const InputError& error) {
      if (text.name.origin != file.name) throw;
      fail_at(text.name, 0, error.what());
    }
  }
  return cases;
}

}  // namespace hlcp::detail
