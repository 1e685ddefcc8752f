#include "experiments/report/proof_map.hpp"

#include <fmt/core.h>

#include "experiments/report/cards.hpp"
#include "experiments/report/drawing.hpp"
#include "experiments/report/escape.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_node_label = 32;
constexpr const char* warning_colour = "#d55e00";

/// The fill and the ink, as report.css has them, and a shape for those who see no colour.
const char* look_of(const std::string& verdict) {
  if (verdict == "proved") return R"(fillcolor="#d9f2e6", fontcolor="#07573a", style="filled,rounded")";
  if (verdict == "refuted") return R"(fillcolor="#b84a00", fontcolor="#ffffff", style=filled)";
  if (verdict == "undecided") return R"(fillcolor="#fff1c2", fontcolor="#684d00", style="filled,dashed")";
  return R"(fillcolor="#e8eaee", fontcolor="#1c2026", style="filled,rounded,dashed")";
}

/// Graphviz reads the entities of HTML in a string, and gives a backslash meanings of its own.
std::string dot_text(std::string_view text) {
  std::string result;
  for (const char c : escape_html(text)) result += c == '\\' ? std::string(2, c) : std::string(1, c);
  return result;
}

std::string dot_source(const StoredLedger& ledger) {
  std::set<const Json*> touched;
  std::set<const Json*> false_lines;
  for (const Json* claim : ledger.with_verdict("refuted")) {
    for (const Json* result : ledger.touched_by(*claim)) touched.insert(result);
    for (const Json* form = claim; form != nullptr; form = ledger.repair_of(*form)) false_lines.insert(form);
  }
  std::string nodes;
  std::string edges;
  for (const Json* claim : ledger.claims()) {
    const std::string name = anchor_of(*claim);
    const Json* original = ledger.repaired_by(*claim);
    nodes += fmt::format(
        R"("{0}" [label="{1}", href="#{0}", tooltip="{2}", {3}{4}];)"
        "\n",
        name, original != nullptr ? "repair" : dot_text(shortened(id_of(*claim), max_node_label)),
        dot_text(verdict_text(*claim)), look_of(verdict_text(*claim)),
        touched.contains(claim) ? fmt::format(R"(, color="{}", penwidth=2)", warning_colour) : "");
    if (original != nullptr)
      edges += fmt::format(R"("{}" -> "{}" [style=dashed, arrowhead=none, weight=20, tooltip="repaired by"];)"
                           "\n",
                           anchor_of(*original), name);
    for (const Json* premise : ledger.premises_of(*claim)) {
      const bool carries = false_lines.contains(premise) || touched.contains(premise);
      edges += fmt::format(R"("{}" -> "{}" [tooltip="is used by"{}];)"
                           "\n",
                           anchor_of(*premise), name,
                           carries ? fmt::format(R"(, color="{}", penwidth=1.4)", warning_colour) : "");
    }
  }
  return fmt::format(R"(digraph proof {{
graph [rankdir=LR, ranksep=0.2, nodesep=0.06, pack=4, tooltip=" "];
node [shape=box, fontname="Helvetica", fontsize=11, width=0, height=0.24, margin="0.06,0.02", color="#9aa3af"];
edge [color="#9aa3af", arrowsize=0.5];
{}{}}}
)",
                     nodes, edges);
}

}  // namespace

void add_proof_map(Page& page, const StoredLedger& ledger) {
  if (ledger.claims().empty()) return;
  page.section("Map of the proof");
  page.raw(
      R"(<p class="note">An arrow leads from a claim to one that rests on it, and each claim links to its card: )"
      R"(<span class="verdict proved">proved</span> <span class="verdict false-line">refuted</span> )"
      R"(<span class="verdict checked">checked on runs only</span> <span class="verdict undecided">undecided</span>. )"
      R"(Orange arrows lead to <span class="verdict touched">the results that a false line touches</span>.</p>)");
  const std::string source = dot_source(ledger);
  page.diagram("proof-map", source, draw_with("dot -Tsvg", source));
}

}  // namespace hlcp::detail
