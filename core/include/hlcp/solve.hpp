#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "hlcp/error.hpp"
#include "hlcp/interval.hpp"
#include "hlcp/problem.hpp"

namespace hlcp {

enum class SolveStatus { solved, infeasible, unbounded, failed };

struct SolveOptions {
  /// The relative residual and gap to reach, as a formula.
  std::string eps = "1e-8";
  /// Whether to prove a box around an exact solution, or that there is none.
  bool certify = false;
};

/// The proof of a status. That of `solved` is a box, and any other is a Farkas vector.
struct SolveCertificate {
  std::string method;
  /// They hold an exact solution of the exact data.
  std::vector<Interval> x{}, y{};
  std::optional<Interval> objective{};
  /// N'u >= 0, M'u <= 0 and q'u < 0; for a program, in the LCP of its optimality conditions. It is empty
  /// where `witness` is the ray of an unbounded program.
  std::vector<Rational> farkas{};
};

struct SolveResult {
  SolveStatus status = SolveStatus::failed;
  /// For a program, whether its objective is convex, or concave in a maximization. Empty if not settled.
  std::optional<bool> monotone{};
  std::size_t iterations = 0;
  /// Empty unless it is solved. For a program, the columns and their reduced costs.
  std::vector<double> x{}, y{};
  std::optional<double> objective{};
  /// The relative residual and gap of the best point.
  std::optional<double> error{};
  /// A direction along which the objective of a program curves the wrong way, or empty.
  std::vector<Rational> witness{};
  std::optional<SolveCertificate> certificate{};
  /// Why there is no certificate, if one was asked for.
  std::string reason{};
  std::vector<std::string> warnings{};
};

/// Solves an LCP, or the program that it was read from. Throws InputError.
SolveResult solve(const Problem& problem, const SolveOptions& options = {});
/// The same for any file or folder that `read_problem` reads. It is quicker for a large program, and its
/// warnings say how doubtful parts of the file were read.
SolveResult solve_file(const std::filesystem::path& path, const SolveOptions& options = {});

}  // namespace hlcp
