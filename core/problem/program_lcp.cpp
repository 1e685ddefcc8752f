#include "core/problem/program_lcp.hpp"

#include <utility>

namespace hlcp::detail {
namespace {

/// A column is not shifted by a bound that lies further out than this, since that would cost its digits.
constexpr int furthest_shift = 10'000;

/// The columns as an affine function of nonnegative variables u, with the bounds that this does not yet
/// impose.
struct Shifted {
  AffineMap columns;
  std::vector<Bounds> remaining;
};

Shifted shift_columns(const std::vector<Bounds>& columns) {
  Shifted shifted{{}, columns};
  Entries map;
  std::size_t count = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    auto& [lower, upper] = shifted.remaining[j];
    Rational& offset = shifted.columns.offset.emplace_back();
    if (lower && lower == upper) {
      offset = *lower;
      lower = upper = std::nullopt;
    } else if (lower && *lower > -furthest_shift) {
      offset = *std::exchange(lower, std::nullopt);
      map.add(j, count++, 1);
    } else if (upper && *upper < furthest_shift) {
      offset = *std::exchange(upper, std::nullopt);
      map.add(j, count++, -1);
    } else {
      map.add(j, count++, 1);
      map.add(j, count++, -1);
    }
  }
  // An idle variable keeps the problem from being empty.
  shifted.columns.matrix = map.build(columns.size(), std::max<std::size_t>(count, 1));
  return shifted;
}

/// Each finite bound on an entry of z becomes a row of  signs (z - origin) >= h.  Returns signs, and appends
/// to h.
Matrix inequalities(const std::vector<Bounds>& bounds, const RationalVector& origin, RationalVector& h) {
  Entries signs;
  const std::size_t first = h.size();
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    for (const int sign : {1, -1}) {
      const auto& end = sign > 0 ? bounds[i].lower : bounds[i].upper;
      if (!end) continue;
      signs.add(h.size() - first, i, sign);
      h.emplace_back(sign * (*end - origin[i]));
    }
  }
  return signs.build(h.size() - first, bounds.size());
}

Matrix placed(const Matrix& block, std::size_t column, std::size_t columns, int factor) {
  Entries entries;
  entries.add(0, column, block, factor);
  return entries.build(block.rows(), columns);
}

/// The optimality conditions of  min u'P u/2 + c'u, G u >= h, u >= 0.
Problem optimality_conditions(const Matrix& P, const RationalVector& c, const Matrix& G,
                              const RationalVector& h) {
  const std::size_t n = c.size() + h.size();
  Entries M;
  M.add(0, 0, P);
  M.add(0, c.size(), transpose(G), -1);
  M.add(c.size(), 0, G);
  RationalVector q = c;
  for (const Rational& entry : h) q.emplace_back(-entry);
  return {M.build(n, n), Matrix::identity(n), q};
}

/// Appends a multiplier for each row of `inequalities`.
void append_multipliers(const std::vector<Bounds>& bounds,
                        const std::vector<std::array<Rational, 2>>& multipliers, RationalVector& u) {
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (bounds[i].lower) u.push_back(multipliers[i][0]);
    if (bounds[i].upper) u.push_back(multipliers[i][1]);
  }
}

}  // namespace

Problem to_problem(const Program& program) {
  const auto [columns, remaining] = shift_columns(program.columns);
  const std::size_t primal = columns.matrix.columns();
  RationalVector h;
  const Matrix signed_rows = inequalities(program.rows, program.A * columns.offset, h) * program.A;
  Entries G;
  G.add(0, 0, signed_rows * columns.matrix);
  G.add(signed_rows.rows(), 0, inequalities(remaining, columns.offset, h) * columns.matrix);
  const int sense = program.maximize ? -1 : 1;
  const Matrix Q = program.is_linear() ? Matrix(program.cost.size(), program.cost.size(), {}) : program.Q;
  const Matrix curvature = Q * columns.matrix;
  const RationalVector slope = program.cost + Q * columns.offset;
  Problem problem =
      optimality_conditions(placed(transpose(columns.matrix) * curvature, 0, primal, sense),
                            as_vector(placed(transpose(as_column(slope)) * columns.matrix, 0, primal, sense)),
                            G.build(h.size(), primal), h);

  const std::size_t n = problem.q.size();
  problem.program = std::make_shared<const ProgramMap>(
      ProgramMap{{placed(columns.matrix, 0, n, 1), columns.offset},
                 {placed(curvature, 0, n, 1) + placed(transpose(signed_rows), primal, n, -sense), slope},
                 {placed(transpose(as_column(program.cost)) * columns.matrix, 0, n, 1),
                  {dot(program.cost, columns.offset) + program.constant}},
                 Q,
                 program});
  return problem;
}

RationalVector farkas_vector(const Program& program, const FarkasProof& proof) {
  const auto [columns, remaining] = shift_columns(program.columns);
  RationalVector u(columns.matrix.columns());
  append_multipliers(program.rows, proof.rows, u);
  append_multipliers(remaining, proof.columns, u);
  return u;
}

RationalVector farkas_vector(const Program& program, const RationalVector& ray) {
  FarkasProof none;
  none.rows.resize(program.rows.size());
  none.columns.resize(program.columns.size());
  RationalVector u = farkas_vector(program, none);
  const Matrix map = shift_columns(program.columns).columns.matrix;
  for (const auto& [j, k, sign] : map.entries()) {
    if (sgn(sign) == sgn(ray[j])) u[k] = abs(ray[j]);
  }
  return u;
}

}  // namespace hlcp::detail
