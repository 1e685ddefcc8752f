#include "proofs_check/audit/tally.hpp"

namespace hlcp::detail {

Tally::Tally(const Subject& subject) : subject_(subject), margins_(subject.claims.size()) {
  for (const Claim* claim : subject.claims) reports_.push_back({claim->id});
}

std::size_t Tally::iteration_of(std::size_t step) const {
  const std::size_t stages = subject_.setup.stages().size();
  return (step + stages - 1) / stages;
}

void Tally::settle(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
  observe(claim, step, judgement);
  if (check_of(judgement) != Check::violated) return;
  const Sides sides = sides_of(judgement, Arithmetic::interval);
  count_violation(claim, step, sides, sides);
}

void Tally::note_margin(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
  ClaimReport& report = reports_[claim];
  const auto note = [&](const auto& own) {
    const auto& finding = own.finding;
    if (finding.lhs == nullptr || !defined(finding.margin)) return;
    const std::pair place(approximate(finding.margin), step);
    if (report.smallest_margin && !(place < margins_[claim])) return;
    margins_[claim] = place;
    report.smallest_margin = to_real(to_exact(finding.margin), subject_.arithmetic);
    report.smallest_margin_at = iteration_of(step);
  };
  std::visit(note, judgement);
}

void Tally::observe(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
  note_margin(claim, step, judgement);
  ClaimReport& report = reports_[claim];
  const bool applies = std::visit([](const auto& own) { return own.finding.lhs != nullptr; }, judgement);
  const Check check = check_of(judgement);
  if (check == Check::not_applicable) ++report.not_applicable;
  if (check == Check::held) {
    ++report.held;
    if (subject_.listeners.held)
      subject_.listeners.held(*subject_.claims[claim], sides_of(judgement, subject_.arithmetic));
  }
  if (check != Check::undecided) return;
  if (applies && subject_.is_theorem(*subject_.claims[claim])) {
    ++report.held;
    ++report.held_by_proof;
  } else {
    ++report.undecided;
  }
}

void Tally::count_violation(std::size_t claim, std::size_t step, const Sides& sides,
                            const std::optional<Sides>& proof) {
  ClaimReport& report = reports_[claim];
  const std::size_t k = iteration_of(step);
  ++report.violated;
  report.confirmed += proof ? 1 : 0;
  report.first_violation = std::min(report.first_violation.value_or(k), k);
  if (!subject_.listeners.violation) return;
  const std::vector<StageRule>& stages = subject_.setup.stages();
  const bool has_stage = stages.size() > 1 && subject_.claims[claim]->scope == Scope::step;
  subject_.listeners.violation({subject_.claims[claim], k, subject_.arithmetic, sides, proof,
                                has_stage ? stages[(step - 1) % stages.size()].name : ""});
}

}  // namespace hlcp::detail
