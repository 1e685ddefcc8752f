#include "experiments/families/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "core/arith/rational.hpp"
#include "core/expr/parser.hpp"
#include "core/expr/suggest.hpp"
#include "core/io/text.hpp"
#include "core/linear/algebra.hpp"
#include "experiments/families/applications.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::string_view horizontal_suffix = "-horizontal";
constexpr std::size_t max_dense_n = 5000;

template <std::invocable<std::size_t, std::size_t> Entry>
Matrix dense(std::size_t n, Entry entry) {
  Entries entries;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) entries.add(i, j, entry(i, j));
  }
  return entries.build(n, n);
}

Problem with_feasible_ones(const Matrix& M) {
  const RationalVector e(M.rows(), 1);
  return {M, Matrix::identity(M.rows()), e - M * e};
}

Problem with_negative_ones(const Matrix& M) {
  return {M, Matrix::identity(M.rows()), RationalVector(M.rows(), -1)};
}

long power_of_ten_above(std::size_t value) {
  long power = 1;
  while (power < static_cast<long>(value)) power *= 10;
  return power;
}

/// A A' + S - S' with A of that rank, scaled by powers of ten so that both parts have a norm near 1.
Problem random_of_rank(std::size_t n, std::size_t rank, Random& random) {
  std::vector A(n, std::vector<int>(rank));
  for (std::size_t i = 0; i < n; ++i) {
    for (int& entry : A[i]) entry = static_cast<int>(random.integer(-9, 9));
    // An odd diagonal above even entries makes the leading determinant odd, so the rank is exact.
    for (std::size_t j = 0; j < std::min(i + 1, rank) && i < rank; ++j)
      A[i][j] = A[i][j] / 2 * 2 + (i == j ? 1 : 0);
  }
  std::vector S(n, std::vector<int>(n));
  for (auto& row : S) std::ranges::generate(row, [&] { return static_cast<int>(random.integer(-99, 99)); });
  const long symmetric_scale = power_of_ten_above(10 * n);
  const long skew_scale = n < 32 ? 100 : 1000;
  return with_feasible_ones(dense(n, [&](std::size_t i, std::size_t j) {
    const long symmetric = std::inner_product(A[i].begin(), A[i].end(), A[j].begin(), 0);
    return ratio(symmetric * skew_scale + (S[i][j] - S[j][i]) * symmetric_scale,
                 symmetric_scale * skew_scale);
  }));
}

Problem random_monotone(const FamilyMember& member, Random& random) {
  return random_of_rank(member.n, member.rank.value_or(member.n), random);
}

Problem skew(const FamilyMember& member, Random& random) { return random_of_rank(member.n, 0, random); }

/// The solution repeats the pairs (1, 0), (0, 0) and (0, 1).
Problem degenerate(const FamilyMember& member, Random& random) {
  Problem problem = random_of_rank(member.n, member.n, random);
  Point solution{RationalVector(member.n), RationalVector(member.n)};
  for (std::size_t i = 0; i < member.n; ++i) {
    if (i % 3 != 1) (i % 3 == 0 ? solution.x : solution.y)[i] = 1;
  }
  problem.q = solution.y - problem.M * solution.x;
  return problem;
}

Problem murty(const FamilyMember& member, Random& /*random*/) {
  return with_negative_ones(
      dense(member.n, [](std::size_t i, std::size_t j) { return (i <= j ? 1 : 0) + (i < j ? 1 : 0); }));
}

/// U'U for Murty's matrix U.
Problem fathi(const FamilyMember& member, Random& /*random*/) {
  return with_negative_ones(
      dense(member.n, [](std::size_t i, std::size_t j) { return 4 * std::min(i, j) + (i == j ? 1 : 2); }));
}

Problem csizmadia(const FamilyMember& member, Random& /*random*/) {
  return with_feasible_ones(
      dense(member.n, [](std::size_t i, std::size_t j) { return (i == j ? 1 : 0) - (i > j ? 1 : 0); }));
}

