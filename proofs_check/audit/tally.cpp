#include "proofs_check/audit/tally.hpp"

namespace hlcp::detail {

Tally::Tally(const Subject& subject, const StepFeed& feed)
    : subject_(subject),
      feed_(feed),
      margins_(subject.claims.size()),
      moving_places_(margins_),
      moving_(margins_.size()) {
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
    const bool is_least = !report.smallest_margin || place < margins_[claim];
    const bool is_least_moving =
        feed_.has_moved_by(step) && (!moving_[claim] || place < moving_places_[claim]);
    if (!is_least && !is_least_moving) return;
    const Margin margin{to_real(to_exact(finding.margin), subject_.arithmetic), iteration_of(step)};
    if (is_least) {
      margins_[claim] = place;
      report.smallest_margin = margin.value;
      report.smallest_margin_at = margin.k;
    }
    if (is_least_moving) {
      moving_places_[claim] = place;
      moving_[claim] = margin;
    }
  };
  std::visit(note, judgement);
}

std::map<std::string, Margin> Tally::moving_margins() const {
  std::map<std::string, Margin> all;
  for (std::size_t claim = 0; claim < moving_.size(); ++claim) {
    if (moving_[claim]) all.emplace(reports_[claim].id, *moving_[claim]);
  }
  return all;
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
