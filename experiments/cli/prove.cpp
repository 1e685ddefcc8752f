#include <fmt/format.h>

#include <limits>
#include <mutex>

#include "core/io/json.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "experiments/cli/interrupt.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/draft/library.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

using Verdicts = std::vector<ClaimVerdict>;

std::size_t count_of(const Verdicts& verdicts, Verdict verdict) {
  return static_cast<std::size_t>(std::ranges::count(verdicts, verdict, &Decision::verdict));
}

std::vector<std::string> ids_with(const Verdicts& verdicts, bool (*is_wanted)(const Decision&)) {
  std::vector<std::string> ids;
  for (const ClaimVerdict& decision : verdicts) {
    if (is_wanted(decision)) ids.push_back(decision.claim.id);
  }
  return ids;
}

/// Prints what `prove` finds. A terminal gets each verdict as it is reached, and all else gets them at the
/// end.
class VerdictPrinter {
 public:
  VerdictPrinter(const ClaimsFile& file, const ProveArguments& arguments, bool json)
      : file_(file), arguments_(arguments), json_(json), terminal_(json ? std::nullopt : terminal_width()) {
    for (const Claim& claim : file.claims) {
      if (!arguments.only || claim.id == arguments.only) widths_[0] = std::max(widths_[0], claim.id.size());
    }
  }

  /// Any thread may call this.
  void add(const ClaimVerdict& decision) {
    const std::scoped_lock lock(mutex_);
    reached_.push_back(decision);
    if (!terminal_) return;
    if (reached_.size() == 1) print_row({"claim", "verdict", "evidence", ""}, widths_, *terminal_);
    print_row(
        {decision.claim.id, std::string(name_of(decision.verdict)), evidence_text(decision), decision.detail},
        widths_, *terminal_);
    static_cast<void>(std::fflush(stdout));
  }

  /// Prints the verdicts that were reached. No more are taken after this.
  void interrupt() {
    mutex_.lock();
    std::ranges::sort(reached_, {}, [&](const ClaimVerdict& own) { return file_.find(own.claim.id); });
    print(reached_, true);
  }

  void print(const Verdicts& verdicts, bool is_interrupted) const {
    if (json_) {
      print_document(verdicts, is_interrupted);
    } else {
      if (terminal_) fmt::print("\n");
      if (shows_all()) print_proofs(verdicts);
      print_examples(verdicts);
      if (!terminal_) print_rows(verdicts);
      print_summary(verdicts, is_interrupted);
      if (!is_interrupted) print_hints(verdicts);
    }
    for (const ClaimVerdict& decision : verdicts) {
      if (is_vacuous(decision) && !terminal_) warn(decision.claim.id + " is " + decision.detail);
    }
  }

 private:
  [[nodiscard]] bool shows_all() const { return !terminal_ || arguments_.proofs; }
  [[nodiscard]] std::size_t width() const {
    return terminal_.value_or(std::numeric_limits<std::size_t>::max());
  }

  void print_document(const Verdicts& verdicts, bool is_interrupted) const {
    Json document = new_document();
    document.update({{"pasted", json_of(file_.all_pasted())}, {"claims", Json::array()}});
    for (const ClaimVerdict& decision : verdicts) document["claims"].push_back(json_of(decision));
    if (is_interrupted) document["interrupted"] = true;
    print_json(document);
  }

  static void print_proofs(const Verdicts& verdicts) {
    for (const ClaimVerdict& decision : verdicts) {
      if (!decision.found_proof.empty())
        fmt::print("# Found for {}, to paste at the end of its [[claim]]:\n{}\n", dump(decision.claim.id),
                   decision.found_proof);
    }
  }

  /// Those of the theorems are always shown. Claims with the same example share a line.
  void print_examples(const Verdicts& verdicts) const {
    std::vector<std::pair<Assignment, std::vector<std::string>>> examples;
    for (const ClaimVerdict& decision : verdicts) {
      if (decision.example.empty() || (!shows_all() && decision.claim.scope != "run")) continue;
      auto same = std::ranges::find(examples, decision.example, [](const auto& own) { return own.first; });
      if (same == examples.end()) same = examples.insert(same, {decision.example, {}});
      same->second.push_back(decision.claim.id);
    }
    for (const auto& [example, ids] : examples)
      print_paragraph(
          fmt::format("The assumptions of {} are met at {}.", fmt::join(ids, ", "), example_text(example)),
          terminal_ ? "" : "# ", width());
    if (!examples.empty()) fmt::print("\n");
  }

