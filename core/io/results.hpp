#pragma once

// How computed values are written.

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "hlcp/real.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {

/// An interval becomes two numbers that enclose it whether they are read as decimals or as doubles.
/// A value that is not defined becomes null.
nlohmann::ordered_json json_of(const Real& value);
nlohmann::ordered_json json_of(const std::vector<Real>& values);
/// About six digits, for people.
std::string brief(const Real& value);

std::string_view name_of(Arithmetic arithmetic);
std::string_view name_of(RunStatus status);
/// In the order of `Arithmetic`.
const std::vector<std::string>& arithmetic_names();
/// The name must be one of those.
Arithmetic arithmetic_named(const std::string& name);

}  // namespace hlcp::detail
