#include "experiments/reproduce/coq_check.hpp"

#include "experiments/reproduce/ledger.hpp"
#include "proofs_check/coq/folder.hpp"

namespace hlcp::detail {

CoqCheck check_in_coq(const Ledger& ledger, const std::filesystem::path& folder) {
  const auto& improvement = ledger.improvement;
  coq::Project project =
      coq::export_project({ledger.file, &ledger.settlements,
                           improvement && !improvement->flaw ? &improvement->certificate : nullptr});
  for (std::size_t i = 0; i < ledger.entries.size(); ++i) {
    const LedgerEntry& entry = ledger.entries[i];
    if (entry.decision.verdict == Verdict::refuted &&
        ledger.settlements.at(entry.claim->id).verdict != Verdict::refuted)
      project.outcomes[i].reason = "only an interval run refutes it";
  }
  coq::write_project(project, folder);
  const bool is_built = coq::check_project(project, folder);
  const auto border = project.outcomes.begin() + std::ssize(ledger.entries);
  return {{project.outcomes.begin(), border}, {border, project.outcomes.end()}, is_built};
}

}  // namespace hlcp::detail