/// A/d for a monotone A and weights d from 1 to 1 + 4 kappa, so the handicap is at most kappa. The leading
/// block is [0, 1/(1 + 4 kappa); -1, 0], whose handicap is kappa, and a principal block has no more than the
/// whole.
Problem p_star(const FamilyMember& member, Random& random) {
  const Expr kappa = parse_expression({member.kappa.value_or("1"), "--kappa"}, {});
  if (!kappa.is_number() || kappa.value() < 0 || kappa.value() > 1e60 || member.n < 2)
    throw InputError("the family p-star needs n of at least 2, and a rational kappa from 0 to 1e60");
  RationalVector d{1 + 4 * kappa.value(), 1};
  while (d.size() < member.n) d.emplace_back(1 + random.integer(0, 4) * kappa.value());
  Entries entries;
  entries.add(0, 1, 1 / d[0]);
  entries.add(1, 0, -1);
  for (std::size_t i = 2; i < member.n; ++i) entries.add(i, i, ratio(random.integer(0, 9), 100) / d[i]);
  const Matrix skew_part = random_of_rank(member.n, 0, random).M;
  for (const auto& [i, j, value] : skew_part.entries()) {
    if (i + j > 1) entries.add(i, j, value / d[i]);
  }
  return with_feasible_ones(entries.build(member.n, member.n));
}

/// An equivalent problem: some pairs (x_i, y_i) change places, and a nonsingular matrix mixes the rows.
Problem horizontal(const Problem& problem, Random& random) {
  const std::size_t n = problem.q.size();
  std::vector<bool> swapped;
  Entries mixing;
  for (std::size_t i = 0; i < n; ++i) {
    swapped.push_back(random.integer(0, 2) == 0);
    mixing.add(i, i, random.integer(2, 3));
    mixing.add(i, (i + 1) % n, ratio(random.integer(-9, 9), 10));
  }
  Entries M;
  Entries N;
  for (const auto& [i, j, value] : problem.M.entries())
    (swapped[j] ? N : M).add(i, j, swapped[j] ? -value : value);
  for (const auto& [i, j, value] : problem.N.entries())
    (swapped[j] ? M : N).add(i, j, swapped[j] ? -value : value);
  const Matrix T = mixing.build(n, n);
  return {T * M.build(n, n), T * N.build(n, n), T * problem.q};
}

struct Family {
  std::string_view name;
  Problem (*make)(const FamilyMember&, Random&);
  std::size_t max_n = max_dense_n;
};

constexpr std::array families{
    Family{"random-monotone", random_monotone},
    Family{"skew", skew},
    Family{"degenerate", degenerate},
    Family{"murty", murty},
    Family{"fathi", fathi},
    Family{"csizmadia", csizmadia},
    Family{"p-star", p_star},
    Family{"obstacle", [](const FamilyMember& member, Random&) { return obstacle_problem(member.n); },
           max_order},
    Family{"electricity-market",
           [](const FamilyMember& member, Random& random) { return electricity_market(member.n, random); },
           max_order}};

}  // namespace

std::vector<std::string> family_names() {
  std::vector<std::string> names;
  for (const std::string_view suffix : {std::string_view(), horizontal_suffix}) {
    for (const Family& family : families) names.push_back(fmt::format("{}{}", family.name, suffix));
  }
  return names;
}

FamilyMember with_kappa_of(const Algorithm& algorithm, FamilyMember member) {
  if (member.family.starts_with("p-star") && !algorithm.text.kappa.empty())
    member.kappa = to_text(algorithm.kappa);
  return member;
}

Problem generate(const FamilyMember& member) {
  std::string_view name = member.family;
  const bool is_horizontal = name.ends_with(horizontal_suffix);
  if (is_horizontal) name.remove_suffix(horizontal_suffix.size());
  const auto* const family = std::ranges::find(families, name, &Family::name);
  if (family == families.end())
    throw InputError(
        fmt::format("unknown family '{}'{}", member.family, suggestion(member.family, family_names())));
  if (member.n < 1 || member.n > family->max_n)
    throw InputError(
        fmt::format("n must be from 1 to {} for the family {}, not {}", family->max_n, name, member.n));
  if (member.rank && (family->make != random_monotone || *member.rank > member.n)) {
    throw InputError("a rank goes with the family random-monotone, and is at most n");
  }
  if (member.kappa && family->make != p_star) throw InputError("a kappa goes with the family p-star");
  Random random(member.seed);
  const Problem problem = family->make(member, random);
  return is_horizontal ? horizontal(problem, random) : problem;
}

}  // namespace hlcp::detail
