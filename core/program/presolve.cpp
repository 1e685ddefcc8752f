#include "core/program/presolve.hpp"

#include "core/linear/sparse_rows.hpp"

namespace hlcp::detail {
namespace {

std::span<const Matrix::Entry> row_of(const Matrix& a, std::size_t i) {
  return std::ranges::equal_range(a.entries(), i, std::less<>(), &Matrix::Entry::row);
}

template <std::semiregular T>
std::vector<T> chosen(const std::vector<T>& all, const Indices& places) {
  std::vector<T> some(places.size());
  std::ranges::transform(places, some.begin(), [&](std::size_t k) { return all[k]; });
  return some;
}

Indices places_of_false(const std::vector<bool>& flags) {
  Indices places;
  for (std::size_t k = 0; k < flags.size(); ++k) {
    if (!flags[k]) places.push_back(k);
  }
  return places;
}

}  // namespace

class Presolve::Reducer {
 public:
  explicit Reducer(Presolve& presolve)
      : presolve_(presolve),
        work_(presolve.program_),
        row_gone_(work_.rows.size()),
        column_gone_(work_.columns.size()),
        lengths_(work_.rows.size()) {
    for (const auto& entry : work_.A.entries()) ++lengths_[entry.row];
  }

  void run() {
    for (std::size_t i = 0; i < lengths_.size(); ++i) {
      row_gone_[i] = !work_.rows[i].lower && !work_.rows[i].upper;
      if (lengths_[i] <= 1) short_rows_.push_back(i);
    }
    for (std::size_t j = 0; j < column_gone_.size(); ++j) remove_if_fixed(j);
    while (!short_rows_.empty()) {
      const std::size_t i = short_rows_.back();
      short_rows_.pop_back();
      if (!row_gone_[i]) remove_row(i);
    }
    for (std::size_t j = 0; j < column_gone_.size(); ++j) remove_if_idle(j);
    const Indices& rows = presolve_.kept_rows_ = places_of_false(row_gone_);
    const Indices& columns = presolve_.kept_columns_ = places_of_false(column_gone_);
    presolve_.reduced_ = {submatrix(work_.A, rows, columns),
                          chosen(work_.cost, columns),
                          0,
                          false,
                          chosen(work_.rows, rows),
                          chosen(work_.columns, columns),
                          submatrix(work_.Q, columns, columns)};
  }

 private:
  void remove_if_fixed(std::size_t j) {
    if (!work_.columns[j].is_point()) return;
    const Rational& value = presolve_.fixed_.emplace_back(j, *work_.columns[j].lower).second;
    column_gone_[j] = true;
    for (const auto& [row, other, entry] : row_of(work_.Q, j)) work_.cost[other] += entry * value;
    for (const std::size_t k : presolve_.column_entries_[j]) {
      const auto& [i, column, entry] = work_.A.entries()[k];
      if (auto& lower = work_.rows[i].lower) *lower -= entry * value;
      if (auto& upper = work_.rows[i].upper) *upper -= entry * value;
      if (--lengths_[i] == 1) short_rows_.push_back(i);
    }
  }

  /// A column in no row goes to the bound that its cost asks for, or as near to 0 as it can.
  void remove_if_idle(std::size_t j) {
    const auto in_use = [&](std::size_t k) { return !row_gone_[work_.A.entries()[k].row]; };
    if (column_gone_[j] || !row_of(work_.Q, j).empty() ||
        std::ranges::any_of(presolve_.column_entries_[j], in_use))
      return;
    Bounds& bounds = work_.columns[j];
    std::optional<Rational> value = bounds.end(sgn(work_.cost[j]));
    if (work_.cost[j] == 0) value = bounds.contains(0) ? Rational(0) : *bounds.end(bounds.lower > 0 ? 1 : -1);
    if (!value) return;
    bounds = {value, value};
    remove_if_fixed(j);
  }

  void remove_row(std::size_t i) {
    row_gone_[i] = true;
    const auto row = row_of(work_.A, i);
    const auto entry =
        std::ranges::find_if(row, [&](const Matrix::Entry& own) { return !column_gone_[own.column]; });
    if (entry == row.end()) return;
    Bounds& bounds = work_.columns[entry->column];
    for (const int side : {1, -1}) {
      const auto& limit = work_.rows[i].end(side * sgn(entry->value));
      if (!limit) continue;
      Rational bound = *limit / entry->value;
      if (bounds.end(side) && side * bound <= side * *bounds.end(side)) continue;
      if (!bounds.contains(bound)) bound = *bounds.end(-side);
      (side > 0 ? bounds.lower : bounds.upper) = bound;
      presolve_.tightenings_.push_back(
          {static_cast<std::size_t>(&*entry - work_.A.entries().data()), side, bound});
    }
    remove_if_fixed(entry->column);
  }

  Presolve& presolve_;
  Program work_;
  std::vector<bool> row_gone_, column_gone_;
  Indices lengths_, short_rows_;
};

Presolve::Presolve(const Program& program) : program_(program), column_entries_(program.columns.size()) {
  for (std::size_t k = 0; k < program.A.entries().size(); ++k)
    column_entries_[program.A.entries()[k].column].push_back(k);
  Reducer(*this).run();
}

// A reduced cost that presses on a bound from a row is that row's multiplier. The last such row has the
// bound.
template <Number T>
PrimalDual<T> Presolve::restore(const PrimalDual<T>& point, bool interior) const {
  PrimalDual<T> whole{std::vector<T>(program_.columns.size()), std::vector<T>(program_.rows.size())};
  for (std::size_t k = 0; k < kept_columns_.size(); ++k) whole.x[kept_columns_[k]] = point.x[k];
  for (std::size_t k = 0; k < kept_rows_.size(); ++k) whole.y[kept_rows_[k]] = point.y[k];
  for (const auto& [j, value] : fixed_) whole.x[j] = rounded_to<T>(value);
  const Matrix& A = program_.A;
  std::vector<bool> done(whole.x.size());
  for (auto last = tightenings_.rbegin(); last != tightenings_.rend(); ++last) {
    const std::size_t j = A.entries()[last->entry].column;
    if (done[j] || (!interior && whole.x[j] != rounded_to<T>(last->bound))) continue;
    T z = rounded_to<T>(program_.cost[j]);
    for (const auto& [row, other, value] : row_of(program_.Q, j))
      z = z + rounded_to<T>(value) * whole.x[other];
    for (const std::size_t k : column_entries_[j])
      z = z - rounded_entry<T>(A, k) * whole.y[A.entries()[k].row];
    done[j] = last->side > 0 ? z > T() : z < T();
    if (done[j]) whole.y[A.entries()[last->entry].row] = z / rounded_entry<T>(A, last->entry);
  }
  return whole;
}

template PrimalDual<double> Presolve::restore(const PrimalDual<double>&, bool) const;
template PrimalDual<DoubleDouble> Presolve::restore(const PrimalDual<DoubleDouble>&, bool) const;
template PrimalDual<BigFloat> Presolve::restore(const PrimalDual<BigFloat>&, bool) const;
template PrimalDual<Rational> Presolve::restore(const PrimalDual<Rational>&, bool) const;

}  // namespace hlcp::detail
