#include "core/problem/validate.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/arith/rational.hpp"
#include "core/linear/algebra.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr double largest_entry = 1e150;

void check_entries(const Matrix& a, const char* name) {
  for (std::size_t k = 0; k < a.entries().size(); ++k) {
    if (std::abs(a.rounded()[k]) > largest_entry) {
      throw InputError(fmt::format("{}({}, {}) is past the limit of {} in size", name, a.entries()[k].row + 1,
                                   a.entries()[k].column + 1, largest_entry));
    }
  }
}

void check_matrix(const Matrix& a, const char* name, std::size_t n) {
  if (a.rows() != n || a.columns() != n) {
    throw InputError(fmt::format("mismatched shapes: {0} is {1} x {2}, but M is {3} x {3}", name, a.rows(),
                                 a.columns(), n));
  }
  check_entries(a, name);
}

void check_bounds(const std::vector<Bounds>& all, const char* name) {
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (const int side : {1, -1}) {
      if (const auto& end = all[k].end(side); end && std::abs(nearest_double(*end)) > largest_entry)
        throw InputError(
            fmt::format("a bound of {} {} is past the limit of {} in size", name, k + 1, largest_entry));
    }
  }
}

void check_vector(const RationalVector& a, const char* name, std::size_t n) {
  if (a.size() != n) {
    throw InputError(
        fmt::format("mismatched shapes: {0} has length {1}, but M is {2} x {2}", name, a.size(), n));
  }
  for (std::size_t i = 0; i < n; ++i) {
    if (std::abs(nearest_double(a[i])) > largest_entry) {
      throw InputError(fmt::format("{}({}) is past the limit of {} in size", name, i + 1, largest_entry));
    }
  }
}

void check_start(const RationalVector& a, const char* name, std::size_t n) {
  if (a.empty()) return;
  check_vector(a, name, n);
  for (std::size_t i = 0; i < n; ++i) {
    if (a[i] <= 0)
      throw InputError(
          fmt::format("the start must be positive, but {}({}) is {}", name, i + 1, nearest_double(a[i])));
  }
}

}  // namespace

void validate(const Problem& problem) {
  const std::size_t n = problem.M.rows();
  if (n == 0) throw InputError("M is empty");
  if (problem.M.columns() != n) {
    throw InputError(
        fmt::format("mismatched shapes: M must be square, but it is {} x {}", n, problem.M.columns()));
  }
  check_matrix(problem.M, "M", n);
  check_vector(problem.q, "q", n);
  check_matrix(problem.N, "N", n);
  check_start(problem.x0, "x0", n);
  check_start(problem.y0, "y0", n);
  if (problem.x0.empty() && !problem.y0.empty()) throw InputError("the start has y0 but no x0");
  if (!problem.x0.empty() && problem.y0.empty() && !is_identity(problem.N)) {
    throw InputError("the start has x0 but no y0, which only N = I determines");
  }
  if (problem.mu0 && *problem.mu0 <= 0) throw InputError("mu0 must be positive");
}

void validate(const Program& program) {
  check_entries(program.A, "A");
  check_entries(program.Q, "Q");
  check_vector(program.cost, "cost", program.cost.size());
  check_vector({program.constant}, "constant", 1);
  check_bounds(program.rows, "row");
  check_bounds(program.columns, "column");
}

}  // namespace hlcp::detail
