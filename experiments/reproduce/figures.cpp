#include "experiments/reproduce/figures.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "core/method/run.hpp"
#include "core/parallel.hpp"
#include "experiments/families/families.hpp"
#include "proofs_check/tighten/bracket.hpp"

namespace hlcp::detail {
namespace {

using Style = Series::Style;

constexpr std::size_t traced_n = 24;
constexpr std::size_t points_per_trace = 300;

void add_traces(const Algorithm& algorithm, std::vector<Figure>& figures) {
  const FamilyMember member = random_member(algorithm, traced_n);
  const std::string which =
      fmt::format("along the interval run of {}-{}{}", member.family, traced_n,
                  algorithm.stages.size() > 1 ? ", at the last stage of each iteration" : "");
  Figure path{"run",
              fmt::format("The gap, and δ before and after the Newton step, {}.", which),
              {"step"},
              {"value", true}};
  Figure width{"width",
               fmt::format("The largest relative width of the enclosures {}.", which),
               {"step"},
               {"relative width", true}};
  const Setup setup = prepare_run(generate(member), {algorithm});
  const std::size_t stride = 1 + setup.iteration_bound.value_or(setup.max_iterations / 4) / points_per_trace;
  const auto widest = [](const std::vector<Interval>& values) {
    double largest = 0;
    for (const Interval& value : values)
      largest = std::max(largest, (value.upper() - value.lower()) / magnitude(value));
    return largest;
  };
  run<Interval>(setup, setup.start.value(), [&](const Step<Interval>& step, const StepFacts&) {
    if (step.k % stride != 0 || step.stage + 1 < algorithm.stages.size()) return true;
    const auto k = static_cast<double>(step.k);
    path("gap", Style::line).points.push_back({k, approximate(step.gap_plus)});
    path("δ before", Style::line).points.push_back({k, approximate(step.delta)});
    path("δ after", Style::line).points.push_back({k, approximate(step.delta_plus)});
    width("x and y", Style::line).points.push_back({k, std::max(widest(step.x_plus), widest(step.y_plus))});
    return true;
  });
  figures.insert(figures.end(), {path, width});
}

Figure safe_steps(const Algorithm& algorithm) {
  // Other methods take longer.
  const Indices orders =
      has_short_form(algorithm) ? Indices{1, 2, 4, 10, 30, 100, 1000} : Indices{4, 16, 100};
  std::vector<std::array<double, 2>> bracket(orders.size());
  parallel_for(orders.size(), [&](std::size_t i) {
    const auto certificate = prove_safe_step(algorithm, orders[i]).certificate;
    const auto refutation = refute_safe_step(algorithm, orders[i]);
    bracket[i] = {certificate ? nearest_double(certificate->c) : not_a_number,
                  refutation ? nearest_double(refutation->c) : not_a_number};
  });
  Figure figure{"safe-step",
                fmt::format("The step θ = c/√n at τ = {}: the c that is proved safe for all n from N on, and "
                            "the c that a witness refutes.",
                            to_text(algorithm.with_constants(symbol::tau()))),
                {"N", true},
                {"c = θ√n"}};
  for (std::size_t i = 0; i < orders.size(); ++i) {
    const auto n = static_cast<double>(orders[i]);
    figure("proved safe", Style::line).points.push_back({n, bracket[i][0]});
    figure("refuted", Style::crosses).points.push_back({n, bracket[i][1]});
    const auto theta = evaluate<double>(algorithm.with_constants(algorithm.theta), {{"n", n}});
    figure("the audited θ", Style::dashed).points.push_back({n, theta * std::sqrt(n)});
  }
  return figure;
}

}  // namespace

std::vector<Figure> ledger_figures(const Ledger& ledger) {
  const Algorithm& algorithm = ledger.file->standing.algorithm;
  std::vector<Figure> figures;
  if (can_be_tightened(algorithm)) figures.push_back(safe_steps(algorithm));
  add_traces(algorithm, figures);
  for (const LedgerEntry& entry : ledger.entries) {
    if (!entry.stress || entry.decision.verdict == Verdict::refuted) continue;
    Figure& figure =
        figures.emplace_back(Figure{"sides-" + entry.claim->id,
                                    fmt::format("{}: {}", entry.claim->id, entry.claim->check_text.text),
                                    {"δ"},
                                    {"value"},
                                    {},
                                    true});
    for (const auto& [delta, sides] : entry.stress->sides) {
      figure("left side").points.push_back({delta, sides[0]});
      figure("right side", Style::dashed).points.push_back({delta, sides[1]});
    }
  }
  return figures;
}

}  // namespace hlcp::detail
