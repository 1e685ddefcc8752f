#include "core/io/arrays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

template <class T>
  requires std::is_arithmetic_v<T>
Rational value_of(const std::array<char, 8>& bytes, Infinite infinite = Infinite::refused) {
  T value{};
  std::memcpy(&value, bytes.data(), sizeof(T));
  if constexpr (std::is_floating_point_v<T>) {
    if (std::isinf(value) && infinite == Infinite::allowed) return (value > 0 ? 1 : -1) * infinite_entry();
    if (!std::isfinite(value))
      throw InputError(fmt::format("{} is not a finite number", std::isnan(value) ? "NaN" : "Inf"));
  }
  return Rational(+value);
}

auto position_of(const std::vector<std::string>& names, const std::string& wanted) {
  const auto found = std::ranges::find(names, wanted);
  if (found != names.end() || wanted == "N") return found;
  return std::ranges::find(names, lowercase(wanted), [](const std::string& name) { return lowercase(name); });
}

}  // namespace

Rational binary_number(const void* data, std::size_t k, char kind, std::size_t bytes, bool swapped,
                       Infinite infinite) {
  std::array<char, 8> raw{};
  const bool known = kind == 'f'
                         ? bytes == 4 || bytes == 8
                         : (kind == 'i' || kind == 'u') && std::has_single_bit(bytes) && bytes <= raw.size();
  if (!known) throw InputError("its type of number is not supported; save it as real doubles");
  std::memcpy(raw.data(), static_cast<const char*>(data) + k * bytes, bytes);
  if (swapped) std::reverse(raw.begin(), raw.begin() + static_cast<std::ptrdiff_t>(bytes));
  if (kind == 'f') return bytes == 8 ? value_of<double>(raw, infinite) : value_of<float>(raw, infinite);
  if (kind == 'i' && static_cast<signed char>(raw.at(bytes - 1)) < 0)
    std::fill(raw.begin() + static_cast<std::ptrdiff_t>(bytes), raw.end(), '\xFF');
  return kind == 'i' ? value_of<long>(raw) : value_of<unsigned long>(raw);
}

const Rational& infinite_entry() {
  static const Rational value = 2 * Rational(std::numeric_limits<double>::max());
  return value;
}

Rational array_entry(const std::string& place, std::size_t i, std::size_t j, const BinaryPlace& at,
                     Infinite infinite) {
  try {
    return binary_number(at.data, at.k, at.kind, at.bytes, at.swapped, infinite);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, row {}, column {}: {}", place, i + 1, j + 1, error.what()));
  }
}

void check_size(const std::string& place, std::size_t rows, std::size_t columns, std::size_t stored) {
  if (rows > max_order || columns > max_order || stored > max_entries) {
    throw InputError(fmt::format("{}: {} x {} is past the limits of {} rows or columns and {} entries", place,
                                 rows, columns, max_order, max_entries));
  }
}

RationalVector require_vector(const Matrix& a, const std::string& place) {
  if (std::min(a.rows(), a.columns()) != 1) {
    throw InputError(fmt::format("{}: mismatched shapes: expected a row or a column, not {} x {} numbers",
                                 place, a.rows(), a.columns()));
  }
  return as_vector(a);
}

bool NamedArrays::has(const std::string& name) const { return position_of(names, name) != names.end(); }

std::optional<Matrix> NamedArrays::find(const std::string& name, bool required, Infinite infinite) const {
  if (has(name)) return load(*position_of(names, name), infinite);
  if (!required) return std::nullopt;
  throw InputError(
      fmt::format("{}: there is no variable {}; it holds: {}", file, name, fmt::join(names, ", ")));
}

RationalVector NamedArrays::vector(const std::string& name, bool required, Infinite infinite) const {
  const auto a = find(name, required, infinite);
  return a && a->rows() * a->columns() > 0 ? require_vector(*a, file + ": " + name) : RationalVector();
}

ProblemFile problem_from_arrays(const std::string& file, const std::vector<std::string>& names,
                                const ArrayLoader& load) {
  const NamedArrays arrays{file, names, load};
  // A program may come with its count of rows, m.
  if (std::ranges::count(names, "P") != 0 && std::ranges::count(names, "M") == 0 &&
      (!arrays.has("M") || arrays.has("A")))
    return program_from_arrays(arrays);
  ProblemFile result{{arrays.find("M", true).value(), arrays.find("N", false).value_or(Matrix()),
                      arrays.vector("q", true), arrays.vector("x0", false), arrays.vector("y0", false)}};
  const RationalVector mu0 = arrays.vector("mu0", false);
  if (mu0.size() > 1) throw InputError(file + ": mu0 must be one number");
  if (!mu0.empty()) result.problem.mu0 = mu0.front();
  if (result.problem.N.rows() == 0 && std::ranges::count(names, "n") != 0)
    result.notes.push_back(file + ": ignored the variable n; the matrix N needs a capital");
  if (arrays.has("lb") || arrays.has("ub"))
    result.notes.push_back(file +
                           ": ignored lb and ub; the bounds of a complementarity problem are x, y >= 0");
  return result;
}

}  // namespace hlcp::detail
