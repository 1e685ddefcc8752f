#include "tests/support/programs.hpp"

#include "core/arith/rational.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

class Builder {
 public:
  Builder(Random& random, const ProgramRecipe& recipe) : random_(random), recipe_(recipe) {}

  KnownProgram build() {
    const std::size_t n = recipe_.columns;
    Program program{sparse(recipe_.rows, n), {}, 0, false, {}, {}};
    const Matrix root = sparse(recipe_.quadratic ? 1 + n / 2 : 0, n);
    program.Q = recipe_.quadratic ? transpose(root) * root : Matrix(n, n, {});
    RationalVector x;
    RationalVector y;
    RationalVector z;
    for (std::size_t j = 0; j < n; ++j)
      program.columns.push_back(around(x.emplace_back(random_.integer(-3, 3) * size()), z));
    for (const Rational& activity : program.A* x) program.rows.push_back(around(activity, y));
    program.cost = transpose(program.A) * y + z - program.Q * x;
    KnownProgram known{program, recipe_.status, dot(program.cost, x) + dot(x, program.Q * x) / 2};
    if (recipe_.status == SolveStatus::infeasible) add_contradiction(known.program, x);
    if (recipe_.status == SolveStatus::unbounded) add_ray(known.program);
    rescale(known);
    return known;
  }

 private:
  /// Most are 1, and the others are spread out.
  Rational size() {
    return power(10, random_.integer(0, 2) > 0 ? 0 : random_.integer(-recipe_.spread, recipe_.spread));
  }
  Rational scale() { return power(10, random_.integer(-recipe_.rescaling, recipe_.rescaling)); }

  Matrix sparse(std::size_t rows, std::size_t columns) {
    Entries entries;
    for (std::size_t k = 0; k < rows * columns; ++k) {
      if (random_.integer(0, static_cast<long>(columns)) < 4)
        entries.add(k / columns, k % columns, random_.integer(-4, 4));
    }
    return entries.build(rows, columns);
  }

  /// Bounds that the value meets, and a multiplier that suits them.
  Bounds around(const Rational& value, RationalVector& multipliers) {
    Bounds bounds;
    Rational& multiplier = multipliers.emplace_back();
    for (const int side : {1, -1}) {
      const long kind = random_.integer(0, 2);
      if (kind == 0) continue;
      (side > 0 ? bounds.lower : bounds.upper) =
          kind == 1 ? value : Rational(value - side * random_.integer(1, 5) * size());
      if (kind == 1) multiplier += side * random_.integer(0, 3) * size();
    }
    return bounds;
  }

  /// Two rows that ask a sum to be on both sides of its value.
  void add_contradiction(Program& program, const RationalVector& x) {
    const std::size_t m = program.rows.size();
    Entries A;
    A.add(0, 0, program.A);
    Rational value;
    for (std::size_t j = 0; j < std::min<std::size_t>(x.size(), 3); ++j) {
      A.add(m, j, 1);
      A.add(m + 1, j, 2);
      value += x[j];
    }
    program.A = A.build(m + 2, x.size());
    program.rows.push_back({Rational(value + 1 + abs(x[0]) + abs(value))});
    program.rows.push_back({std::nullopt, Rational(2 * value)});
  }

  /// Two columns that cancel in a row, and gain together.
  void add_ray(Program& program) {
    const std::size_t n = program.columns.size();
    Entries A;
    A.add(0, 0, program.A);
    A.add(0, n, 1);
    A.add(0, n + 1, -1);
    program.A = A.build(program.rows.size(), n + 2);
    Entries Q;
    Q.add(0, 0, program.Q);
    program.Q = Q.build(n + 2, n + 2);
    const Rational cost = size();
    program.cost.insert(program.cost.end(), {cost, -2 * cost});
    program.columns.resize(n + 2, {Rational(0)});
  }

  void rescale(KnownProgram& known) {
    Program& program = known.program;
    const auto scaled = [&](std::vector<Bounds>& all, int exponent) {
      Entries factors;
      for (std::size_t k = 0; k < all.size(); ++k) {
        const Rational factor = scale();
        factors.add(k, k, power(factor, exponent));
        if (auto& lower = all[k].lower) *lower *= factor;
        if (auto& upper = all[k].upper) *upper *= factor;
      }
      return factors.build(all.size(), all.size());
    };
    const Matrix columns = scaled(program.columns, -1);
    program.maximize = random_.integer(0, 1) == 1;
    const Rational weight = (program.maximize ? -1 : 1) * scale();
    Entries weighted;
    for (const auto& [i, j, value] : columns.entries()) weighted.add(i, j, weight * value);
    const Matrix costs = weighted.build(columns.rows(), columns.rows());
    program.A = scaled(program.rows, 1) * program.A * columns;
    program.Q = costs * program.Q * columns;
    program.cost = costs * program.cost;
    known.objective *= weight;
  }

  Random& random_;
  const ProgramRecipe& recipe_;
};

}  // namespace

KnownProgram known_program(Random& random, const ProgramRecipe& recipe) {
  return Builder(random, recipe).build();
}

}  // namespace hlcp::test
