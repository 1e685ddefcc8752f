#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "hlcp/rational.hpp"

namespace hlcp {

/// An immutable sparse matrix of exact numbers. Copies share their storage.
class Matrix {
 public:
  using Index = std::uint32_t;

  struct Entry {
    Index row = 0;
    Index column = 0;
    Rational value;
  };

  Matrix() : Matrix(0, 0, {}) {}
  /// Entries may come in any order; those at one place add up. Throws InputError for one outside the shape.
  Matrix(std::size_t rows, std::size_t columns, std::vector<Entry> entries);
  static Matrix identity(std::size_t n);
  /// Throws InputError if the rows differ in length.
  static Matrix from_rows(const std::vector<std::vector<Rational>>& rows);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// The entries that are not zero, row by row.
  [[nodiscard]] std::span<const Entry> entries() const { return storage_->entries; }
  /// The nearest double to each of `entries()`.
  [[nodiscard]] std::span<const double> rounded() const { return storage_->rounded; }

 private:
  struct Storage {
    std::vector<Entry> entries;
    std::vector<double> rounded;
  };

  std::size_t rows_;
  std::size_t columns_;
  std::shared_ptr<const Storage> storage_;
};

}  // namespace hlcp
