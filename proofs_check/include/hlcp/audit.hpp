#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "hlcp/error.hpp"
#include "hlcp/method.hpp"
#include "hlcp/problem.hpp"
#include "hlcp/real.hpp"
#include "hlcp/step.hpp"

namespace hlcp {

struct AuditOptions {
  RunOptions run{};
  Arithmetic arithmetic = Arithmetic::interval;
  /// A claims file in place of the paper's.
  std::filesystem::path claims{};
  /// Whether to check the false printed forms, and the sharp forms, too.
  bool as_printed = false;
  bool sharp = false;
  /// The method to run, in place of that of the claims file.
  std::optional<Method> method{};
};

/// How the checks of one claim ended.
struct ClaimReport {
  std::string id;
  std::size_t held = 0;
  std::size_t violated = 0;
  std::size_t undecided = 0;
  std::size_t not_applicable = 0;
  /// The violations that are theorems: all of them in interval arithmetic, else those that it confirmed.
  std::size_t confirmed = 0;
  std::optional<std::size_t> first_violation{};
  /// The least room that the claim had, which is negative at a violation, and the step where it had it.
  std::optional<Real> smallest_margin{};
  std::size_t smallest_margin_at = 0;
  /// Those of `held` that the arithmetic left open, and that the claim's proof settled.
  std::size_t held_by_proof = 0;
};

struct Assumption {
  std::string name;
  std::string statement;
  bool holds = false;
};

struct AuditResult {
  RunStatus status = RunStatus::no_start;
  /// The order of the problem that was run.
  std::size_t n = 0;
  /// Empty if it was not settled.
  std::optional<bool> monotone{};
  std::size_t iterations = 0;
  std::optional<std::size_t> iteration_bound{};
  std::optional<Real> gap{};
  /// The last iterate, in the terms of the user's problem: for a linear program, its columns and reduced
  /// costs.
  std::vector<Real> x{}, y{};
  std::optional<Real> objective{};
  /// For a converged run on an embedding, whether its answer is one for the user's problem.
  std::optional<bool> artificial_vanished{};
  std::vector<Assumption> assumptions{};
  std::vector<ClaimReport> claims{};
  /// What else a reader should know, such as why a run broke down.
  std::vector<std::string> notes{};
  /// Whether the pair is in the method's class. Empty if that was not settled.
  std::optional<bool> in_class{};
  /// The largest handicap that a step showed: the pair is P*(kappa) for no smaller kappa. It may be infinite.
  double handicap = 0;
  /// The norm of the last residual, after an infeasible start.
  std::optional<Real> residual{};
};

/// Sees each step once. In interval arithmetic the values enclose the exact algorithm's; in double
/// and quad they enclose the computed numbers.
using StepObserver = std::function<void(const Step<Interval>&)>;

/// The method that the claims of a file speak of. The name of a built-in file will do. Throws InputError.
Method read_method(const std::filesystem::path& claims);

/// Runs a method and checks every claim at every step. Throws InputError.
AuditResult audit(const Problem& problem, const AuditOptions& options = {},
                  const StepObserver& observer = {});

}  // namespace hlcp
