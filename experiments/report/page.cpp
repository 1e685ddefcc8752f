#include "experiments/report/page.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/io/atomic_file.hpp"
#include "core/io/file_names.hpp"
#include "experiments/report/escape.hpp"
#include "experiments/report/typeset.hpp"
#include "experiments/suites/suite.hpp"

namespace hlcp::detail {
namespace {

/// A longer table breaks across pages.
constexpr std::size_t max_tabular_rows = 40;

std::string to_latex(const TextTable& table) {
  const char* const environment = table.rows.size() > max_tabular_rows ? "longtable" : "tabular";
  std::string layout;
  std::vector<std::string> cells;
  for (const auto& [heading, kind] : table.columns) {
    layout += kind == Column::Kind::number ? "r" : (heading == "statement" ? R"(p{0.5\linewidth})" : "l");
    cells.push_back(escape_latex(heading));
  }
  std::string text = fmt::format(
      "% Needs \\usepackage{{booktabs{}}}.\n\\begin{{{}}}{{{}}}\n\\toprule\n{} \\\\\n\\midrule\n",
      table.rows.size() > max_tabular_rows ? ",longtable" : "", environment, layout, fmt::join(cells, " & "));
  for (const auto& row : table.rows) {
    for (std::size_t j = 0; j < cells.size(); ++j) {
      cells[j] = table.columns[j].kind == Column::Kind::formula && !row.at(j).empty()
                     ? '$' + typeset(row[j]).latex + '$'
                     : escape_latex(row.at(j));
    }
    text += fmt::format("{} \\\\\n", fmt::join(cells, " & "));
  }
  return text + fmt::format("\\bottomrule\n\\end{{{}}}\n", environment);
}

}  // namespace

std::string Page::unique_name(const std::string& name) {
  std::string unique = safe_file_name(name);
  for (int copy = 2; !names_.insert(lowercase(unique)).second; ++copy)
    unique = fmt::format("{}-{}", safe_file_name(name), copy);
  return unique;
}

void Page::section(std::string_view title) {
  ++sections_;
  contents_ += fmt::format("<a href=\"#section-{}\">{}</a>\n", sections_, escape_html(title));
  body_ += std::exchange(closing_, folds_ ? "</div></details>\n" : "");
  body_ += folds_
               ? fmt::format(
                     "<details class=\"section\"><summary><h2>{1}</h2></summary><div id=\"section-{0}\">\n",
                     sections_, escape_html(title))
               : fmt::format("<h2 id=\"section-{}\">{}</h2>\n", sections_, escape_html(title));
}

void Page::subsection(std::string_view title) { body_ += fmt::format("<h3>{}</h3>\n", escape_html(title)); }

void Page::paragraph(std::string_view text, std::string_view css_class) {
  if (!text.empty()) body_ += fmt::format("<p class=\"{}\">{}</p>\n", css_class, escape_html(text));
}

void Page::export_table(const TextTable& table) {
  write_file(folder_ / "tables" / (unique_name(table.name) + ".tex"), to_latex(table));
}

void Page::table(const TextTable& table) {
  if (table.rows.empty()) return;
  export_table(table);
  const auto align = [](const Column& column) {
    return column.kind == Column::Kind::number ? " class=\"number\"" : "";
  };
  body_ += "<div class=\"scroll\"><table>\n<tr>";
  for (const Column& column : table.columns)
    body_ += fmt::format("<th{}>{}</th>", align(column), escape_html(column.heading));
  for (const auto& row : table.rows) {
    body_ += "</tr>\n<tr>";
    for (std::size_t j = 0; j < table.columns.size(); ++j) {
      body_ += fmt::format(
          "<td{}>{}</td>", align(table.columns[j]),
          table.columns[j].kind == Column::Kind::formula ? typeset(row.at(j)).html : escape_html(row.at(j)));
    }
  }
  body_ += "</tr>\n</table></div>\n";
}

void Page::figures(const std::vector<Figure>& figures) {
  if (figures.empty()) return;
  body_ += fmt::format("<div class=\"figures{}\">\n", figures.front().small ? " small" : "");
  for (const Figure& figure : figures) body_ += drawn(figure);
  body_ += "</div>\n";
}

std::string Page::drawn(const Figure& figure) {
  if (std::ranges::all_of(figure.series, [](const Series& series) { return series.points.empty(); }))
    return "";
  const std::string name = unique_name(figure.name);
  write_file(folder_ / "figures" / (name + ".csv"), to_csv(figure));
  return fmt::format("<figure>{}<figcaption>{} <code>figures/{}</code></figcaption></figure>\n",
                     picture(name, to_svg(figure)), escape_html(figure.caption), name);
}

void Page::diagram(const std::string& name, const std::string& source,
                   const std::optional<std::string>& svg) {
  const std::string unique = unique_name(name);
  write_file(folder_ / "figures" / (unique + ".dot"), source);
  body_ += fmt::format("<div class=\"diagram scroll\">{}</div>\n", picture(unique, svg));
}

std::string Page::picture(const std::string& name, const std::optional<std::string>& svg) {
  if (svg) write_file(folder_ / "figures" / (name + ".svg"), *svg);
  undrawn_ += svg ? 0 : 1;
  return svg.value_or("<p>This figure could not be drawn.</p>");
}

std::size_t Page::write(std::string_view title, const std::vector<std::string>& conclusion) {
  std::string opening;
  for (const std::string& sentence : conclusion) opening += fmt::format("<p>{}</p>\n", escape_html(sentence));
  write_file(
      folder_ / "report.html",
      fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>
{1}</style>
</head>
<body>
<h1>{0}</h1>
{5}<section class="conclusion">
<h2>Conclusion</h2>
{2}</section>
<nav>
{3}</nav>
{4}</body>
</html>
)",
                  escape_html(title), find_resource(experiment_resources(), "report.css").value().contents,
                  opening, contents_, body_ + closing_, lead_));
  return undrawn_;
}

}  // namespace hlcp::detail
