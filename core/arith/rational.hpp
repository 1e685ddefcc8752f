#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

inline constexpr long max_decimal_exponent = 5000;
inline constexpr std::size_t max_number_length = 200'000;

/// Empty if `text` is no number. Throws InputError for one that is not finite or is past the limits.
std::optional<Rational> try_parse_rational(std::string_view text);

/// A number as C's %a prints it, such as -0x1.8p+1. Empty if `text` is not one.
std::optional<Rational> try_parse_hexadecimal(std::string_view text);

/// A terminating decimal where there is one, else a fraction. `parse_rational` inverts it.
std::string to_text(const Rational& value);

Rational ratio(long numerator, long denominator);
Rational power(const Rational& base, long exponent);
/// Bits in the numerator and the denominator together.
std::size_t bit_size(const Rational& value);
double nearest_double(const Rational& value);
/// `value` rounded to that many significant decimal digits.
Rational round_to_digits(double value, int digits);
/// The fraction with the least denominator in [low, high].
Rational simplest_between(const Rational& low, const Rational& high);
/// The shortest decimal that reads back as `value`.
Rational shortest_decimal(double value);

}  // namespace hlcp::detail
