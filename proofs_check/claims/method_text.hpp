#pragma once

// A method as the table [method] of a claims file, as JSON with the same keys, and in words.

#include <nlohmann/json_fwd.hpp>

#include "core/expr/parser.hpp"
#include "core/io/toml.hpp"
#include "core/method/algorithm.hpp"

namespace hlcp::detail {

/// Those variables, with the definitions and the notation of a file, and its record of pasted formulas.
Names in_file(Names variables, const Names& file);

/// A formula or a condition as one that needs nothing of its file: plain, and with the definitions that it
/// uses written out. Throws InputError.
Source self_contained(const Source& source, const Names& names, bool is_condition = false);

/// Its formulas are kept self-contained. Throws InputError.
Algorithm read_method_table(const TomlFile& toml, const toml::table& table, const Names& file);

nlohmann::ordered_json json_of(const Method& method);

/// Whether it is one full step in the direction of a phi, with mu times 1 - theta and delta = norm(p)/2, from
/// a feasible start.
bool is_full_step(const Algorithm& algorithm);

/// Its stages and its proximity, as a phrase.
std::string describe_steps(const Algorithm& algorithm);

}  // namespace hlcp::detail
