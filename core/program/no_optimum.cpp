#include "core/program/no_optimum.hpp"

namespace hlcp::detail {
namespace {

constexpr double tolerance = 1e-8;

/// Each bound of a row gets a column that makes up for it, at a cost of 1 for a balanced unit.
Program least_violation(const Program& program) {
  const std::size_t n = program.columns.size();
  const Balance balance(program);
  Program elastic{{}, RationalVector(n), 0, false, program.rows, program.columns};
  Entries A;
  A.add(0, 0, program.A);
  for (std::size_t i = 0; i < program.rows.size(); ++i) {
    for (const int side : {1, -1}) {
      if (!program.rows[i].end(side)) continue;
      A.add(i, elastic.columns.size(), side * balance.units[n + i]);
      elastic.columns.push_back({Rational(0)});
      elastic.cost.emplace_back(1);
    }
  }
  elastic.A = A.build(program.rows.size(), elastic.columns.size());
  return as_minimization(std::move(elastic));
}

/// Over the directions that meet no bound and no curvature, within a box.
Program steepest_ray(const Program& program) {
  const std::size_t n = program.columns.size();
  const Balance balance(program);
  Program cone = recession_cone(program);
  cone.Q = Matrix();
  for (std::size_t j = 0; j < n; ++j) {
    auto& [lower, upper] = cone.columns[j];
    if (!lower) lower = -balance.units[j];
    if (!upper) upper = balance.units[j];
  }
  Entries A;
  A.add(0, 0, program.A);
  A.add(program.rows.size(), 0, program.Q);
  cone.rows.resize(cone.rows.size() + n, {Rational(0), Rational(0)});
  cone.A = A.build(cone.rows.size(), n);
  return as_minimization(std::move(cone));
}

std::vector<std::array<Rational, 2>> by_sides(const RationalVector& multipliers, std::size_t count) {
  std::vector<std::array<Rational, 2>> parts(count);
  for (std::size_t k = 0; k < count; ++k) parts[k].at(multipliers[k] > 0 ? 0 : 1) = abs(multipliers[k]);
  return parts;
}

}  // namespace

Program recession_cone(Program program) {
  program.constant = 0;
  for (std::vector<Bounds>* all : {&program.rows, &program.columns}) {
    for (auto& [lower, upper] : *all) {
      if (lower) lower = 0;
      if (upper) upper = 0;
    }
  }
  return program;
}

std::optional<FarkasProof> crossed_bounds(const Program& program) {
  const auto row = std::ranges::find_if(program.rows, &Bounds::crossed);
  const auto column = std::ranges::find_if(program.columns, &Bounds::crossed);
  if (row == program.rows.end() && column == program.columns.end()) return std::nullopt;
  FarkasProof proof;
  proof.rows.resize(program.rows.size());
  proof.columns.resize(program.columns.size());
  (row != program.rows.end() ? *(proof.rows.begin() + (row - program.rows.begin()))
                             : *(proof.columns.begin() + (column - program.columns.begin()))) = {1, 1};
  return proves_infeasible(program, proof) ? std::optional(proof) : std::nullopt;
}

void NoOptimumSearch::settle_feasibility(Precision precision) {
  if (!violation_) violation_.emplace(least_violation(program_), tolerance);
  violation_->run(precision, true);
  const auto& optimum = violation_->exact();
  if (!optimum) return;
  const std::size_t n = program_.columns.size();
  feasible_ =
      is_feasible(program_, {optimum->x.begin(), optimum->x.begin() + static_cast<std::ptrdiff_t>(n)});
  if (feasible_) return;
  FarkasProof proof{by_sides(optimum->y, program_.rows.size()),
                    by_sides(reduced_costs(violation_->program(), *optimum), n)};
  if (proves_infeasible(program_, proof)) farkas_ = std::move(proof);
}

void NoOptimumSearch::seek_ray(Precision precision) {
  if (!steepest_) steepest_.emplace(steepest_ray(program_), tolerance);
  if (!steepest_->exact()) steepest_->run(precision, true);
  if (const auto& optimum = steepest_->exact(); optimum && is_descending_ray(program_, optimum->x))
    ray_ = optimum->x;
}

void NoOptimumSearch::run(Precision precision) {
  if (!feasible_ && !farkas_) settle_feasibility(precision);
  if (!feasible_) return;
  if (guess_ && is_descending_ray(program_, *guess_)) {
    ray_ = guess_;
  } else if (program_.cost != RationalVector(program_.cost.size())) {
    seek_ray(precision);
  }
}

std::size_t NoOptimumSearch::iterations() const {
  return (violation_ ? violation_->iterations() : 0) + (steepest_ ? steepest_->iterations() : 0);
}

}  // namespace hlcp::detail
