#pragma once

#include "core/expr/parser.hpp"

namespace hlcp::detail {

/// What the names of a place mean, as far as the reading of a pasted formula depends on that.
class PastedNames {
 public:
  /// The names must outlive this.
  explicit PastedNames(const Names& names) : names_(names) {}

  [[nodiscard]] bool is_value(std::string_view name) const;
  [[nodiscard]] bool is_function(std::string_view name) const;
  [[nodiscard]] bool is_known(std::string_view name) const { return is_value(name) || is_function(name); }
  /// Of a plain formula. False if it cannot be read.
  [[nodiscard]] bool is_vector(const std::string& formula) const;
  /// Whether a function of one argument depends on the variable through that argument alone.
  [[nodiscard]] bool is_free_of(const std::string& function, const std::string& variable) const;

 private:
  [[nodiscard]] const Definition* definition(std::string_view name) const;

  const Names& names_;
};

}  // namespace hlcp::detail
