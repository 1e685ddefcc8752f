#include "proofs_check/draft/first_draft.hpp"

#include <fmt/format.h>

#include "core/expr/pasted.hpp"
#include "core/io/json.hpp"
#include "proofs_check/draft/settle.hpp"
#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/tighten/safe_step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t least_order = 4;
/// Of the largest safe step. The rest keeps the proof of the invariant short.
constexpr double share_of_step = 0.93;

/// A bound on v, on one side of 1, that leaves out the far points at which p is small again.
struct Fence {
  bool is_needed = false;
  /// Empty if |p|/2 does not clearly pass the radius on that side.
  std::optional<Rational> place{};
};

Fence fence_of(const Algorithm& algorithm, double radius, int side) {
  Componentwise<double> half_p(algorithm.stages.front().p / 2);
  std::optional<double> passed;
  std::optional<double> ended;
  bool is_needed = false;
  for (int k = 1; k <= 9000 && !is_needed; ++k) {
    const double v = std::exp(side * k / 1000.0);
    const double size = -side * half_p.at(v * v);
    if (!passed && size > 1.05 * radius) passed = v;
    if (passed && !ended && !(size > 1.05 * radius)) ended = v;
    is_needed = ended && !(abs(size) > radius);
  }
  if (!passed || !is_needed) return {!passed};
  return {true, simplest_between(std::min(*passed, *ended), std::max(*passed, *ended))};
}

struct Outline {
  std::string phi, tau, theta{};
  /// Each bound on v, such as "> 1/2".
  std::vector<std::string> fences{};
  Rational safe_c{};

  [[nodiscard]] std::vector<std::string> domain_of(const char* v) const {
    std::vector<std::string> all;
    all.reserve(fences.size());
    for (const std::string& fence : fences)
      all.push_back(fmt::format("{}({}) {}", fence.starts_with('>') ? "min" : "max", v, fence));
    return all;
  }
};

/// Or else why there is none.
std::variant<Outline, std::string> outline_at(const std::string& phi, const std::string& tau,
                                              Deadline deadline) {
  Outline outline{phi, tau};
  Algorithm algorithm = Algorithm(full_step_method("t")).with({.tau = tau, .direction = phi});
  for (const int side : {-1, 1}) {
    const Fence fence = fence_of(algorithm, evaluate<double>(algorithm.tau), side);
    if (fence.is_needed && !fence.place) return "the proximity does not pass tau on both sides of v = 1";
    if (fence.is_needed) outline.fences.push_back((side < 0 ? "> " : "< ") + fence.place->get_str());
  }
  if (!outline.fences.empty())
    algorithm = algorithm.with({.domain = fmt::format("v {}", fmt::join(outline.fences, " and v "))});
  const SafeStep step = prove_safe_step(algorithm, least_order, deadline);
  if (!step.certificate) return step.reason;
  outline.safe_c = step.certificate->c;
  outline.theta = to_text(digits_below(share_of_step * outline.safe_c.get_d(), 2)) + "/sqrt(n)";
  return outline;
}

std::string method_of(const Outline& outline) {
  std::string domain;
  if (!outline.fences.empty())
    domain = fmt::format("domain = \"v {}\"\n", fmt::join(outline.fences, " and v "));
  return fmt::format(R"toml(format = 1
title = {0}

# delta is norm(p)/2. `hlcp tighten` proves every theta up to {1}/sqrt(n) safe at this radius.
[method]
class = "monotone"
{2}tau = {3}
theta = "{4}"

[[method.stage]]
phi = {5}
mu = "(1 - theta)*mu"

[standing.start]
size = "n >= {6}"
)toml",
                     dump("the full Newton step in the direction of " + outline.phi), to_text(outline.safe_c),
                     domain, dump(outline.tau), outline.theta, dump(outline.phi), least_order);
}

