#include "experiments/report/summary.hpp"

#include <fmt/format.h>

#include <cmath>
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_groups = 500;
constexpr std::size_t max_fits = 12;

std::string setting_text(const Json& value) {
  if (value.is_object()) return value.at("path");
  return value.is_string() ? value.get<std::string>() : dump(value);
}

double number_in(const Json& result, const char* key) {
  return result.contains(key) && result[key].is_number() ? result[key].get<double>() : 0;
}

bool is_formula(const std::string& key) { return key == "theta" || key == "direction" || key == "tau"; }

}  // namespace

void ExponentFit::add(double n, double eps, double iterations) {
  if (!(iterations > 0 && n / eps > 1)) return;
  const std::array point{std::log(n), std::log(std::log(n / eps)), std::log(iterations)};
  const std::array before = mean_;
  ++count_;
  for (std::size_t j = 0; j < point.size(); ++j) mean_.at(j) += (point.at(j) - before.at(j)) / count_;
  for (std::size_t i = 0; i < scatter_.size(); ++i) {
    for (std::size_t j = 0; j < point.size(); ++j)
      scatter_.at(i).at(j) += (point.at(i) - before.at(i)) * (point.at(j) - mean_.at(j));
  }
}

std::optional<std::pair<double, double>> ExponentFit::exponents() const {
  const auto& [first, second] = scatter_;
  const double determinant = first[0] * second[1] - first[1] * second[0];
  if (!(determinant > 0.01 * first[0] * second[1] && first[0] > 1e-9 && second[1] > 1e-9))
    return std::nullopt;
  return std::pair((first[2] * second[1] - second[2] * first[1]) / determinant,
                   (second[2] * first[0] - first[2] * second[0]) / determinant);
}

ExperimentSummary::ExperimentSummary(const Json& experiment)
    : name_(experiment.at("name")), about_(experiment.value("about", "")) {
  for (const Json& axis : experiment.at("axes")) {
    const std::string key = axis.at("key");
    if (key == "seed") continue;
    if (!axis.contains("values") || axis["values"].size() > 1) {
      varying_.push_back(key);
    } else if (!axis["values"].at(0).is_null()) {
      fixed_ += fmt::format("{}{} = {}", fixed_.empty() ? "In all runs: " : ", ", key,
                            setting_text(axis["values"][0]));
    }
  }
}

void ExperimentSummary::add(const Json& description, const Json& result) {
  Group own;
  for (const std::string& key : varying_) own.settings[key] = setting_text(description.at(key));
  const bool converged = result.at("status") == "converged";
  ++runs_;
  converged_ += converged ? 1 : 0;
  violations_ += result.value("violations", std::size_t{0});
  if (const std::string series = label(own, {"n", "eps", "arith"});
      converged && varies("n") && varies("eps") && (fits_.size() < max_fits || fits_.contains(series))) {
    fits_[series].add(number_in(result, "n"), number_in(result, "eps_value"),
                      number_in(result, "iterations"));
  }
  // The seed is the last axis, so the runs of a group come together.
  if (groups_.empty() || groups_.back().settings != own.settings) {
    if (groups_.size() == max_groups) {
      ++left_out_;
      return;
    }
    groups_.push_back(own);
  }
  Group& group = groups_.back();
  ++group.runs;
  group.violations += result.value("violations", std::size_t{0});
  if (converged) {
    ++group.converged;
    group.iterations += number_in(result, "iterations");
    group.bound += number_in(result, "iteration_bound");
  } else {
    group.failures.insert(result["status"].get<std::string>());
  }
  for (const auto& [member, key] : {std::pair{&Group::n, "n"},
                                    {&Group::theta, "theta_value"},
                                    {&Group::eps, "eps_value"},
                                    {&Group::largest_delta, "largest_delta"}}) {
    group.*member = std::max(group.*member, number_in(result, key));
  }
  if (result.value("deviation", Json()).is_number())
    group.deviation = std::max(group.deviation.value_or(0), number_in(result, "deviation"));
}

