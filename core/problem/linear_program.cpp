#include "core/problem/linear_program.hpp"

namespace hlcp::detail {
namespace {

/// The columns as an affine function of nonnegative variables u, with the upper limits that remain on u.
struct Shifted {
  AffineMap columns;
  std::vector<std::pair<std::size_t, Rational>> limits;
};

Shifted shift_columns(const std::vector<Bounds>& columns) {
  Shifted shifted;
  Entries map;
  std::size_t count = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const auto& [lower, upper] = columns[j];
    shifted.columns.offset.push_back(lower.value_or(upper.value_or(0)));
    if (lower && lower == upper) continue;
    if (lower && upper) shifted.limits.emplace_back(count, *upper - *lower);
    if (lower || !upper) map.add(j, count++, 1);
    if (!lower) map.add(j, count++, -1);
  }
  // An idle variable keeps the problem from being empty.
  shifted.columns.matrix = map.build(columns.size(), std::max<std::size_t>(count, 1));
  return shifted;
}

Matrix placed(const Matrix& block, std::size_t column, std::size_t columns, int factor) {
  Entries entries;
  entries.add(0, column, block, factor);
  return entries.build(block.rows(), columns);
}

}  // namespace

Problem optimality_conditions(const Matrix& G, const RationalVector& h, const RationalVector& c) {
  const std::size_t n = c.size() + h.size();
  Entries M;
  M.add(0, c.size(), transpose(G), -1);
  M.add(c.size(), 0, G);
  RationalVector q = c;
  for (const Rational& entry : h) q.emplace_back(-entry);
  return {M.build(n, n), Matrix::identity(n), q};
}

Problem to_problem(const LinearProgram& program) {
  const auto [columns, limits] = shift_columns(program.columns);
  const std::size_t primal = columns.matrix.columns();
  const RationalVector at_zero = program.A * columns.offset;

  // Each finite end of a row becomes one inequality.
  Entries signs;
  RationalVector h;
  for (std::size_t i = 0; i < program.rows.size(); ++i) {
    for (const int sign : {1, -1}) {
      const auto& end = sign > 0 ? program.rows[i].lower : program.rows[i].upper;
      if (!end) continue;
      signs.add(h.size(), i, sign);
      h.emplace_back(sign * (*end - at_zero[i]));
    }
  }
  const Matrix signed_rows = signs.build(h.size(), program.rows.size()) * program.A;
  Entries G;
  G.add(0, 0, signed_rows * columns.matrix);
  for (const auto& [variable, limit] : limits) {
    G.add(h.size(), variable, -1);
    h.emplace_back(-limit);
  }
  const int sense = program.maximize ? -1 : 1;
  const Matrix cost = transpose(as_column(program.cost)) * columns.matrix;
  Problem problem =
      optimality_conditions(G.build(h.size(), primal), h, as_vector(placed(cost, 0, primal, sense)));

  const std::size_t n = problem.q.size();
  problem.program = std::make_shared<const ProgramMap>(
      ProgramMap{primal,
                 {placed(columns.matrix, 0, n, 1), columns.offset},
                 {placed(transpose(signed_rows), primal, n, -sense), program.cost},
                 {placed(cost, 0, n, 1), {dot(program.cost, columns.offset) + program.constant}}});
  return problem;
}

}  // namespace hlcp::detail