/// With the constants that are settled.
std::string lemmas_of(const Outline& outline, const Settlements& settled) {
  std::vector<std::string> assume = outline.domain_of("v");
  assume.insert(assume.begin(), "delta <= " + outline.tau);
  std::vector<std::string> invariant = outline.domain_of("v_next");
  invariant.insert(invariant.begin(), "delta_next <= " + outline.tau);
  const std::vector<std::array<std::string, 3>> lemmas{
      {"interior", "The full step stays in the interior.", "min(x_plus) > 0 and min(y_plus) > 0"},
      {"inner-product", "The directions make no obtuse angle.", "0 <= dxdy <= delta^2"},
      {"smallest", "No product falls far below mu.", "min(v_plus) >= 1 - C*delta^2"},
      {"gap", "The gap after the step is near that of the centre.", "gap_plus <= mu*(n + C*delta^2)"},
      {"quadratic", "The Newton step converges quadratically.", "delta_plus <= C*delta^2"},
      {"update", "What the update of mu adds to the proximity.", "delta_next <= C*(theta*sqrt(n) + delta^2)"},
      {"invariant", "The next iterate is in the neighbourhood again.",
       fmt::format("{}", fmt::join(invariant, " and "))}};
  std::ranges::transform(assume, assume.begin(), [](const std::string& text) { return dump(text); });
  std::string text;
  for (const auto& [id, about, check] : lemmas) {
    text +=
        fmt::format("\n[[claim]]\nid = \"{}\"\nscope = \"step\"\nabout = \"{}\"\nassume = [{}]\ncheck = {}\n",
                    id, about, fmt::join(assume, ", "), dump(check));
    if (check.find("C*") == std::string::npos) continue;
    text += "best = \"C\"\n";
    const auto found = settled.find(id);
    if (found == settled.end() || !found->second.proved_constant) continue;
    const auto& refuted = found->second.refuted_constant;
    text += fmt::format("constant = \"{}\"{}\n", to_text(*found->second.proved_constant),
                        refuted ? "  # false with " + to_text(*refuted) : "");
  }
  return text;
}

std::string theorem_of(const Outline& outline, const Settlements& settled) {
  const Rational of_gap = settled.at("gap").proved_constant.value_or(10);
  const Expr excess = Expr(of_gap) * sqr(parse_expression({outline.tau}, {}));
  const Rational rounded = excess.is_number() && excess.value().get_den() <= 16
                               ? excess.value()
                               : digits_above(evaluate<double>(excess) * 1.001, 2);
  return fmt::format(R"toml(
[[claim]]
id = "theorem"
scope = "run"
about = "The method needs O(sqrt(n) log(n/eps)) iterations."
check = "iterations <= 1 + max(0, ceil(log(mu0*{}/eps)/theta))"
rests_on = ["interior", "gap", "invariant"]
)toml",
                     rounded > 0 ? "(n + " + to_text(rounded) + ")" : "n");
}

}  // namespace

std::string first_draft(const std::string& phi, const std::optional<std::string>& tau,
                        const ProverOptions& options) {
  const std::string plain = as_plain({phi, "--direction"}, scalar_names({"t"})).text;
  std::vector<std::string> radii{"1/2", "1/4", "1/8", "1/16"};
  if (tau) radii = {as_plain({*tau, "--tau"}, {}).text};
  const Deadline deadline = after(3 * options.seconds);
  std::string reason;
  for (const std::string& radius : radii) {
    const auto found = outline_at(plain, radius, deadline);
    if (const auto* outline = std::get_if<Outline>(&found)) {
      ClaimsFile file = parse_claims({"the draft", method_of(*outline) + lemmas_of(*outline, {})});
      std::erase_if(file.claims, [](const Claim& claim) { return !claim.best; });
      const Settlements settled = settle_claims(file, options);
      return method_of(*outline) + lemmas_of(*outline, settled) + theorem_of(*outline, settled);
    }
    reason = fmt::format("no safe step was found for phi(t) = {} at tau = {}: {}", plain, radius,
                         std::get<std::string>(found));
    if (is_past(deadline)) break;
  }
  throw OutOfReach(reason);
}

}  // namespace hlcp::detail
