#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "hlcp/matrix.hpp"

namespace hlcp {

namespace detail {
struct ProgramMap;
}

/// Find x, y >= 0 with N y - M x = q and x'y = 0.
struct Problem {
  Matrix M{};
  Matrix N{};
  std::vector<Rational> q{};
  /// A start, or empty. For N = I, x0 alone is enough.
  std::vector<Rational> x0{};
  std::vector<Rational> y0{};
  std::optional<Rational> mu0{};
  /// Set if the data are the optimality conditions of a linear or quadratic program that was read. Reset it
  /// if you change them.
  std::shared_ptr<const detail::ProgramMap> program{};
};

/// Reads a file or a folder in any supported format. Throws InputError.
Problem read_problem(const std::filesystem::path& path);

}  // namespace hlcp