std::string ExperimentSummary::label(const Group& group, const std::set<std::string>& ignored) const {
  std::vector<std::string> parts;
  for (const std::string& key : varying_) {
    const bool speaks_for_itself = key == "family" || key == "file" || key == "arith";
    if (!ignored.contains(key))
      parts.push_back(speaks_for_itself
                          ? group.settings.at(key)
                          : fmt::format("{} = {}", key == "direction" ? "phi" : key, group.settings.at(key)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void ExperimentSummary::plot_against_bound(Figure& figure) const {
  for (const Group& group : groups_) {
    if (group.converged > 0 && group.bound > 0)
      figure(name_, Series::Style::points)
          .points.push_back({group.bound / static_cast<double>(group.converged), group.mean_iterations()});
  }
}

std::vector<std::string> ExperimentSummary::fits() const {
  std::vector<std::string> sentences;
  for (const auto& [series, fit] : fits_) {
    if (const auto found = fit.exponents()) {
      sentences.push_back(
          fmt::format("In {}{}, the fitted exponents of the steps are {:.3f} for n and {:.3f} for "
                      "log(n/eps); a step theta = c/sqrt(n) gives 0.5 and 1.",
                      name_, series.empty() ? "" : " (" + series + ")", found->first, found->second));
    }
  }
  return sentences;
}

std::vector<std::string> ExperimentSummary::totals() const {
  return {name_, std::to_string(runs_), std::to_string(converged_), std::to_string(violations_)};
}

TextTable ExperimentSummary::table() const {
  const bool compared =
      std::ranges::any_of(groups_, [](const Group& group) { return group.deviation.has_value(); });
  TextTable table{name_};
  for (const std::string& key : varying_)
    table.columns.push_back({key, is_formula(key) ? Column::Kind::formula : Column::Kind::text});
  for (const char* heading : {"runs", "mean steps", "mean bound", "largest delta", "violations"})
    table.columns.push_back({heading, Column::Kind::number});
  if (compared) table.columns.push_back({"deviation", Column::Kind::number});
  table.columns.push_back({"status"});
  for (const Group& group : groups_) {
    std::vector<std::string>& row = table.rows.emplace_back();
    for (const std::string& key : varying_) row.push_back(group.settings.at(key));
    const auto mean = [&](double sum) {
      return group.converged == 0 || (sum == 0 && group.iterations > 0)
                 ? ""
                 : fmt::format("{:.0f}", sum / static_cast<double>(group.converged));
    };
    row.insert(row.end(), {std::to_string(group.runs), mean(group.iterations), mean(group.bound),
                           fmt::format("{:.3g}", group.largest_delta), std::to_string(group.violations)});
    if (compared) row.push_back(group.deviation ? fmt::format("{:.1e}", *group.deviation) : "");
    row.push_back(group.failures.empty() ? "converged"
                                         : fmt::format("{} of {}: {}", group.runs - group.converged,
                                                       group.runs, fmt::join(group.failures, ", ")));
  }
  return table;
}

std::vector<Figure> ExperimentSummary::figures() const {
  Figure by_n{name_ + "-steps", "Mean steps against n.", {"n", true}, {"steps", true}};
  Figure by_theta{name_ + "-delta",
                  "The largest δ of a run as θ = c/√n grows. A cross marks runs that did not all converge.",
                  {"c", true},
                  {"largest δ", true}};
  Figure by_eps{name_ + "-deviation",
                "The relative distance of the last iterate from the exact one. For an interval run it bounds "
                "the enclosure.",
                {"ε", true},
                {"deviation", true}};
  Series failed{"not converged", Series::Style::crosses};
  const auto series = [&](const Group& group, const char* along) {
    const std::string text = label(group, {along});
    return text.empty() ? name_ : text;
  };
  for (const Group& group : groups_) {
    if (varies("n") && group.converged > 0 && !varies("theta"))
      by_n(series(group, "n")).points.push_back({group.n, group.mean_iterations()});
    if (varies("eps") && group.deviation)
      by_eps(series(group, "eps")).points.push_back({group.eps, *group.deviation});
    if (!varies("theta")) continue;
    const std::array point{group.theta * std::sqrt(group.n), group.largest_delta};
    by_theta(series(group, "theta")).points.push_back(point);
    if (!group.failures.empty()) failed.points.push_back(point);
  }
  by_theta.series.push_back(failed);
  std::vector figures{by_n, by_theta, by_eps};
  for (Figure& figure : figures) {
    for (Series& line : figure.series) std::ranges::sort(line.points);
  }
  return figures;
}

void ExperimentSummary::present(Page& page) const {
  page.subsection(name_);
  page.paragraph(about_);
  for (const std::string& sentence : fits()) page.paragraph(sentence);
  page.paragraph(fixed_.empty() ? "" : fixed_ + '.', "note");
  page.figures(figures());
  page.table(table());
  if (left_out_ > 0)
    page.paragraph(counted(left_out_, "more run is", "more runs are") + " in results.csv alone.", "note");
}

}  // namespace hlcp::detail
