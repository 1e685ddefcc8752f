#include <fmt/core.h>

#include <set>

#include "core/io/arrays.hpp"
#include "core/io/text.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// One triangle stands for the whole, as it does for OSQP. Otherwise the symmetric part is all that counts.
Matrix symmetric_from(const Matrix& P, const std::string& file, Notes& notes) {
  const auto has_side = [&](bool upper) {
    return std::ranges::any_of(P.entries(), [=](const Matrix::Entry& e) {
      return e.row != e.column && (e.row < e.column) == upper;
    });
  };
  const bool triangular = has_side(true) != has_side(false);
  if (triangular)
    notes.push_back(file + ": P is triangular, and is read as one triangle of a symmetric matrix");
  Entries Q;
  for (const auto& [i, j, value] : P.entries()) {
    const Rational share = triangular && i != j ? value : Rational(value / 2);
    Q.add(i, j, share);
    Q.add(j, i, share);
  }
  return Q.build(P.rows(), P.rows());
}

/// Those that are missing or empty are infinite.
std::vector<Bounds> bounds_from(const NamedArrays& arrays, const char* lower, const char* upper,
                                std::size_t count) {
  std::vector<Bounds> bounds(count);
  for (const int side : {1, -1}) {
    const char* const name = side > 0 ? lower : upper;
    const RationalVector ends = arrays.vector(name, false, Infinite::allowed);
    if (!ends.empty() && ends.size() != count) {
      throw InputError(fmt::format("{}: mismatched shapes: {} has length {}, but A and q call for {}",
                                   arrays.file, name, ends.size(), count));
    }
    for (std::size_t k = 0; k < ends.size(); ++k) {
      if (side * ends[k] >= infinite_entry())
        throw InputError(
            fmt::format("{}: {}({}) is infinite, on the side that nothing meets", arrays.file, name, k + 1));
      (side > 0 ? bounds[k].lower : bounds[k].upper) = finite_bound(ends[k], side);
    }
  }
  return bounds;
}

}  // namespace

ProblemFile program_from_arrays(const NamedArrays& arrays) {
  ProblemFile file;
  // Any other variable may hold constraints, and without them the answer would be another program's.
  static const std::set<std::string> known{"p",  "q", "r", "a",    "l",  "u", "lb",
                                           "ub", "m", "n", "name", "x0", "y0"};
  for (const std::string& name : arrays.names) {
    if (known.contains(lowercase(name))) continue;
    throw InputError(
        fmt::format("{}: it has a variable {:.40}, but a program is read as P, q, r, A, l, u, lb and ub; "
                    "rename or remove it",
                    arrays.file, name));
  }
  Program& program = file.program.emplace();
  program.cost = arrays.vector("q", true);
  const std::size_t n = program.cost.size();
  if (n == 0) throw InputError(arrays.file + ": q is empty");
  const auto with_columns = [&](const char* name, bool square) {
    Matrix a = arrays.find(name, false).value_or(Matrix());
    if (a.rows() * a.columns() == 0) return Matrix(square ? n : 0, n, {});
    if (a.columns() == n && (!square || a.rows() == n)) return a;
    throw InputError(fmt::format("{}: mismatched shapes: {} is {} x {}, but q has length {}", arrays.file,
                                 name, a.rows(), a.columns(), n));
  };
  program.Q = symmetric_from(with_columns("P", true), arrays.file, file.notes);
  program.A = with_columns("A", false);
  if (program.A.rows() > 0 && !arrays.has("l") && !arrays.has("u"))
    throw InputError(arrays.file + ": it has A, but neither l nor u");
  program.rows = bounds_from(arrays, "l", "u", program.A.rows());
  program.columns = bounds_from(arrays, "lb", "ub", n);
  const RationalVector constant = arrays.vector("r", false);
  if (constant.size() > 1) throw InputError(arrays.file + ": r must be one number");
  if (!constant.empty()) program.constant = constant.front();
  return file;
}

}  // namespace hlcp::detail
