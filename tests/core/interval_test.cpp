#include <cfenv>
#include <map>
#include <random>
#include <regex>

#include "core/arith/double_double.hpp"
#include "core/arith/entrywise.hpp"
#include "core/arith/quad.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// Doubles of every size, subnormal and nearly infinite ones among them.
double any_double(std::mt19937_64& random) {
  const int exponent =
      random() % 3 == 0 ? static_cast<int>(random() % 2100) - 1130 : static_cast<int>(random() % 8) - 56;
  const double value =
      std::ldexp(static_cast<double>((random() >> 11U) >> (random() % 4 == 0 ? 45U : 0U)), exponent);
  return random() % 2 == 0 ? value : -value;
}

bool tight(const Interval& a) { return a.upper() <= next_up(a.lower()); }

template <Enclosure I>
std::optional<Interval> apply_named(const std::string& name, const std::vector<Interval>& arguments) {
  const I a(arguments.front());
  const I b(arguments.back());
  const std::map<std::string, std::function<I()>> operations{
      {"add", [&] { return a + b; }},     {"sub", [&] { return a - b; }},
      {"mul", [&] { return a * b; }},     {"div", [&] { return a / b; }},
      {"neg", [&] { return -a; }},        {"recip", [&] { return I(1.0) / a; }},
      {"sqr", [&] { return sqr(a); }},    {"sqrt", [&] { return sqrt(a); }},
      {"exp", [&] { return exp(a); }},    {"log", [&] { return log(a); }},
      {"abs", [&] { return abs(a); }},    {"ceil", [&] { return ceil(a); }},
      {"min", [&] { return min(a, b); }}, {"max", [&] { return max(a, b); }},
      {"pow", [&] { return pow(a, b); }}, {"pown", [&] { return pow(a, b); }}};
  return operations.contains(name) ? std::optional(enclosure(operations.at(name)())) : std::nullopt;
}

/// By their names in the IEEE 1788 tests.
const auto& vector_operations() {
  using enum Operation;
  using Apply = bool (*)(std::span<const Interval>, std::span<const Interval>, std::span<Interval>);
  static const std::map<std::string, Apply> all{
      {"add", apply_entrywise<add, Interval>},      {"sub", apply_entrywise<subtract, Interval>},
      {"mul", apply_entrywise<multiply, Interval>}, {"div", apply_entrywise<divide, Interval>},
      {"min", apply_entrywise<min, Interval>},      {"max", apply_entrywise<max, Interval>},
      {"neg", apply_entrywise<negate, Interval>},   {"abs", apply_entrywise<abs, Interval>},
      {"sqr", apply_entrywise<sqr, Interval>},      {"sqrt", apply_entrywise<sqrt, Interval>}};
  return all;
}

bool same(const Interval& a, const Interval& b) {
  return a.valid() ? a.lower() == b.lower() && a.upper() == b.upper() : !b.valid();
}

/// Whether an operation on vectors gives the ends of the scalar one, with these arguments at one place among
/// plain ones, and with either as a constant.
bool agrees_in_vectors(const std::string& name, const Interval& a, const Interval& b, std::size_t place) {
  const auto apply = vector_operations().at(name);
  const Interval expected = apply_named<Interval>(name, {a, b}).value_or(Interval());
  const Interval filler(0.1, 0.7);
  Intervals first(9, filler);
  Intervals second = first;
  first.at(place) = a;
  second.at(place) = b;
  Intervals result(first.size());
  bool agrees = apply(first, second, result) == expected.valid() && same(result[place], expected) &&
                same(result[(place + 1) % 9], apply_named<Interval>(name, {filler}).value_or(Interval()));
  apply({&a, 1}, second, result);
  agrees = agrees && same(result[place], expected);
  apply(first, {&b, 1}, first);
  return agrees && same(first[place], expected);
}

Interval any_interval(std::mt19937_64& random) {
  constexpr std::array special{
      0.0,         -0.0, 1.0, -1.0, infinity, -infinity, DBL_MAX, DBL_MIN, underflow_guard, overflow_guard,
      not_a_number};
  const auto end = [&] {
    return random() % 8 == 0 ? special.at(random() % special.size()) : any_double(random);
  };
  const double one = end();
  const double other = random() % 4 == 0 ? one : end();
  return {std::min(one, other), std::max(one, other)};
}

