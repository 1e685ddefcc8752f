#include "proofs_check/tighten/bracket.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

void check_order(std::size_t min_n) {
  if (min_n < 1 || min_n > max_witness_order)
    throw InputError(fmt::format("--min-n must be from 1 to {}", max_witness_order));
}

bool has_moderate_radius(const Algorithm& algorithm) {
  const auto tau = evaluate<Exact>(algorithm.with_constants(symbol::tau()));
  return both(less_equal(Exact(ratio(1, 10000)), tau), less_equal(tau, Exact(100.0))) == Truth::yes;
}

}  // namespace

bool can_be_tightened(const Algorithm& algorithm) {
  return why_unsearchable(algorithm) == nullptr && has_moderate_radius(algorithm);
}

Bracket bracket_safe_step(const Algorithm& algorithm, std::size_t min_n) {
  check_order(min_n);
  if (!has_moderate_radius(algorithm))
    throw InputError("tau must be \"auto\", or a number or formula between 0.0001 and 100");
  Bracket bracket;
  parallel_for(2, [&](std::size_t side) {
    if (side == 0) bracket.proved = prove_safe_step(algorithm, min_n);
    if (side == 1) bracket.refuted = refute_safe_step(algorithm, min_n);
  });
  const auto& certificate = bracket.proved.certificate;
  if (certificate && bracket.refuted && (bracket.none_is_safe() || bracket.refuted->c <= certificate->c))
    throw std::logic_error("a proof and a refutation contradict each other");
  return bracket;
}

Algorithm for_tightening(const Algorithm& algorithm, Overrides overrides, std::size_t min_n) {
  check_order(min_n);
  const bool is_automatic = overrides.tau == "auto";
  if (is_automatic) overrides.tau.reset();
  const Algorithm given = algorithm.with(overrides);
  given.require_kappa();
  if (given.text.infeasible_start) given.fail("start", why_unsearchable(given));
  // Mistakes in a stage show at any small theta.
  static_cast<void>(Parameters({given.with({.theta = "1e-6"})}, min_n));
  return is_automatic ? with_best_tau(given, min_n) : given;
}

std::optional<double> stated_c(const Algorithm& algorithm) {
  if (algorithm.text.theta.empty()) return std::nullopt;
  const auto at = [&](double n) {
    return evaluate<double>(algorithm.with_constants(algorithm.theta), {{"n", n}}) * std::sqrt(n);
  };
  const bool is_constant = std::ranges::all_of(std::array{5.0, 100.0, 1e9},
                                               [&](double n) { return std::abs(at(n) / at(4) - 1) < 1e-12; });
  return is_constant ? std::optional(at(4)) : std::nullopt;
}

}  // namespace hlcp::detail
