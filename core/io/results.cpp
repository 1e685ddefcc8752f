#include "core/io/results.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdlib>

#include "core/arith/interval.hpp"
#include "core/io/json.hpp"

double hlcp::to_double(const Real& value) {
  if (const auto* digits = std::get_if<std::string>(&value)) return std::strtod(digits->c_str(), nullptr);
  if (const auto* range = std::get_if<Interval>(&value)) return detail::approximate(*range);
  return std::get<double>(value);
}

namespace hlcp::detail {
namespace {

/// A double prints as a decimal within half a step of it, so one step outward makes the decimal safe too.
Json end_to_json(double end, double (*outward)(double)) {
  const bool prints_exactly = std::abs(end) < 0x1p20 && end * 256 == std::floor(end * 256);
  const double safe = prints_exactly ? end + 0.0 : outward(end);
  if (std::isinf(safe)) return safe > 0 ? "inf" : "-inf";
  return safe;
}

}  // namespace

Json json_of(const Real& value) {
  if (const auto* range = std::get_if<Interval>(&value)) {
    if (!range->valid()) return nullptr;
    return {end_to_json(range->lower(), next_down), end_to_json(range->upper(), next_up)};
  }
  if (!std::isfinite(to_double(value))) return nullptr;
  if (const auto* digits = std::get_if<std::string>(&value)) return *digits;
  return std::get<double>(value);
}

Json json_of(const std::vector<Real>& values) {
  Json list = Json::array();
  for (const Real& value : values) list.push_back(json_of(value));
  return list;
}

std::string brief(const Real& value) {
  const double middle = to_double(value);
  if (std::isnan(middle)) return "undefined";
  const auto* range = std::get_if<Interval>(&value);
  if (range != nullptr && range->upper() - range->lower() > 1e-3 * std::abs(middle)) {
    return fmt::format("[{:.3g}, {:.3g}]", range->lower() + 0.0, range->upper() + 0.0);
  }
  return fmt::format("{:.6g}", middle + 0.0);
}

const std::vector<std::string>& arithmetic_names() {
  static const std::vector<std::string> names{"double", "quad", "interval"};
  return names;
}

Arithmetic arithmetic_named(const std::string& name) {
  return static_cast<Arithmetic>(std::ranges::find(arithmetic_names(), name) - arithmetic_names().begin());
}

std::string_view name_of(Arithmetic arithmetic) {
  return arithmetic_names().at(static_cast<std::size_t>(arithmetic));
}

std::string_view name_of(RunStatus status) {
  constexpr std::array names{"converged", "iteration_limit", "left_interior", "no_start", "breakdown"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace hlcp::detail
