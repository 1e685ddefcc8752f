#pragma once

#include "core/io/json.hpp"
#include "experiments/report/page.hpp"

namespace hlcp::detail {

/// Gathers the runs of a suite that bracket a largest safe step, in bounded memory, and presents them.
class BracketSummary {
 public:
  void add(const Json& description, const Json& result);
  [[nodiscard]] std::size_t runs() const { return runs_; }
  [[nodiscard]] std::vector<std::string> conclusion() const;
  /// `experiments` are those of the suite.
  void present(Page& page, const Json& experiments) const;

 private:
  struct Best {
    /// Whether the experiment has several directions.
    bool compares = false;
    double c = 0;
    std::string direction, settings;
  };

  std::vector<std::vector<std::string>> rows_;
  /// By experiment.
  std::map<std::string, Best> best_;
  std::size_t runs_ = 0, proved_ = 0;
};

}  // namespace hlcp::detail
