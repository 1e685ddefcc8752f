#include "core/library/solve_json.hpp"

#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "core/problem/solve_status.hpp"

namespace hlcp::detail {

Json json_of(const SolveResult& result) {
  Json document = new_document();
  document.update({{"status", name_of(result.status)},
                   {"monotone", or_null(result.monotone)},
                   {"iterations", result.iterations},
                   {"x", result.x},
                   {"y", result.y},
                   {"objective", or_null(result.objective)},
                   {"error", or_null(result.error)}});
  if (!result.witness.empty()) document["witness"] = exact_json(result.witness);
  if (!result.reason.empty())
    document.update({{"certified", false}, {"x_enclosure", nullptr}, {"reason", result.reason}});
  if (!result.certificate) return document;
  const auto& [method, x, y, objective, farkas] = *result.certificate;
  document.update({{"certified", true}, {"x_enclosure", nullptr}, {"method", method}});
  if (result.status != SolveStatus::solved) {
    if (!farkas.empty()) document["farkas"] = exact_json(farkas);
    return document;
  }
  document.update({{"x_enclosure", json_of(std::vector<Real>(x.begin(), x.end()))},
                   {"y_enclosure", json_of(std::vector<Real>(y.begin(), y.end()))}});
  if (objective) document["objective_enclosure"] = json_of(Real(*objective));
  return document;
}

}  // namespace hlcp::detail
