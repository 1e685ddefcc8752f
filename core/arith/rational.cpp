#include "core/arith/rational.hpp"

#include <fmt/core.h>
#include <mpfr.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// Consumes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  constexpr std::string_view unicode_minus = "\u2212";
  if (text.starts_with(unicode_minus)) {
    text.remove_prefix(unicode_minus.size());
    return true;
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

void reject_non_finite(std::string_view magnitude, std::string_view whole) {
  if (magnitude.size() > std::string_view("infinity").size()) return;
  std::string word(magnitude);
  for (char& c : word) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (word == "nan" || word == "inf" || word == "infinity") {
    throw InputError(fmt::format("'{}' is not a finite number", whole));
  }
}

void set_digits(mpz_class& target, std::string_view whole, std::string_view fraction) {
  if (whole.size() + fraction.size() > std::numeric_limits<unsigned long>::digits10) {
    target.set_str(std::string(whole).append(fraction), 10);
    return;
  }
  unsigned long value = 0;
  for (const std::string_view part : {whole, fraction}) {
    for (const char c : part) value = 10 * value + static_cast<unsigned long>(c - '0');
  }
  target = value;
}

std::optional<Rational> parse_decimal(const std::string_view original) {
  std::string_view text = original;
  const bool negative = take_sign(text);
  const std::string_view whole = take_digits(text);
  std::string_view fraction;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    fraction = take_digits(text);
  }
  if (whole.empty() && fraction.empty()) {
    reject_non_finite(text, original);
    return std::nullopt;
  }
  long exponent = 0;
  if (!text.empty()) {
    if (std::string_view("eEdD").find(text.front()) == std::string_view::npos) return std::nullopt;
    text.remove_prefix(1);
    const bool down = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty() || !text.empty()) return std::nullopt;
    for (const char c : digits) {
      exponent = 10 * exponent + (c - '0');
      if (exponent > max_decimal_exponent) {
        throw InputError(
            fmt::format("the exponent of '{:.40}' is past the limit of {}", original, max_decimal_exponent));
      }
    }
    if (down) exponent = -exponent;
  }
  exponent -= static_cast<long>(fraction.size());
  std::optional<Rational> value(std::in_place);
  set_digits(value->get_num(), whole, fraction);
  mpz_ui_pow_ui(value->get_den_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
  if (exponent > 0) {
    value->get_num() *= value->get_den();
    value->get_den() = 1;
  }
  value->canonicalize();
  if (negative) *value = -*value;
  return value;
}

}  // namespace

std::optional<Rational> try_parse_rational(std::string_view text) {
  if (text.size() > max_number_length) {
    throw InputError(fmt::format("a number is longer than the limit of {} characters", max_number_length));
  }
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return parse_decimal(text);
  const auto numerator = parse_decimal(text.substr(0, slash));
  const auto denominator = parse_decimal(text.substr(slash + 1));
  if (!numerator || !denominator) return std::nullopt;
  if (*denominator == 0) throw InputError(fmt::format("'{:.40}' divides by zero", text));
  return Rational(*numerator / *denominator);
}

std::optional<Rational> try_parse_hexadecimal(std::string_view text) {
  const bool negative = take_sign(text);
  if ((!text.starts_with("0x") && !text.starts_with("0X")) || text.size() > max_number_length)
    return std::nullopt;
  const std::size_t mark = std::min(text.find_first_of("pP"), text.size());
  std::string digits(text.substr(2, mark - 2));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  std::string_view rest = mark < text.size() ? text.substr(mark + 1) : "0";
  const bool down = take_sign(rest);
  const std::string_view exponent = take_digits(rest);
  if (digits.empty() || digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos ||
      exponent.empty() || exponent.size() > 4 || !rest.empty()) {
    return std::nullopt;
  }
  const long shift =
      (down ? -1 : 1) * std::stol(std::string(exponent)) - 4 * static_cast<long>(digits.size() - point);
  return Rational((negative ? -1 : 1) * mpz_class(digits, 16) * power(2, shift));
}

std::string to_text(const Rational& value) {
  mpz_class rest = value.get_den();
  const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
  const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  const std::size_t places = std::max(twos, fives);
  if (rest != 1 || places == 0) return value.get_str();
  const Rational scaled = abs(value) * power(10, static_cast<long>(places));
  std::string digits = scaled.get_str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  return value < 0 ? "-" + digits : digits;
}

Rational ratio(long numerator, long denominator) { return Rational(numerator) / denominator; }

Rational power(const Rational& base, long exponent) {
  Rational result;
  const auto magnitude = static_cast<unsigned long>(std::labs(exponent));
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), magnitude);
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), magnitude);
  if (exponent < 0) result = 1 / result;
  return result;
}

std::size_t bit_size(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

double nearest_double(const Rational& value) {
  constexpr std::size_t bits = std::numeric_limits<double>::digits;
  if (mpz_sizeinbase(value.get_num_mpz_t(), 2) <= bits && mpz_sizeinbase(value.get_den_mpz_t(), 2) <= bits) {
    return value.get_num().get_d() / value.get_den().get_d();
  }
  MPFR_DECL_INIT(rounded, bits);
  mpfr_set_q(rounded, value.get_mpq_t(), MPFR_RNDN);
  return mpfr_get_d(rounded, MPFR_RNDN);
}

Rational round_to_digits(double value, int digits) {
  return parse_rational(fmt::format("{:.{}e}", value, digits - 1));
}

Rational simplest_between(const Rational& low, const Rational& high) {
  if (high < 0) return -simplest_between(-high, -low);
  if (low <= 0) return 0;
  if (low.get_den() == 1) return low;
  const Rational whole(mpz_class(low.get_num() / low.get_den()));
  if (whole + 1 <= high) return whole + 1;
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

Rational shortest_decimal(double value) { return parse_rational(fmt::format("{}", value)); }

}  // namespace hlcp::detail

namespace hlcp {

Rational parse_rational(std::string_view text) {
  if (auto value = detail::try_parse_rational(text)) return std::move(*value);
  throw InputError(fmt::format("'{:.40}' is not a number", text));
}

}  // namespace hlcp
