#include "core/program/kkt_system.hpp"

namespace hlcp::detail {
namespace {

/// The factor of one rise of the regularization, and of all of them.
constexpr double stiffening = 30;
constexpr double all_stiffening = 1e4;
constexpr int pause_after_failure = 4;
/// The share of a right side that a solve without refinement may leave.
constexpr double tolerable_rest = 1e-2;

/// In the order of the places of `kkt_structure`.
template <Working T>
std::vector<T> entries_of(const RoundedProgram<T>& program) {
  std::vector<T> entries = program.A.value;
  program.Q.for_each([&](std::size_t i, std::size_t j, const T& value) {
    if (i < j) entries.push_back(value);
  });
  return entries;
}

std::vector<bool> marks(std::size_t unmarked, std::size_t marked) {
  std::vector<bool> all(unmarked);
  all.resize(unmarked + marked, true);
  return all;
}

}  // namespace

// A column with a bound has a safe pivot, and an equation has none until some of its columns are eliminated.
LdlStructure kkt_structure(const Program& program) {
  const std::size_t n = program.columns.size();
  std::vector<Place> places;
  std::vector<bool> early(n + program.rows.size());
  for (std::size_t j = 0; j < n; ++j) early[j] = program.columns[j].lower || program.columns[j].upper;
  for (const auto& entry : program.A.entries()) places.emplace_back(n + entry.row, entry.column);
  for (const auto& entry : program.Q.entries()) {
    if (entry.row < entry.column) places.emplace_back(entry.row, entry.column);
  }
  return {early.size(), places, early};
}

template <Working T>
KktSystem<T>::KktSystem(const RoundedProgram<T>& program, const LdlStructure& structure,
                        double regularization)
    : program_(program),
      regularization_(regularization),
      greatest_regularization_(all_stiffening * regularization),
      ldl_(structure, entries_of(program), marks(program.n, program.m)) {}

template <Working T>
bool KktSystem<T>::factor(std::vector<T> weights) {
  weights_ = weights;
  for (std::size_t k = 0; k < weights.size(); ++k)
    weights[k] = k < program_.n ? weights[k] + regularization_ : -(weights[k] + regularization_);
  program_.Q.for_each([&](std::size_t i, std::size_t j, const T& value) {
    if (i == j) weights[j] = weights[j] + value;
  });
  return ldl_.factor(weights);
}

template <Working T>
double KktSystem<T>::residual(const std::vector<T>& b, const std::vector<T>& solution,
                              std::vector<T>& rest) const {
  const std::size_t n = program_.n;
  rest.resize(b.size());
  for (std::size_t j = 0; j < n; ++j)
    rest[j] = b[j] - weights_[j] * solution[j] - program_.Q.row_times(j, solution.data());
  for (std::size_t k = n; k < b.size(); ++k) {
    rest[k] = b[k] + weights_[k] * solution[k] - program_.A.row_times(k - n, solution.data());
    program_.A.add_row(k - n, -solution[k], rest.data());
  }
  return weighted_size(rest);
}

// Where a weight is large, a residual of the same size as elsewhere moves the solution far less.
template <Working T>
double KktSystem<T>::weighted_size(const std::vector<T>& rest) const {
  double size = 0;
  for (std::size_t k = 0; k < rest.size(); ++k)
    size = max(size, size_of(rest[k]) / (1 + size_of(weights_[k])));
  return size;
}

template <Working T>
double KktSystem<T>::rest_of(const std::vector<T>& b) {
  std::vector<T> solution = b;
  ldl_.solve(solution);
  std::vector<T> rest;
  residual(b, solution, rest);
  for (std::size_t k = 0; k < b.size(); ++k)
    rest[k] = rest[k] - (k < program_.n ? regularization_ : -regularization_) * solution[k];
  return weighted_size(rest);
}

template <Working T>
bool KktSystem<T>::factor_for(const std::vector<T>& weights, const std::vector<T>& b) {
  if (!factor(weights)) return false;
  if (--pause_ > 0) return true;
  const double tolerable = std::max(tolerable_rest * weighted_size(b), std::pow(roundoff_of<T>, 0.7));
  for (double rest = rest_of(b); rest > tolerable && regularization_ < greatest_regularization_;) {
    const T before = std::exchange(regularization_, regularization_ * T(stiffening));
    const double previous = std::exchange(rest, factor(weights) ? rest_of(b) : infinity);
    if (rest < previous / 4) continue;
    regularization_ = before;
    pause_ = pause_after_failure;
    return factor(weights);
  }
  return true;
}

template <Working T>
void KktSystem<T>::solve(std::vector<T>& b, int refinements) {
  if (refinements == 0) return ldl_.solve(b);
  std::vector<T> solution = b;
  ldl_.solve(solution);
  std::vector<T> rest;
  std::vector<T> trial;
  double size = residual(b, solution, rest);
  for (int round = 0; round < refinements && size > 100 * roundoff_of<T>; ++round) {
    trial = rest;
    ldl_.solve(trial);
    for (std::size_t k = 0; k < b.size(); ++k) trial[k] = trial[k] + solution[k];
    const double before = std::exchange(size, residual(b, trial, rest));
    if (size < before) solution.swap(trial);
    if (!(size < before / 4)) break;
  }
  b = std::move(solution);
}

template class KktSystem<double>;
template class KktSystem<DoubleDouble>;
template class KktSystem<BigFloat>;

}  // namespace hlcp::detail