  static void print_rows(const Verdicts& verdicts) {
    std::vector<std::vector<std::string>> rows{{"claim", "verdict", "method", "evidence", ""}};
    for (const ClaimVerdict& decision : verdicts) {
      rows.push_back({decision.claim.id, std::string(name_of(decision.verdict)), decision.method,
                      evidence_text(decision), decision.detail});
    }
    print_table(rows);
    fmt::print("\n");
  }

  void print_summary(const Verdicts& verdicts, bool is_interrupted) const {
    const std::size_t vacuous = ids_with(verdicts, is_vacuous).size();
    fmt::print("{} proved{}, {} refuted, {} undecided.\n", count_of(verdicts, Verdict::proved),
               vacuous == 0
                   ? ""
                   : fmt::format(" ({} assumptions)", counted(vacuous, "is vacuous: nothing meets its",
                                                              "are vacuous: nothing meets their")),
               count_of(verdicts, Verdict::refuted), count_of(verdicts, Verdict::undecided));
    if (const auto open = ids_with(verdicts, may_be_vacuous); !open.empty())
      print_paragraph(
          fmt::format("No example was found that meets the assumptions of {}.", fmt::join(open, ", ")), "",
          width());
    if (is_interrupted) {
      const std::size_t asked = arguments_.only ? 1 : file_.claims.size();
      fmt::print("Interrupted, with {} not finished.\n", counted(asked - verdicts.size(), "claim"));
    }
  }

  void print_hints(const Verdicts& verdicts) const {
    const std::string& out = arguments_.out;
    const std::size_t found =
        ids_with(verdicts, [](const Decision& own) { return !own.found_proof.empty(); }).size();
    if (found > 0 && !shows_all())
      fmt::print("--proofs prints the {} found.\n", counted(found, "proof that was", "proofs that were"));
    if (std::ranges::any_of(verdicts, [](const Decision& own) { return !own.certificate_file.empty(); }))
      fmt::print("Recheck a certificate under {} with: hlcp verify FILE\n", out);
    const bool has_problems = std::ranges::any_of(verdicts, [](const ClaimVerdict& own) {
      return own.claim.scope != "scalar" && (own.verdict == Verdict::refuted || own.refuted_constant);
    });
    if (has_problems && out.empty()) fmt::print("--out DIR writes the problems on which claims fail.\n");
    if (has_problems && !out.empty())
      fmt::print("Replay a problem under {}/counterexamples with: hlcp audit FILE\n", out);
  }

  const ClaimsFile& file_;
  const ProveArguments& arguments_;
  bool json_;
  /// Its width.
  std::optional<std::size_t> terminal_;
  /// Of the columns on a terminal.
  std::vector<std::size_t> widths_{std::string_view("claim").size(), name_of(Verdict::undecided).size(),
                                   name_of(Evidence::certificate).size()};
  std::mutex mutex_;
  Verdicts reached_;
};

}  // namespace

ExitStatus execute(const ProveArguments& arguments, bool json) {
  const ClaimsFile file = load_claims(arguments.claims);
  if (!json) print_pasted(file.all_pasted());
  VerdictPrinter printer(file, arguments, json);
  const Verdicts verdicts = [&] {
    const OnInterrupt on_interrupt([&] { printer.interrupt(); });
    return prove_claims(file, {arguments.seconds, arguments.strict, arguments.out}, arguments.only,
                        [&](const ClaimVerdict& decision) { printer.add(decision); });
  }();
  printer.print(verdicts, false);
  if (count_of(verdicts, Verdict::refuted) > 0) return violated;
  return count_of(verdicts, Verdict::undecided) > 0 ? no_answer : clean;
}

}  // namespace hlcp::detail
