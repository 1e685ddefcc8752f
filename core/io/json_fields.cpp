#include "core/io/json_fields.hpp"

#include <fmt/core.h>

#include "hlcp/error.hpp"

namespace hlcp::detail {

void Fields::fail(const char* key, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}: {}", place_, key, cause));
}

const Json& Fields::get(const char* key, Json::value_t type) const {
  if (!has(key) || object_[key].type() != type) fail(key, "it is missing, or of the wrong type");
  return object_[key];
}

std::size_t Fields::index(const char* key, std::size_t limit) const {
  const Rational value = number(key);
  if (value < 0 || value >= limit || value.get_den() != 1)
    fail(key, fmt::format("expected a whole number below {}", limit));
  return value.get_num().get_ui();
}

std::vector<Rational> Fields::numbers(const char* key) const {
  std::vector<Rational> all;
  for (const Json& value : get(key, Json::value_t::array)) all.push_back(parse(value, key));
  return all;
}

std::pair<Rational, Rational> Fields::range(const char* key) const {
  const std::vector<Rational> ends = numbers(key);
  if (ends.size() != 2) fail(key, "expected [low, high]");
  return {ends[0], ends[1]};
}

Rational Fields::parse(const Json& value, const char* key) const {
  try {
    return parse_rational(value.is_string() ? value.get<std::string>() : dump(value));
  } catch (const InputError& error) {
    fail(key, error.what());
  }
}

}  // namespace hlcp::detail
