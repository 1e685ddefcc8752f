#pragma once

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hlcp::detail {

struct Series {
  enum class Style { line, dashed, points, joined_points, crosses };

  std::string label;
  Style style = Style::joined_points;
  std::vector<std::array<double, 2>> points{};
};

struct Axis {
  std::string label;
  bool logarithmic = false;
};

struct Figure {
  /// For its files.
  std::string name;
  std::string caption;
  Axis x, y;
  std::vector<Series> series{};
  /// Whether it is one of many that are shown side by side.
  bool small = false;

  /// The series with that label, which is added if it is new.
  Series& operator()(const std::string& label, Series::Style style = Series::Style::joined_points);
};

/// Drawn by gnuplot. Empty if that is not installed, or if there is nothing to draw.
std::optional<std::string> to_svg(const Figure& figure);
std::string to_csv(const Figure& figure);

nlohmann::ordered_json json_of(const Figure& figure);
Figure figure_from(const nlohmann::ordered_json& json);

}  // namespace hlcp::detail