bool in_domain(const std::string& name, const Interval& a, const Interval& b) {
  const auto holds_zero = [](const Interval& c) { return c.lower() <= 0 && c.upper() >= 0; };
  if (name == "div" || name == "recip") return !holds_zero(b);
  if (name == "sqrt") return a.lower() >= 0;
  if (name == "log") return a.lower() > 0;
  if (name == "pow") return a.lower() > 0 || (a.lower() == 0 && b.lower() > 0);
  return name != "pown" || b.lower() >= 0 || !holds_zero(a);
}

/// "[1.0,2.0]" or "3"; invalid for "[empty]" and "[entire]".
Interval read_interval(const std::string& text) {
  if (text.find("[e") != std::string::npos) return not_a_number;
  const char* const first = text.c_str() + (text.front() == '[' ? 1 : 0);
  const std::size_t comma = text.find(',');
  return {std::strtod(first, nullptr),
          std::strtod(comma == std::string::npos ? first : text.c_str() + comma + 1, nullptr)};
}

}  // namespace

TEST_CASE("interval operations enclose the exact result within one step", "[interval]") {
  std::mt19937_64 random(1);
  std::size_t wrong = 0;
  std::size_t loose = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    const double a = any_double(random);
    const double b = any_double(random);
    const auto check = [&](const Interval& result, const Rational& exact) {
      wrong += contains(result, exact) ? 0 : 1;
      loose +=
          in_safe_range(a) && in_safe_range(b) && in_safe_range(result.lower()) && !tight(result) ? 1 : 0;
    };
    check(Interval(a) + b, Rational(a) + b);
    check(Interval(a) - b, Rational(a) - b);
    check(Interval(a) * b, Rational(a) * b);
    check(sqr(Interval(a)), Rational(a) * a);
    if (b != 0) check(Interval(a) / b, Rational(a) / b);
    const Interval root = sqrt(Interval(std::abs(a)));
    wrong += Rational(root.lower()) * root.lower() <= std::abs(a) &&
                     Rational(root.upper()) * root.upper() >= std::abs(a)
                 ? 0
                 : 1;
  }
  CHECK(wrong == 0);
  CHECK(loose == 0);
}

TEST_CASE("operations on vectors give the ends that Boost's do", "[interval]") {
  std::mt19937_64 random(2);
  for (const auto& operation : vector_operations()) {
    std::size_t different = 0;
    for (std::size_t trial = 0; trial < 3000; ++trial) {
      const Interval a = any_interval(random);
      different += agrees_in_vectors(operation.first, a, any_interval(random), trial % 9) ? 0 : 1;
    }
    INFO(operation.first);
    CHECK(different == 0);
  }
  Intervals plain(8, Interval(0.1, 0.3));
  CHECK(apply_while_plain(Operation::divide, plain, plain, plain, 0) == (has_vector_instructions() ? 8 : 0));
}

TEST_CASE("sums and extremes of vectors hold the exact ones, at every length", "[interval]") {
  Intervals values;
  Rational squares = 0;
  for (long n = 1; n <= 40; ++n) {
    const Rational value = ratio(n % 2 == 0 ? n : -n, 7);
    values.emplace_back(value);
    squares += value * value;
    const Interval product = dot(values, values);
    CHECK(contains(product, squares));
    CHECK(product.upper() - product.lower() < 4e-15 * product.upper());
    CHECK(contains(sqr(norm(values)), squares));
    CHECK(contains(largest(abs(values)), ratio(n, 7)));
    Intervals spoiled = values;
    spoiled[static_cast<std::size_t>(n / 3)] = not_a_number;
    CHECK_FALSE((defined(norm(spoiled)) || defined(largest(spoiled))));
  }
}

TEMPLATE_TEST_CASE("an argument that leaves the domain makes the result invalid for good", "[interval]",
                   Interval, WideInterval) {
  const TestType across(Interval(-1, 1));
  const TestType bad = sqrt(across);
  for (const TestType& result :
       {bad, TestType(1.0) / across, log(abs(across)), pow(across, TestType(0.5)),
        pow(across, TestType(-2.0)), bad * TestType(0.0), pow(bad, TestType(0.0)), min(bad, across),
        max(across, bad), abs(bad), exp(bad), ceil(bad), sqr(bad), -bad}) {
    CHECK_FALSE(defined(result));
    CHECK(less(result, TestType(9.0)) == Truth::maybe);
    CHECK(less_equal(TestType(9.0), result) == Truth::maybe);
  }
}

