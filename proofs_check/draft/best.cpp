#include "proofs_check/draft/best.hpp"

#include <fmt/core.h>

#include "core/io/json.hpp"
#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/claims/excerpt.hpp"
#include "proofs_check/lemmas/find_proof.hpp"
#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/steps/refute.hpp"

namespace hlcp::detail {
namespace {

constexpr double boundary_precision = 3e-4;
/// A constant below this is measured against it.
constexpr double least_scale = 0.01;
constexpr int largest_simple_denominator = 6;

Claim reopened(const ClaimsFile& file, const Claim& claim) {
  Json excerpt = excerpt_of(file, claim);
  excerpt["claim"].erase("constant");
  const Claim read = parse_excerpt(file.name, excerpt).claims.front();
  Claim open = claim;
  std::tie(open.assume, open.check, open.variables) = std::tie(read.assume, read.check, read.variables);
  open.constant.reset();
  open.proof.clear();
  open.induction.clear();
  return open;
}

}  // namespace

ConstantSearch::ConstantSearch(const ClaimsFile& file, const Claim& claim, ProverOptions options)
    : file_(file), open_(reopened(file, claim)), options_(std::move(options)) {
  const Deadline deadline = after(3 * options_.seconds);
  one_is_false_ = seems_false(1, deadline);
  constexpr std::array probes{4.0, 0.25, 32.0, 0.0, -1.0, 1024.0, -32.0, 1e6, -1e6};
  const auto* const other = std::ranges::find_if(probes, [&](double value) {
    return is_past(deadline) || seems_false(value, deadline) != one_is_false_;
  });
  // A search that was cut short does not suggest that the claim holds.
  is_out_of_time_ = is_past(deadline);
  if (other == probes.end() || is_out_of_time_) return;
  double holds = one_is_false_ ? *other : 1;
  boundary_ = one_is_false_ ? 1 : *other;
  side_ = holds > boundary_ ? 1 : -1;
  while (abs(holds - boundary_) > boundary_precision * std::max(abs(boundary_), least_scale) &&
         !is_past(deadline)) {
    const Rational middle = round_to_digits((holds + boundary_) / 2 + 1e-12, 6);
    (seems_false(middle, deadline) ? boundary_ : holds) = middle.get_d();
  }
}

Settlement ConstantSearch::decide_scalar(const Claim& claim) const {
  ProverOptions brief = options_;
  brief.seconds /= 10;
  brief.strict = true;
  return detail::prove(statement_of(claim), brief);
}

bool ConstantSearch::seems_false(const Rational& value, Deadline deadline) const {
  const Claim claim = with_constant(open_, value);
  if (claim.scope == Scope::scalar) return decide_scalar(claim).verdict == Verdict::refuted;
  const bool by_steps = claim.scope == Scope::step && !file_.standing.algorithm.text.infeasible_start;
  return by_steps ? seems_to_break(file_, claim, 1, deadline)
                  : refute_by_run(file_, claim, share_of(deadline, 0.25)).has_value();
}

Rational ConstantSearch::beyond(double share) const {
  const double scale = std::max(abs(boundary_), least_scale);
  const int outward = share > 0 ? side_ : -side_;
  const int digits = (abs(share) < 0.02 ? 4 : 3) - (abs(boundary_) < least_scale ? 2 : 0);
  return outward * digits_above(outward * (boundary_ + side_ * share * scale), digits);
}

void ConstantSearch::refute(Settlement& settlement) const {
  const Deadline deadline = after(3 * options_.seconds);
  for (const double share : {0.0, -0.002, -0.01, -0.05, -0.3}) {
    if (side_ == 0 || settlement.refuted_constant || is_past(deadline)) return;
    const Claim claim = with_constant(open_, beyond(share));
    if (claim.scope == Scope::scalar) {
      const Settlement found = decide_scalar(claim);
      if (found.verdict != Verdict::refuted) continue;
      if (found.counterexample) settlement.witness = counterexample_json(file_, claim, *found.counterexample);
    } else {
      auto breach = refute_by_step(file_, claim, 3, deadline);
      if (!breach) breach = refute_by_run(file_, claim, share_of(deadline, 0.25));
      if (!breach) continue;
      settlement.witness = breach->witness;
    }
    settlement.refuted_constant = claim.constant;
  }
}

std::optional<Claim> ConstantSearch::proved_at(const Rational& value, const Settlements& settled) const {
  const Claim claim = with_constant(open_, value);
  if (claim.scope != Scope::scalar) return find_proof(file_, claim, settled, options_).claim;
  return decide_scalar(claim).verdict == Verdict::proved ? std::optional(claim) : std::nullopt;
}

std::optional<Claim> ConstantSearch::prove(const Settlements& settled) const {
  if (side_ == 0) return std::nullopt;
  const Deadline deadline = after(3 * options_.seconds);
  // A bound that is attained may have a proof for just that value.
  const Rational far = beyond(0.004);
  const Rational simple =
      simplest_between(std::min(Rational(boundary_), far), std::max(Rational(boundary_), far));
  if (auto claim = simple.get_den() <= largest_simple_denominator ? proved_at(simple, settled) : std::nullopt)
    return claim;
  double failed = 0;
  for (double share : {0.002, 0.012, 0.9, 9.0}) {
    if (Clock::now() > deadline) break;
    std::optional<Claim> best = proved_at(beyond(share), settled);
    while (best && failed > 0 && share - failed > 0.012 * (1 + share) && Clock::now() < deadline) {
      const double middle = sqrt(failed * share);
      auto better = proved_at(beyond(middle), settled);
      (better ? share : failed) = middle;
      if (better) best = std::move(better);
    }
    if (best) return best;
    failed = share;
  }
  return std::nullopt;
}

std::string ConstantSearch::obstacle() const {
  if (side_ != 0) return "";
  if (is_out_of_time_) return "the time ran out";
  return fmt::format("{} value of {} that was tried, from -1e6 to 1e6, seems to break it",
                     one_is_false_ ? "every" : "no", open_.best.value());
}

}  // namespace hlcp::detail
