#pragma once

#include <string>
#include <vector>

namespace hlcp {

/// What a method assumes of the pair (M, N).
enum class ProblemClass { monotone, skew, p_star };

/// One Newton step of an iteration, as formulas. An empty one takes its default.
struct Stage {
  std::string name{};
  /// Exactly one of these gives the direction: p in v, or phi in t.
  std::string p{}, phi{};
  /// The length of the step; 1 by default.
  std::string step{};
  /// "mean", or the new mu as a formula in mu; unchanged by default.
  std::string mu{};
  /// The radius at the end of the stage; tau by default.
  std::string within{};
  /// After an infeasible start, the new nu as a formula in nu; unchanged by default.
  std::string nu{};
};

/// A path-following method, with the keys of `[method]` in a claims file. An empty formula takes its default.
struct Method {
  std::vector<Stage> stages{};
  ProblemClass problem_class = ProblemClass::monotone;
  std::string kappa{};
  /// What delta means, in v and p; norm(p)/2 by default.
  std::string proximity{};
  /// A condition on v that is part of the neighbourhood.
  std::string domain{};
  std::string tau{}, theta{};
  /// The claimed bound on the iterations, in n, theta, tau, kappa, mu0 and eps.
  std::string bound{};
  /// Whether a run starts at x = y = zeta e, feasible or not.
  bool infeasible_start = false;
  std::string zeta{};
};

}  // namespace hlcp
