#include "core/linear/ldl.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t none = -1;
/// A pivot with less than this many roundoffs of its terms is noise.
constexpr double least_pivot = 8;

}  // namespace

template <Working T>
Ldl<T>::Ldl(const LdlStructure& structure, std::vector<T> entries, std::vector<bool> negative)
    : structure_(structure),
      entries_(std::move(entries)),
      negative_(std::move(negative)),
      pivots_(structure.order.size()),
      product_(pivots_.size()),
      pivot_terms_(pivots_.size()),
      local_(pivots_.size()) {}

template <Working T>
void Ldl<T>::form_update(const Supernode& node, std::size_t from, std::size_t columns) {
  const std::size_t length = node.height - from;
  const std::size_t stride = node.height;
  T* __restrict const sum = product_.data();
  const T* __restrict column = values_.data() + node.first_value + from;
  const T* const pivot = pivots_.data() + node.first_column;
  double& terms = pivot_terms_[structure_.rows[node.first_row + from]];
  const auto factor = [&](std::size_t k, const T& entry) {
    const T scaled = entry * pivot[k];
    terms += size_of(scaled) * size_of(entry);
    return scaled;
  };
  const T first = factor(0, *column);
  for (std::size_t i = 0; i < length; ++i) sum[i] = column[i] * first;
  std::size_t k = 1;
  // Four columns at once save loads and stores.
  for (column += stride; k + 4 <= columns; k += 4, column += 4 * stride) {
    const std::array f{factor(k, column[0]), factor(k + 1, column[stride]), factor(k + 2, column[2 * stride]),
                       factor(k + 3, column[3 * stride])};
    for (std::size_t i = 0; i < length; ++i) {
      sum[i] = sum[i] + ((column[i] * f[0] + column[i + stride] * f[1]) +
                         (column[i + 2 * stride] * f[2] + column[i + 3 * stride] * f[3]));
    }
  }
  for (; k < columns; ++k, column += stride) {
    const T f = factor(k, *column);
    for (std::size_t i = 0; i < length; ++i) sum[i] = sum[i] + column[i] * f;
  }
}

template <Working T>
std::size_t Ldl<T>::update(const Supernode& target, const Supernode& source, std::size_t from) {
  const Matrix::Index* const rows = structure_.rows.data() + source.first_row;
  for (; from < source.height && rows[from] < target.first_column + target.width; ++from) {
    form_update(source, from, source.width);
    T* const column =
        values_.data() + target.first_value + (rows[from] - target.first_column) * target.height;
    for (std::size_t i = from; i < source.height; ++i) {
      T& entry = column[local_[rows[i]]];
      entry = entry - product_[i - from];
    }
  }
  return from;
}

template <Working T>
bool Ldl<T>::factor_panel(const Supernode& node) {
  for (std::size_t k = 0; k < node.width; ++k) {
    const std::size_t j = node.first_column + k;
    T* const column = values_.data() + node.first_value + k * node.height;
    if (k > 0) form_update(node, k, k);
    for (std::size_t i = k; i < node.height && k > 0; ++i) column[i] = column[i] - product_[i - k];
    const double sign = negative_[structure_.order[j]] ? -1 : 1;
    if (!std::isfinite(pivot_terms_[j]) || pivot_terms_[j] == 0) return false;
    const bool sound = sign * approximate(column[k]) > least_pivot * roundoff_of<T> * pivot_terms_[j];
    pivots_[j] = sound ? column[k] : T(sign * pivot_terms_[j]);
    const T inverse = T(1.0) / pivots_[j];
    for (std::size_t i = k + 1; i < node.height; ++i) column[i] = column[i] * inverse;
  }
  return true;
}

// Left-looking: each supernode waits in a list for the next one that it has to update.
template <Working T>
bool Ldl<T>::factor(const std::vector<T>& diagonal) {
  const auto& nodes = structure_.supernodes;
  values_.assign(structure_.values, T());
  for (std::size_t k = 0; k < entries_.size(); ++k) values_[structure_.storage[k]] = entries_[k];
  Indices first_waiting(nodes.size(), none);
  Indices next_waiting(nodes.size());
  Indices rows_done(nodes.size());
  const auto wait = [&](std::size_t s, std::size_t from) {
    rows_done[s] = from;
    if (from == nodes[s].height) return;
    next_waiting[s] =
        std::exchange(first_waiting[structure_.supernode_of[structure_.rows[nodes[s].first_row + from]]], s);
  };
  for (std::size_t s = 0; s < nodes.size(); ++s) {
    const Supernode& node = nodes[s];
    for (std::size_t k = 0; k < node.width; ++k) {
      const T& entry = diagonal[structure_.order[node.first_column + k]];
      values_[node.first_value + k * node.height + k] = entry;
      pivot_terms_[node.first_column + k] = size_of(entry);
    }
    for (std::size_t i = 0; i < node.height; ++i) local_[structure_.rows[node.first_row + i]] = i;
    for (std::size_t next = first_waiting[s]; next != none;) {
      const std::size_t source = std::exchange(next, next_waiting[next]);
      wait(source, update(node, nodes[source], rows_done[source]));
    }
    if (!factor_panel(node)) return false;
    wait(s, node.width);
  }
  return true;
}

template <Working T>
void Ldl<T>::solve(std::vector<T>& b) {
  T* const x = product_.data();
  for (std::size_t j = 0; j < pivots_.size(); ++j) x[j] = b[structure_.order[j]];
  for (const Supernode& node : structure_.supernodes) {
    const Matrix::Index* const rows = structure_.rows.data() + node.first_row;
    for (std::size_t k = 0; k < node.width; ++k) {
      const T* const column = values_.data() + node.first_value + k * node.height;
      const T known = x[node.first_column + k];
      for (std::size_t i = k + 1; i < node.height; ++i) x[rows[i]] = x[rows[i]] - column[i] * known;
    }
  }
  for (auto node = structure_.supernodes.rbegin(); node != structure_.supernodes.rend(); ++node) {
    const Matrix::Index* const rows = structure_.rows.data() + node->first_row;
    for (std::size_t k = node->width; k-- > 0;) {
      const T* const column = values_.data() + node->first_value + k * node->height;
      // Two sums halve the wait for each addition.
      T even{};
      T odd{};
      std::size_t i = k + 1;
      for (; i + 1 < node->height; i += 2) {
        even = even + column[i] * x[rows[i]];
        odd = odd + column[i + 1] * x[rows[i + 1]];
      }
      if (i < node->height) even = even + column[i] * x[rows[i]];
      const std::size_t j = node->first_column + k;
      b[structure_.order[j]] = x[j] = x[j] / pivots_[j] - (even + odd);
    }
  }
}

template class Ldl<double>;
template class Ldl<DoubleDouble>;
template class Ldl<BigFloat>;

}  // namespace hlcp::detail
