#include "core/linear/ldl_structure.hpp"

#include <suitesparse/amd.h>
#include <suitesparse/camd.h>

#include <algorithm>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>

namespace hlcp::detail {
namespace {

constexpr std::size_t none = -1;
/// A wider supernode would not stay in the cache.
constexpr std::size_t max_width = 64;
/// How much more work the preferred order may take.
constexpr double price_of_preference = 4;

/// The neighbours of each index, in rising order.
class Graph {
 public:
  Graph(std::size_t n, const std::vector<Place>& places) : start_(n + 1), neighbours_(2 * places.size() + 1) {
    for (const auto& [i, j] : places) {
      ++start_[i + 1];
      ++start_[j + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    std::vector<SuiteSparse_long> next = start_;
    for (const auto& [i, j] : places) {
      neighbours_[static_cast<std::size_t>(next[i]++)] = static_cast<SuiteSparse_long>(j);
      neighbours_[static_cast<std::size_t>(next[j]++)] = static_cast<SuiteSparse_long>(i);
    }
    for (std::size_t i = 0; i < n; ++i)
      std::sort(neighbours_.begin() + start_[i], neighbours_.begin() + start_[i + 1]);
  }

  [[nodiscard]] std::size_t size() const { return start_.size() - 1; }
  [[nodiscard]] std::span<const SuiteSparse_long> around(std::size_t i) const {
    return {neighbours_.begin() + start_[i], neighbours_.begin() + start_[i + 1]};
  }

  /// By approximate minimum degree, with the `early` indices first if there are any.
  [[nodiscard]] Indices order(const std::vector<bool>& early) const {
    const auto n = static_cast<SuiteSparse_long>(size());
    std::vector<SuiteSparse_long> found(size() + 1);
    std::vector<SuiteSparse_long> stage;
    stage.reserve(early.size());
    for (const bool first : early) stage.push_back(first ? 0 : 1);
    const SuiteSparse_long status =
        early.empty() ? amd_l_order(n, start_.data(), neighbours_.data(), found.data(), nullptr, nullptr)
                      : camd_l_order(n, start_.data(), neighbours_.data(), found.data(), nullptr, nullptr,
                                     stage.data());
    require_ordered(status);
    return {found.begin(), found.begin() + n};
  }

 private:
  std::vector<SuiteSparse_long> start_, neighbours_;
};

/// The elimination tree of an order, and the length of each column of L.
struct Elimination {
  Elimination(const Graph& graph, Indices chosen)
      : order(std::move(chosen)),
        position(order.size()),
        parent(order.size(), none),
        height(order.size(), 1) {
    for (std::size_t k = 0; k < order.size(); ++k) position[order[k]] = k;
    for_each_entry(graph, [this](std::size_t /*row*/, std::size_t column) { ++height[column]; });
    for (const std::size_t count : height)
      work += static_cast<double>(count) * static_cast<double>(count) / 2;
  }

  /// Visits the entries of L below the diagonal, row by row. Those of a row lie on paths up the tree.
  template <std::invocable<std::size_t, std::size_t> Visit>
  void for_each_entry(const Graph& graph, Visit visit) {
    Indices seen(order.size(), none);
    for (std::size_t row = 0; row < order.size(); ++row) {
      for (const SuiteSparse_long neighbour : graph.around(order[row])) {
        for (std::size_t j = position[static_cast<std::size_t>(neighbour)]; j < row && seen[j] != row;
             j = parent[j]) {
          if (parent[j] == none) parent[j] = row;
          seen[j] = row;
          visit(row, j);
        }
      }
    }
  }

  /// An order with the same fill in which each subtree is consecutive.
  [[nodiscard]] Indices postorder() const {
    const std::size_t n = order.size();
    Indices subtree(n + 1, 1);
    for (std::size_t j = 0; j < n; ++j) subtree[std::min(parent[j], n)] += subtree[j];
    Indices result(n);
    // Each node takes the end of the range that its parent has left. Parents come later, so they go first.
    Indices end(n + 1, n);
    for (std::size_t j = n; j-- > 0;) {
      std::size_t& left = end[std::min(parent[j], n)];
      end[j] = left - 1;
      result[end[j]] = order[j];
      left -= subtree[j];
    }
    return result;
  }

  Indices order, position, parent, height;
  double work = 0;
};

Elimination best_elimination(const Graph& graph, const std::vector<bool>& early) {
  Elimination best(graph, graph.order({}));
  if (std::ranges::count(early, true) > 0 && std::ranges::count(early, false) > 0) {
    Elimination preferred(graph, graph.order(early));
    if (preferred.work <= price_of_preference * best.work + 1e5) best = std::move(preferred);
  }
  return {graph, best.postorder()};
}

}  // namespace

void require_ordered(long status) {
  // CAMD has the same statuses.
  if (status == AMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < 0)
    throw std::logic_error("AMD refused the pattern of a sparse matrix as invalid, with the status " +
                           std::to_string(status));
}

LdlStructure::LdlStructure(std::size_t n, const std::vector<Place>& places, const std::vector<bool>& early)
    : supernode_of(n) {
  const Graph graph(n, places);
  Elimination tree = best_elimination(graph, early);
  order = tree.order;
  work = tree.work;
  std::size_t row_count = 0;
  for (std::size_t j = 0; j < n; ++j) {
    if (j == 0 || tree.parent[j - 1] != j || tree.height[j - 1] != tree.height[j] + 1 ||
        supernodes.back().width == max_width) {
      supernodes.push_back({j, 0, row_count, tree.height[j], values});
      row_count += tree.height[j];
    }
    ++supernodes.back().width;
    values += supernodes.back().height;
    supernode_of[j] = supernodes.size() - 1;
  }
  rows.resize(row_count);
  Indices filled(supernodes.size(), 1);
  for (const Supernode& node : supernodes)
    rows[node.first_row] = static_cast<Matrix::Index>(node.first_column);
  tree.for_each_entry(graph, [&](std::size_t row, std::size_t column) {
    const Supernode& node = supernodes[supernode_of[column]];
    if (column == node.first_column)
      rows[node.first_row + filled[supernode_of[column]]++] = static_cast<Matrix::Index>(row);
  });
  for (const auto& [i, j] : places) {
    const auto [column, row] = std::minmax(tree.position[i], tree.position[j]);
    const Supernode& node = supernodes[supernode_of[column]];
    const auto own = std::span(rows).subspan(node.first_row, node.height);
    storage.push_back(node.first_value + (column - node.first_column) * node.height +
                      static_cast<std::size_t>(std::ranges::lower_bound(own, row) - own.begin()));
  }
}

}  // namespace hlcp::detail
