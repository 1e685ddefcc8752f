#pragma once

// A problem from the arrays that python/hlcp/_arrays.py packs.

#include <fmt/core.h>

#include <cstring>
#include <map>
#include <tuple>

#include "core/io/arrays.hpp"

namespace hlcp::detail {

/// Rows and columns; the place of each entry, as pairs of 32-bit indices, or nothing if all come row by row;
/// and the entries, as doubles or else as decimals and fractions.
using PackedArray =
    std::tuple<std::size_t, std::size_t, std::optional<std::string>, std::string, std::vector<std::string>>;
using PackedArrays = std::map<std::string, PackedArray>;

inline Matrix unpack(const std::string& name, const PackedArray& array) {
  const auto& [rows, columns, places, doubles, texts] = array;
  const std::size_t count = texts.size() + doubles.size() / sizeof(double);
  check_size(name, rows, columns, count);
  std::array<Matrix::Index, 2> place{};
  if ((places ? places->size() / sizeof(place) : rows * columns) != count ||
      (!texts.empty() && !doubles.empty()))
    throw std::logic_error(name + " was not packed whole");
  std::vector<Matrix::Entry> entries;
  for (std::size_t k = 0; k < count; ++k) {
    if (places) {
      std::memcpy(place.data(), places->data() + k * sizeof(place), sizeof(place));
    } else {
      place = {static_cast<Matrix::Index>(k / columns), static_cast<Matrix::Index>(k % columns)};
    }
    try {
      Rational value =
          texts.empty() ? binary_number(doubles.data(), k, 'f', sizeof(double)) : parse_rational(texts[k]);
      if (value != 0) entries.push_back({place[0], place[1], std::move(value)});
    } catch (const InputError& error) {
      const bool is_matrix = name == "M" || name == "N";
      throw InputError(fmt::format("{}[{}{}]: {}", name, place[0],
                                   is_matrix ? fmt::format(", {}", place[1]) : "", error.what()));
    }
  }
  return {rows, columns, std::move(entries)};
}

/// From M and q, and perhaps N, x0, y0 and mu0. A vector is a column.
inline Problem unpack(const PackedArrays& arrays) {
  const auto vector = [&](const char* name) {
    return arrays.contains(name) ? as_vector(unpack(name, arrays.at(name))) : RationalVector();
  };
  const Matrix M = unpack("M", arrays.at("M"));
  Problem problem{M, arrays.contains("N") ? unpack("N", arrays.at("N")) : Matrix::identity(M.rows()),
                  vector("q"), vector("x0"), vector("y0")};
  if (arrays.contains("mu0")) problem.mu0 = vector("mu0").at(0);
  return problem;
}

}  // namespace hlcp::detail
