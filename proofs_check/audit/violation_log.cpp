#include "proofs_check/audit/violation_log.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/witness.hpp"

namespace hlcp::detail {

ViolationLog::ViolationLog(const std::filesystem::path& folder, std::size_t limit)
    : folder_(std::filesystem::absolute(folder).lexically_normal()), limit_(limit), lines_(path_in(folder)) {}

std::filesystem::path ViolationLog::new_witness_path(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  return folder_ / "witnesses" / (names_.fresh(name) + ".json");
}

ViolationLog::Run::Run(ViolationLog& log, std::string label, const Setup& setup, const ClaimsFile& file)
    : log_(log),
      label_(std::move(label)),
      setup_(setup),
      file_(file),
      within_assumptions_(within(check_assumptions(file.standing, setup))) {}

void ViolationLog::Run::add(const Violation& violation) {
  const Claim& claim = *violation.claim;
  Logged& logged = claims_[claim.id];
  if (logged.witness.empty() && setup_.start) {
    logged = {log_.new_witness_path(claim.id + "-" + label_), violation.k};
    write_file(logged.witness, witness_json(with_start(setup_.problem, *setup_.start), setup_.plan,
                                            violation.k, &file_, &claim));
  }
  if (logged.lines++ >= log_.limit_) return;
  Json line = new_document();
  line.update({{"claim", claim.id},
               {"k", violation.k},
               {"lhs", json_of(violation.sides.lhs)},
               {"rhs", json_of(violation.sides.rhs)},
               {"arith", name_of(violation.arithmetic)},
               {"within_assumptions", within_assumptions_},
               {"confirmed", violation.proof.has_value()},
               {"run", label_},
               {"witness", logged.witness.string()}});
  if (!violation.stage.empty()) line["stage"] = violation.stage;
  if (violation.k != logged.k) line["replay_with"] = fmt::format("--max-iter {}", violation.k);
  if (claim.check.size() > 1)
    line["comparison"] = to_text(Condition{claim.check[violation.sides.comparison]});
  if (violation.sides.fault != nullptr) line["reason"] = fmt::format("undefined: {}", violation.sides.fault);
  if (violation.proof && violation.arithmetic != Arithmetic::interval) {
    line["interval"] = {{"lhs", json_of(violation.proof->lhs)}, {"rhs", json_of(violation.proof->rhs)}};
  }
  const std::scoped_lock lock(log_.mutex_);
  log_.lines_.write(dump(line) + '\n');
}

std::filesystem::path ViolationLog::Run::witness(const std::string& id) const {
  const auto found = claims_.find(id);
  return found == claims_.end() ? std::filesystem::path() : found->second.witness;
}

}  // namespace hlcp::detail
