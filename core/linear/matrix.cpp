#include "hlcp/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/arith/rational.hpp"
#include "core/linear/algebra.hpp"
#include "hlcp/error.hpp"

namespace hlcp {
namespace {

std::uint64_t place(const Matrix::Entry& entry) { return (std::uint64_t{entry.row} << 32U) | entry.column; }

/// Sorts with one swap an entry, because moving a rational allocates.
void sort_by_place(std::vector<Matrix::Entry>& entries) {
  if (std::ranges::is_sorted(entries, {}, place)) return;
  std::vector<std::pair<std::uint64_t, std::size_t>> order(entries.size());
  for (std::size_t k = 0; k < order.size(); ++k) order[k] = {place(entries[k]), k};
  std::ranges::sort(order);
  for (std::size_t first = 0; first < order.size(); ++first) {
    std::size_t k = first;
    for (; order[k].second != first; k = std::exchange(order[k].second, k)) {
      Matrix::Entry& source = entries[order[k].second];
      std::swap(entries[k].row, source.row);
      std::swap(entries[k].column, source.column);
      entries[k].value.swap(source.value);
    }
    order[k].second = k;
  }
}

void merge_and_drop_zeros(std::vector<Matrix::Entry>& entries) {
  for (std::size_t k = 1; k < entries.size(); ++k) {
    if (place(entries[k]) != place(entries[k - 1])) continue;
    entries[k].value += entries[k - 1].value;
    entries[k - 1].value = 0;
  }
  std::erase_if(entries, [](const Matrix::Entry& entry) { return entry.value == 0; });
}

}  // namespace

Matrix::Matrix(std::size_t rows, std::size_t columns, std::vector<Entry> entries)
    : rows_(rows), columns_(columns) {
  for (const Entry& entry : entries) {
    if (entry.row >= rows || entry.column >= columns) {
      throw InputError(fmt::format("entry ({}, {}) is outside a {} x {} matrix", entry.row + 1UL,
                                   entry.column + 1UL, rows, columns));
    }
  }
  sort_by_place(entries);
  merge_and_drop_zeros(entries);
  std::vector<double> rounded;
  rounded.reserve(entries.size());
  for (const Entry& entry : entries) rounded.push_back(detail::nearest_double(entry.value));
  storage_ = std::make_shared<const Storage>(Storage{std::move(entries), std::move(rounded)});
}

Matrix Matrix::identity(std::size_t n) {
  detail::Entries entries;
  for (std::size_t i = 0; i < n; ++i) entries.add(i, i, 1);
  return entries.build(n, n);
}

Matrix Matrix::from_rows(const std::vector<std::vector<Rational>>& rows) {
  const std::size_t columns = rows.empty() ? 0 : rows.front().size();
  detail::Entries entries;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].size() != columns) {
      throw InputError(
          fmt::format("row {} has {} entries, but row 1 has {}", i + 1, rows[i].size(), columns));
    }
    for (std::size_t j = 0; j < columns; ++j) entries.add(i, j, rows[i][j]);
  }
  return entries.build(rows.size(), columns);
}

}  // namespace hlcp
