#include "experiments/report/figure.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/io/json.hpp"
#include "experiments/report/drawing.hpp"
#include "experiments/report/escape.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_series = 12;
constexpr std::size_t max_label = 60;
/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"};
constexpr std::array steps{1.0, 2.0, 5.0, 10.0, 20.0};
constexpr std::array marks{7, 5, 9, 13, 11, 6, 4};

/// gnuplot's strings can run commands, so no label reaches it. A stand-in of the same length takes its
/// room, and is exchanged for it in the picture.
class Labels {
 public:
  std::string operator()(std::string label) {
    label = shortened(label, max_label);
    const std::size_t length = character_count(label);
    return labels_
        .emplace_back(fmt::format("{:x<{}}", fmt::format("Q{}q", labels_.size()), length), std::move(label))
        .first;
  }

  [[nodiscard]] std::string restore(std::string svg) const {
    for (const auto& [stand_in, label] : labels_) {
      const std::string marked = '>' + stand_in + '<';
      const std::string text = '>' + escape_html(label) + '<';
      for (std::size_t at = 0; (at = svg.find(marked, at)) != std::string::npos; at += text.size())
        svg.replace(at, marked.size(), text);
    }
    return svg;
  }

 private:
  std::vector<std::pair<std::string, std::string>> labels_;
};

std::string style_of(Series::Style style, std::size_t index) {
  const std::string look = fmt::format("lc rgb '{}' lw 1.8", colours.at(index % colours.size()));
  const std::string mark =
      fmt::format("pt {} ps 0.6", marks.at((index + index / marks.size()) % marks.size()));
  switch (style) {
    case Series::Style::line:
      return "lines " + look;
    case Series::Style::dashed:
      return "lines dt 2 " + look;
    case Series::Style::points:
      return fmt::format("points {} {}", mark, look);
    case Series::Style::crosses:
      return "points pt 2 ps 1.1 " + look;
    default:
      return fmt::format("linespoints {} {}", mark, look);
  }
}

/// A logarithmic axis is a linear one in the exponent, with labels of ours: over many decades gnuplot's
/// own takes minutes to place its minor ticks. It covers whole decades, so that it always has labels.
std::string axis_commands(char name, const Axis& axis, double least, double most, Labels& labels) {
  const std::string label = fmt::format("set {}label '{}'\n", name, labels(axis.label));
  if (!axis.logarithmic) {
    const double span = most - least > 1e-6 * std::abs(most) ? most - least : 1 + std::abs(most);
    const double decade = std::pow(10.0, std::floor(std::log10(span / 5)));
    const double step = *std::ranges::find_if(steps, [&](double factor) {
      return span <= 5 * factor * decade * (1 + 1e-9);
    }) * decade;
    const double first = std::floor(least / step + 1e-9);
    return label + fmt::format("set {0}range [{1}:{2}]\nset {0}tics {3}\n", name, first * step,
                               std::max(std::ceil(most / step - 1e-9), first + 1) * step, step);
  }
  const int low = static_cast<int>(std::floor(least));
  const int high = std::max(static_cast<int>(std::ceil(most)), low + 1);
  const int stride = (high - low + 5) / 6;
  std::string ticks;
  for (int exponent = low; exponent <= high; ++exponent) {
    if (exponent % stride != 0) continue;
    const std::string text = low >= -2 && high <= 4 ? fmt::format("{:g}", std::pow(10.0, exponent))
                                                    : fmt::format("10^{{{}}}", exponent);
    ticks += fmt::format("{}'{}' {}", ticks.empty() ? "" : ", ", text, exponent);
  }
  return label + fmt::format("set {0}range [{1}:{2}]\nset {0}tics ({3})\n", name, low, high, ticks);
}

}  // namespace

Series& Figure::operator()(const std::string& label, Series::Style style) {
  const auto found = std::ranges::find(series, label, &Series::label);
  return found != series.end() ? *found : series.emplace_back(Series{label, style});
}

std::optional<std::string> to_svg(const Figure& figure) {
  Labels labels;
  std::string plots;
  std::string data;
  std::array least{HUGE_VAL, HUGE_VAL};
  std::array most{-HUGE_VAL, -HUGE_VAL};
  std::size_t drawn = 0;
  std::size_t longest = 0;
  for (const Series& series : figure.series) {
    std::string points;
    for (const auto& point : series.points) {
      const double x = figure.x.logarithmic ? std::log10(point[0]) : point[0];
      const double y = figure.y.logarithmic ? std::log10(point[1]) : point[1];
      if (drawn == max_series || !std::isfinite(x) || !std::isfinite(y)) continue;
      points += fmt::format("{:.9g} {:.9g}\n", x, y);
      least = {std::min(least[0], x), std::min(least[1], y)};
      most = {std::max(most[0], x), std::max(most[1], y)};
    }
    if (points.empty()) continue;
    const std::string title = labels(series.label);
    longest = std::max(longest, title.size());
    plots += fmt::format("{} '-' with {} title '{}'", drawn == 0 ? "plot" : ",",
                         style_of(series.style, drawn), title);
    data += points + "e\n";
    ++drawn;
  }
  if (drawn == 0) return std::nullopt;
  const std::size_t width = figure.small ? 340 : 480;
  const std::size_t key_rows = longest > 18 ? drawn : (drawn + 1) / 2;
  std::string script = fmt::format(
      "set terminal svg size {},{} dynamic font 'sans-serif,14' background rgb 'white'\nset border 3 lc rgb "
      "'#555555'\nset tics nomirror out\n"
      "set grid lc rgb '#d8d8d8' dt 1 lw 0.6\nset key below Left reverse samplen 2 maxcols {}\nset rmargin "
      "3\n",
      width, (figure.small ? 240 : 310) + 21 * key_rows, longest > 18 ? 1 : 2);
  script += axis_commands('x', figure.x, least[0], most[0], labels);
  script += axis_commands('y', figure.y, least[1], most[1], labels);
  const auto svg = draw_with("gnuplot --default-settings", script + plots + '\n' + data);
  return svg ? std::optional(labels.restore(*svg)) : std::nullopt;
}

std::string to_csv(const Figure& figure) {
  std::string text = fmt::format("series,{},{}\n", escape_csv(figure.x.label), escape_csv(figure.y.label));
  for (const Series& series : figure.series) {
    for (const auto& [x, y] : series.points)
      text += fmt::format("{},{},{}\n", escape_csv(series.label), x, y);
  }
  return text;
}

Json json_of(const Figure& figure) {
  Json json{{"name", figure.name},           {"caption", figure.caption}, {"x", figure.x.label},
            {"log_x", figure.x.logarithmic}, {"y", figure.y.label},       {"log_y", figure.y.logarithmic},
            {"small", figure.small},         {"series", Json::array()}};
  for (const Series& series : figure.series)
    json["series"].push_back({{"label", series.label}, {"style", series.style}, {"points", series.points}});
  return json;
}

Figure figure_from(const Json& json) {
  Figure figure{json.at("name"),
                json.at("caption"),
                {json.at("x"), json.at("log_x")},
                {json.at("y"), json.at("log_y")},
                {},
                json.at("small")};
  for (const Json& entry : json.at("series")) {
    Series& series = figure.series.emplace_back(Series{entry.at("label"), entry.at("style")});
    for (const Json& point : entry.at("points")) {
      if (point.at(0).is_number() && point.at(1).is_number()) series.points.push_back({point[0], point[1]});
    }
  }
  return figure;
}

}  // namespace hlcp::detail
