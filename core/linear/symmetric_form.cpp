#include "core/linear/symmetric_form.hpp"

#include <algorithm>
#include <map>

namespace hlcp::detail {
namespace {

constexpr std::size_t max_border = 8;

/// Rows in rising order, each with its entry.
using Column = std::vector<std::pair<std::size_t, double>>;

std::vector<Column> columns_of(const Columns<double>& M) {
  std::vector<Column> columns(M.pattern.order());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    M.pattern.for_each(j, [&](std::size_t i, std::size_t k) {
      if (M.values[k] != 0) columns[j].emplace_back(i, M.values[k]);
    });
  }
  return columns;
}

double entry_of(const Column& column, std::size_t row) {
  const auto found = std::ranges::lower_bound(column, row, {}, &Column::value_type::first);
  return found != column.end() && found->first == row ? found->second : 0;
}

/// The sign of each row under which the matrix is symmetric, if there are such signs.
std::optional<std::vector<int>> symmetric_signs(const std::vector<Column>& columns) {
  std::vector<int> signs(columns.size());
  for (std::size_t first = 0; first < columns.size(); ++first) {
    if (signs[first] != 0) continue;
    signs[first] = 1;
    for (Indices next{first}; !next.empty();) {
      const std::size_t j = next.back();
      next.pop_back();
      for (const auto& [i, value] : columns[j]) {
        const double mirrored = signs[j] * entry_of(columns[i], j);
        if (signs[i] == 0) {
          signs[i] = value == mirrored ? 1 : -1;
          next.push_back(i);
        }
        if (signs[i] * value != mirrored) return std::nullopt;
      }
    }
  }
  return signs;
}

/// Moves the index that has the most entries to the border. Returns whether it was dense.
bool grow_border(std::vector<Column>& columns, Indices& border) {
  Indices counts(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    counts[j] += columns[j].size();
    for (const auto& [i, value] : columns[j]) ++counts[i];
  }
  // An embedding adds its indices last, and they need not be the densest.
  std::size_t chosen = columns.size() - 1 - border.size();
  if (border.size() >= 2)
    chosen = static_cast<std::size_t>(std::ranges::max_element(counts) - counts.begin());
  if (border.size() == max_border || (border.size() >= 2 && counts[chosen] < columns.size() / 4))
    return false;
  border.push_back(chosen);
  columns[chosen].clear();
  for (Column& column : columns)
    std::erase_if(column, [&](const auto& entry) { return entry.first == chosen; });
  return true;
}

}  // namespace

std::optional<SymmetricForm> symmetric_form(const Columns<double>& M) {
  std::vector<Column> columns = columns_of(M);
  SymmetricForm form;
  auto signs = symmetric_signs(columns);
  for (; !signs; signs = symmetric_signs(columns)) {
    if (!grow_border(columns, form.border)) return std::nullopt;
  }
  // Under equal signs, opposite columns have opposite rows too.
  std::map<std::pair<int, Column>, std::size_t> awaited;
  std::vector<std::optional<std::size_t>> member_of(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (std::ranges::count(form.border, j) != 0) continue;
    if (const auto first = awaited.extract({(*signs)[j], columns[j]})) {
      form.members[first.mapped()].twin = j;
      continue;
    }
    Column opposite = columns[j];
    for (auto& entry : opposite) entry.second = -entry.second;
    member_of[j] = form.members.size();
    awaited.try_emplace({(*signs)[j], std::move(opposite)}, form.members.size());
    form.members.push_back({j, std::nullopt, entry_of(columns[j], j)});
    form.negative.push_back((*signs)[j] < 0);
    for (const auto& [i, value] : columns[j]) {
      if (i >= j || !member_of[i]) continue;
      form.places.emplace_back(*member_of[i], *member_of[j]);
      form.entries.push_back((*signs)[i] * value);
    }
  }
  return form;
}

}  // namespace hlcp::detail
