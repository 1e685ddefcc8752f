#pragma once

#include <filesystem>
#include <set>

#include "experiments/report/figure.hpp"

namespace hlcp::detail {

struct Column {
  enum class Kind { text, number, formula };

  std::string heading;
  Kind kind = Kind::text;
};

/// Its cells are plain text, or formulas of the claim language.
struct TextTable {
  /// For its file.
  std::string name;
  std::vector<Column> columns{};
  std::vector<std::vector<std::string>> rows{};
};

/// Builds report.html. Each figure and table also goes to files of its own, under figures/ and tables/.
/// Text is escaped here, except in `raw`.
class Page {
 public:
  explicit Page(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// It stands before the conclusion.
  void lead(std::string html) { lead_ = std::move(html); }
  void section(std::string_view title);
  /// Whether those that follow show only their titles until they are opened.
  void fold_sections(bool folds) { folds_ = folds; }
  void subsection(std::string_view title);
  void paragraph(std::string_view text, std::string_view css_class = "");
  void raw(std::string_view html) { body_ += html; }
  void table(const TextTable& table);
  /// Writes only the LaTeX.
  void export_table(const TextTable& table);
  void figures(const std::vector<Figure>& figures);
  /// Writes the files of a figure, and returns its HTML.
  std::string drawn(const Figure& figure);
  /// A drawing by Graphviz, with its source.
  void diagram(const std::string& name, const std::string& source, const std::optional<std::string>& svg);

  /// Returns how many figures could not be drawn.
  std::size_t write(std::string_view title, const std::vector<std::string>& conclusion);

 private:
  std::string unique_name(const std::string& name);
  std::string picture(const std::string& name, const std::optional<std::string>& svg);

  std::filesystem::path folder_;
  std::string lead_, body_, contents_;
  /// What ends the section at hand.
  std::string closing_;
  bool folds_ = false;
  std::set<std::string> names_;
  std::size_t sections_ = 0;
  std::size_t undrawn_ = 0;
};

}  // namespace hlcp::detail
