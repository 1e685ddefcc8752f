#pragma once

#include "core/io/json.hpp"

namespace hlcp::detail {

/// Reads the fields of an object from `parse_exact_json`. Each accessor throws an InputError that names the
/// place and the key.
class Fields {
 public:
  /// The object must outlive this.
  Fields(const Json& object, std::string place) : object_(object), place_(std::move(place)) {}

  [[noreturn]] void fail(const char* key, std::string_view cause) const;

  [[nodiscard]] bool has(const char* key) const { return object_.contains(key); }
  [[nodiscard]] const Json& get(const char* key, Json::value_t type) const;
  [[nodiscard]] std::string text(const char* key) const { return get(key, Json::value_t::string); }
  [[nodiscard]] bool flag(const char* key) const { return get(key, Json::value_t::boolean); }
  [[nodiscard]] Rational number(const char* key) const { return parse(get(key, Json::value_t::string), key); }
  /// A whole number below `limit`.
  [[nodiscard]] std::size_t index(const char* key, std::size_t limit) const;
  [[nodiscard]] std::vector<Rational> numbers(const char* key) const;
  [[nodiscard]] std::pair<Rational, Rational> range(const char* key) const;

 private:
  [[nodiscard]] Rational parse(const Json& value, const char* key) const;

  const Json& object_;
  std::string place_;
};

}  // namespace hlcp::detail
