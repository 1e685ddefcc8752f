#pragma once

#include <toml++/toml.h>

#include <optional>

#include "core/expr/lexer.hpp"
#include "core/io/text.hpp"

namespace hlcp::detail {

/// A parsed TOML file. Every accessor throws an InputError that names the line and the column.
class TomlFile {
 public:
  explicit TomlFile(Text text);

  [[nodiscard]] const toml::table& root() const { return root_; }
  [[nodiscard]] const std::string& name() const { return text_.name; }

  [[noreturn]] void fail(const toml::source_region& where, std::string_view cause) const;
  void allow_keys(const toml::table& table, const std::vector<std::string>& known) const;
  [[nodiscard]] const toml::node& require(const toml::table& table, std::string_view key) const;
  [[nodiscard]] const toml::table& table(const toml::node& node) const;
  /// A string, or a number as it was typed.
  [[nodiscard]] Source source(const toml::node& node) const;
  [[nodiscard]] std::string text(const toml::table& table, std::string_view key,
                                 const std::string& otherwise = "") const;
  /// The members of a list, or the one value that stands for it; none if the key is missing.
  static std::vector<const toml::node*> list(const toml::table& table, std::string_view key);
  /// The entries of a table in the order in which they were written.
  static std::vector<std::pair<const toml::key*, const toml::node*>> in_order(const toml::table& table);
  [[nodiscard]] std::vector<std::string> texts(const toml::table& table, std::string_view key) const;
  /// The position in `choices` of a string.
  [[nodiscard]] std::size_t choice(const toml::node& node, std::string_view what,
                                   const std::vector<std::string>& choices) const;
  [[nodiscard]] std::size_t count(const toml::node& node, std::string_view what, std::size_t least = 0) const;

 private:
  /// The file from that place to its end.
  [[nodiscard]] std::string_view from(toml::source_position position) const;

  Text text_;
  std::vector<std::size_t> line_starts_{0};
  toml::table root_;
};

}  // namespace hlcp::detail
