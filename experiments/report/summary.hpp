#pragma once

#include "core/io/json.hpp"
#include "experiments/report/page.hpp"

namespace hlcp::detail {

/// Least squares for  log(iterations) = constant + a log n + b log log(n/eps),  one run at a time.
class ExponentFit {
 public:
  void add(double n, double eps, double iterations);
  /// (a, b), if the runs determine them.
  [[nodiscard]] std::optional<std::pair<double, double>> exponents() const;

 private:
  double count_ = 0;
  std::array<double, 3> mean_{};
  std::array<std::array<double, 3>, 2> scatter_{};
};

/// Gathers the runs of one experiment over their seeds, in bounded memory, and presents them.
class ExperimentSummary {
 public:
  explicit ExperimentSummary(const Json& experiment);

  void add(const Json& description, const Json& result);
  /// Adds a point for each group of converged runs.
  void plot_against_bound(Figure& figure) const;
  void present(Page& page) const;
  /// Its name, its runs, those that converged, and its violations.
  [[nodiscard]] std::vector<std::string> totals() const;
  /// Sentences on the fitted exponents.
  [[nodiscard]] std::vector<std::string> fits() const;

 private:
  /// Runs that differ only in their seed.
  struct Group {
    std::map<std::string, std::string> settings;
    std::size_t runs = 0, converged = 0, violations = 0;
    /// Sums over the converged runs.
    double iterations = 0, bound = 0;
    double n = 0, theta = 0, eps = 0, largest_delta = 0;
    std::optional<double> deviation{};
    std::set<std::string> failures{};

    [[nodiscard]] double mean_iterations() const { return iterations / static_cast<double>(converged); }
  };

  [[nodiscard]] bool varies(const std::string& key) const { return std::ranges::count(varying_, key) != 0; }
  /// The settings that vary, apart from the ignored ones.
  [[nodiscard]] std::string label(const Group& group, const std::set<std::string>& ignored) const;
  [[nodiscard]] TextTable table() const;
  [[nodiscard]] std::vector<Figure> figures() const;

  std::string name_, about_, fixed_;
  std::vector<std::string> varying_;
  std::vector<Group> groups_;
  std::map<std::string, ExponentFit> fits_;
  std::size_t runs_ = 0, converged_ = 0, violations_ = 0, left_out_ = 0;
};

}  // namespace hlcp::detail