TEST_CASE("interval operations contain the IEEE 1788 test vectors", "[interval]") {
  const auto path = outside_data("ieee1788/libieeep1788_elem.itl");
  if (!path) return;
  const std::regex pattern(R"(\s*(\w+) (\[[^\]]*\]) ?(\[[^\]]*\]|-?\d+)? += (\[[^\]]*\]);\s*)");
  const Text text = read_text(*path);
  std::size_t checked = 0;
  for (const Line& line : lines_of(text)) {
    const std::string entry(line.text);
    std::smatch match;
    if (!std::regex_match(entry, match, pattern)) continue;
    std::vector<Interval> arguments{read_interval(match[2])};
    if (match[3].matched) arguments.push_back(read_interval(match[3]));
    if (vector_operations().contains(match[1])) {
      INFO(entry);
      CHECK(agrees_in_vectors(match[1], arguments.front(), arguments.back(), line.number % 8));
    }
    if (!std::isfinite(magnitude(arguments.front())) || !std::isfinite(magnitude(arguments.back()))) continue;
    if (!in_domain(match[1], arguments.front(), arguments.back())) continue;
    const Interval expected =
        match[4] == "[entire]" ? Interval(-infinity, infinity) : read_interval(match[4]);
    for (const auto& ours :
         {apply_named<Interval>(match[1], arguments), apply_named<WideInterval>(match[1], arguments)}) {
      if (!ours) continue;
      INFO(entry << " gave " << ours->lower() << ", " << ours->upper());
      CHECK((ours->lower() <= expected.lower() && expected.upper() <= ours->upper()));
      ++checked;
    }
  }
  CHECK(checked == 2 * 449UL);  // the bounded vectors inside the domains, in both kinds of interval
}

TEST_CASE("the start-up test finds a changed rounding mode", "[interval]") {
  CHECK_NOTHROW(require_sound_arithmetic());
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    CHECK_THROWS_WITH(require_sound_arithmetic(), mentions("rounding mode"));
    std::fesetround(FE_TONEAREST);
  }
}

TEST_CASE("decimals are read exactly and convert outward", "[interval]") {
  CHECK(parse_rational("025") == 25);
  CHECK(parse_rational("-1.5D-3") == ratio(-3, 2000));
  CHECK(parse_rational("\u22122/3") == ratio(-2, 3));
  for (const char* text : {"", ".", "1e", "1.2.3", "0x10", "1/0", "nan", "-Inf", "1e999999999"})
    CHECK_THROWS(parse_rational(text));
  for (const char* text : {"0.1", "-12.0625", "1/3", "1e-400", "123456789012345678901234567890.7"}) {
    const Rational value = parse_rational(text);
    CHECK(parse_rational(to_text(value)) == value);
    CHECK(contains(Interval(value), value));
    CHECK(tight(Interval(value)));
    CHECK(abs(to_rational(widen(convert<Quad>(value)).lower()) - value) <= abs(value) * 0x1p-113);
    const DoubleDouble split = to_double_double(value);
    CHECK(abs(value - split.high - split.low) <= abs(value) * 0x1p-104 + 0x1p-1072);
  }
}

TEST_CASE("exact numbers settle equalities and do not invent them", "[interval]") {
  const Exact tenth(ratio(1, 10));
  CHECK(less_equal(tenth * 10.0, Exact(1.0)) == Truth::yes);
  CHECK(sqrt(sqr(tenth)).rational() == ratio(1, 10));
  CHECK(pow(Exact(ratio(8, 27)), Exact(ratio(-2, 3))).rational() == ratio(9, 4));
  CHECK(less_equal(sqr(sqrt(Exact(2.0))), Exact(2.0)) == Truth::maybe);
  CHECK_FALSE(defined(Exact(0.0) * (tenth / Exact(0.0))));
}

TEST_CASE("a root holds the exact one, and is exact where it can be", "[interval]") {
  std::mt19937_64 random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const double value = std::abs(any_double(random));
    const long degree = 1 + static_cast<long>(random() % 100);
    if (!std::isfinite(value)) continue;
    const Interval range = root(value, degree);
    CHECK(
        (power(Rational(range.lower()), degree) <= value && value <= power(Rational(range.upper()), degree)));
    CHECK(range.upper() - range.lower() <= 1e-12 * range.upper());
  }
  CHECK((root({0, 16}, 4).lower() == 0 && root({0, 16}, 4).upper() == 2));
  CHECK_FALSE(root({-1, 1}, 3).valid());
}

}  // namespace hlcp::test
