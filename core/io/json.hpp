#pragma once

#include <nlohmann/json.hpp>

#include "core/io/text.hpp"

namespace hlcp::detail {

using Json = nlohmann::ordered_json;

/// The version of the JSON documents that we write.
inline constexpr int format_version = 1;

/// Parses a JSON object, keeping each number as the string that was typed. Throws InputError, also for
/// a document of a later format.
Json parse_exact_json(const Text& text);

template <std::convertible_to<Json> T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

/// A list of decimal or fraction strings.
Json exact_json(const std::vector<Rational>& values);

/// An object that names its format version.
Json new_document();
/// On one line, or indented. Bytes that are not UTF-8 are replaced.
std::string dump(const Json& value, int indent = -1);

}  // namespace hlcp::detail
