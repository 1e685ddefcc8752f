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
Rational value_of(const std::array<char, 8>& bytes) {
  T value{};
  std::memcpy(&value, bytes.data(), sizeof(T));
  if constexpr (std::is_floating_point_v<T>) {
    if (!std::isfinite(value))
      throw InputError(fmt::format("{} is not a finite number", std::isnan(value) ? "NaN" : "Inf"));
  }
  return Rational(+value);
}

}  // namespace

Rational binary_number(const void* data, std::size_t k, char kind, std::size_t bytes, bool swapped) {
  std::array<char, 8> raw{};
  const bool known = kind == 'f'
                         ? bytes == 4 || bytes == 8
                         : (kind == 'i' || kind == 'u') && std::has_single_bit(bytes) && bytes <= raw.size();
  if (!known) throw InputError("its type of number is not supported; save it as real doubles");
  std::memcpy(raw.data(), static_cast<const char*>(data) + k * bytes, bytes);
  if (swapped) std::reverse(raw.begin(), raw.begin() + static_cast<std::ptrdiff_t>(bytes));
  if (kind == 'f') return bytes == 8 ? value_of<double>(raw) : value_of<float>(raw);
  if (kind == 'i' && static_cast<signed char>(raw.at(bytes - 1)) < 0)
    std::fill(raw.begin() + static_cast<std::ptrdiff_t>(bytes), raw.end(), '\xFF');
  return kind == 'i' ? value_of<long>(raw) : value_of<unsigned long>(raw);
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

ProblemFile problem_from_arrays(const std::string& file, const std::vector<std::string>& names,
                                const std::function<Matrix(const std::string&)>& load) {
  const auto find = [&](const std::string& wanted, bool required) -> std::optional<Matrix> {
    auto found = std::ranges::find(names, wanted);
    if (found == names.end() && wanted != "N")
      found = std::ranges::find(names, lowercase(wanted),
                                [](const std::string& name) { return lowercase(name); });
    if (found != names.end()) return load(*found);
    if (required)
      throw InputError(
          fmt::format("{}: there is no variable {}; it holds: {}", file, wanted, fmt::join(names, ", ")));
    return std::nullopt;
  };
  // MATLAB's [] stands for an argument that is not given.
  const auto vector = [&](const std::string& name, bool required) {
    const auto a = find(name, required);
    return a && a->rows() * a->columns() > 0 ? require_vector(*a, file + ": " + name) : RationalVector();
  };
  ProblemFile result{{find("M", true).value(), find("N", false).value_or(Matrix()), vector("q", true),
                      vector("x0", false), vector("y0", false)}};
  const RationalVector mu0 = vector("mu0", false);
  if (mu0.size() > 1) throw InputError(file + ": mu0 must be one number");
  if (!mu0.empty()) result.problem.mu0 = mu0.front();
  if (result.problem.N.rows() == 0 && std::ranges::count(names, "n") != 0)
    result.notes.push_back(file + ": ignored the variable n; the matrix N needs a capital");
  return result;
}

}  // namespace hlcp::detail
