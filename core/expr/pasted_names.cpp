#include "core/expr/pasted_names.hpp"

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

std::optional<Expr> parsed_quietly(const std::string& formula, Names names) try {
  names.ambiguities = nullptr;
  names.pasted = nullptr;
  return parse_expression({formula}, names);
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace

const Definition* PastedNames::definition(std::string_view name) const {
  const Definitions* all = names_.definitions;
  return all != nullptr && all->contains(name) ? &all->find(name)->second : nullptr;
}

bool PastedNames::is_value(std::string_view name) const {
  return names_.variables.contains(name) ||
         (definition(name) != nullptr && definition(name)->parameters.empty());
}

bool PastedNames::is_function(std::string_view name) const {
  if (definition(name) != nullptr) return !definition(name)->parameters.empty();
  return is_builtin_function(name) || (is_trigonometric(name) && !is_value(name));
}

bool PastedNames::is_vector(const std::string& formula) const {
  return parsed_quietly(formula, names_).value_or(0).is_vector();
}

bool PastedNames::is_free_of(const std::string& function, const std::string& variable) const {
  const Definition* own = definition(function);
  if (own == nullptr || own->parameters == std::vector{variable}) return true;
  const auto value = parsed_quietly(function + "(1)", names_);
  return value && !variables_of({*value}).contains(variable);
}

}  // namespace hlcp::detail
