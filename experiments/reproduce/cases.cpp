#include "experiments/reproduce/cases.hpp"

#include <fmt/core.h>

#include "core/arith/rational.hpp"
#include "core/problem/algebra.hpp"
#include "experiments/families/families.hpp"

namespace hlcp::detail {
namespace {

std::string name_of(const FamilyMember& member) {
  return fmt::format("{}-{}{}", member.family, member.n,
                     member.rank ? fmt::format("-rank-{}", *member.rank) : "");
}

/// y = x.
Problem diagonal(std::size_t n) { return {Matrix::identity(n), Matrix::identity(n), RationalVector(n)}; }

}  // namespace

std::vector<Case> built_in_cases(const RunOptions& options) {
  std::vector<Case> cases;
  for (const FamilyMember& member : std::vector<FamilyMember>{{"random-monotone", 4},
                                                              {"random-monotone", 24},
                                                              {"random-monotone", 8, 1, 2},
                                                              {"random-monotone-horizontal", 6},
                                                              {"skew", 6},
                                                              {"murty", 8},
                                                              {"fathi", 8},
                                                              {"fathi-horizontal", 5},
                                                              {"csizmadia", 6}}) {
    cases.push_back({name_of(member), generate(member), options});
  }
  cases.push_back({"theta-0.9", cases.front().problem, options});
  cases.back().options.theta = "0.9";

  // delta is small here although v is not above 1/2.
  Problem outside = diagonal(4);
  outside.x0 = outside.y0 = {ratio(1, 100), 1, 1, 1};
  cases.push_back({"start-outside-domain", outside, options});

  // From this n on, one update of mu takes more from the bound than its 3/4 adds.
  cases.push_back({"first-step-409", diagonal(409), options});
  cases.back().options.max_iterations = 1;
  return cases;
}

}  // namespace hlcp::detail
