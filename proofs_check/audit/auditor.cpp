#include "proofs_check/audit/auditor.hpp"

#include <fmt/core.h>

#include <map>

#include "core/method/embedding.hpp"
#include "proofs_check/audit/agenda.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/checker.hpp"
#include "proofs_check/audit/reporting.hpp"

namespace hlcp::detail {
namespace {

/// The precisions that take over from double intervals. The last serves only a run that cannot go on.
constexpr std::array<long, 2> wide_bits{256, 640};

/// The last iterate of a run, in a form that every arithmetic fits.
struct Ending {
  RunStatus status = RunStatus::breakdown;
  std::string reason{};
  std::size_t iterations = 0;
  std::vector<Exact> x{}, y{};
  Exact gap{};
};

class Auditor {
 public:
  Auditor(const Setup& setup, const Start& start, const std::vector<const Claim*>& claims,
          Arithmetic arithmetic, const Listeners& listeners, Audit& audit)
      : setup_(setup),
        start_(start),
        claims_(claims),
        arithmetic_(arithmetic),
        listeners_(listeners),
        reports_(audit.result.claims),
        statistics_(audit.statistics),
        open_(claims.size()) {
    for (std::size_t c = 0; c < claims.size(); ++c) {
      if (claims[c]->scope == Scope::step) step_claims_.push_back(c);
    }
  }

  void run_all(AuditResult& result) {
    if (arithmetic_ == Arithmetic::interval) {
      verify(true);
    } else {
      if (arithmetic_ == Arithmetic::quad) {
        const WorkingPrecision precision(192);
        observe<Quad, WideInterval>();
      } else {
        observe<double, Interval>();
      }
    }
    check_run_claims();
    if (!suspects_.empty()) reexamine();
    result.status = ending_.status;
    result.iterations = ending_.iterations;
    if (!ending_.reason.empty())
      result.notes.push_back(fmt::format("after {} steps: {}", ending_.iterations, ending_.reason));
    result.gap = to_real(ending_.gap, arithmetic_);
    const Answer answer = setup_.original ? recover(*setup_.original, ending_.x, ending_.y)
                                          : answer_of(setup_.problem, ending_.x, ending_.y);
    for (const Exact& entry : answer.x) result.x.push_back(to_real(entry, arithmetic_));
    for (const Exact& entry : answer.y) result.y.push_back(to_real(entry, arithmetic_));
    if (setup_.original && ending_.status == RunStatus::converged)
      result.artificial_vanished = artificial_vanished(*setup_.original, start_, ending_.x, ending_.y);
    if (result.artificial_vanished == false) {
      result.notes.emplace_back(
          "the artificial variable did not vanish, so x and y do not solve the problem; it may have no "
          "solution (try `hlcp solve`), or eps may be too large");
    } else if (answer.objective) {
      result.objective = to_real(*answer.objective, arithmetic_);
    }
  }

 private:
  template <Scalar T>
  void keep(const Outcome<T>& outcome) {
    ending_ = {outcome.status, outcome.reason, outcome.iterations, {}, {}, to_exact(outcome.gap)};
    for (const T& entry : outcome.x) ending_.x.push_back(to_exact(entry));
    for (const T& entry : outcome.y) ending_.y.push_back(to_exact(entry));
    statistics_.factorizations = outcome.factorizations;
  }

  template <Scalar T>
  void announce(const Step<T>& step, bool used_certificate) {
    seen_ = step.k;
    statistics_.certificate_uses += used_certificate ? 1 : 0;
    if (listeners_.trace) listeners_.trace(scalars_of(step, arithmetic_));
    if (listeners_.step) listeners_.step(enclosure_of(step));
  }

  [[nodiscard]] Checker<Exact> checker_on_centre() const {
    Checker<Exact> checker(setup_, start_, claims_);
    checker.load(step_on_centre(setup_, start_));
    return checker;
  }

  void count(std::size_t c, std::size_t k, Check check) {
    ClaimReport& report = reports_[c];
    constexpr std::array counts{&ClaimReport::held, &ClaimReport::violated, &ClaimReport::undecided,
                                &ClaimReport::not_applicable};
    ++(report.*counts.at(static_cast<std::size_t>(check)));
    if (check == Check::violated) report.first_violation = std::min(report.first_violation.value_or(k), k);
  }

  void log(std::size_t c, const Violation& violation) {
    count(c, violation.k, Check::violated);
    reports_[c].confirmed += violation.proof ? 1 : 0;
    if (listeners_.violation) listeners_.violation(violation);
  }

  /// Takes the last word of the audit's own arithmetic on a check.
  template <Enclosure E>
  void record(std::size_t c, std::size_t k, const Judgement<E>& judgement) {
    const Finding<E>& finding = judgement.finding;
    if (finding.lhs != nullptr && defined(finding.margin) &&
        (!reports_[c].smallest_margin || approximate(finding.margin) < margins_[c])) {
      margins_[c] = approximate(finding.margin);
      reports_[c].smallest_margin = to_real(to_exact(finding.margin), arithmetic_);
      reports_[c].smallest_margin_at = k;
    }
    if (judgement.check == Check::held && listeners_.held)
      listeners_.held(*claims_[c], sides_of(finding, arithmetic_));
    if (judgement.check != Check::violated) return count(c, k, judgement.check);
    const Sides sides = sides_of(finding, arithmetic_);
    if (arithmetic_ == Arithmetic::interval) return log(c, {claims_[c], k, arithmetic_, sides, sides});
    suspects_.emplace(std::pair(k, c), sides);
    open_.add(c, k);
  }

  /// Takes the last word of interval arithmetic on a check.
  template <Enclosure E>
  void settle(std::size_t c, std::size_t k, const Judgement<E>& judgement) {
    if (arithmetic_ == Arithmetic::interval) return record(c, k, judgement);
    const auto suspect = suspects_.extract({k, c});
    if (judgement.check == Check::violated) {
      return log(c, {claims_[c], k, arithmetic_, suspect.mapped(),
                     sides_of(judgement.finding, Arithmetic::interval)});
    }
    ++statistics_.cleared;
    count(c, k, Check::undecided);
  }

  template <Floating T, Enclosure E>
  void observe() {
    statistics_.precision_bits = std::same_as<T, double> ? 53 : 113;
    Checker<E> checker(setup_, start_, claims_);
    keep(run<T>(setup_, start_, [&](const Step<T>& step, const StepFacts& facts) {
      checker.load(step);
      announce(step, !facts.on_centre && (facts.sign_from_certificate || checker.settled_sign()));
      std::optional<Checker<Exact>> exact;
      if (facts.on_centre) exact.emplace(checker_on_centre());
      for (const std::size_t c : step_claims_) {
        if (exact && exact->judge(c).check == Check::held) {
          record(c, step.k, exact->judge(c));
        } else {
          record(c, step.k, checker.judge(c));
        }
      }
      return true;
    }));
  }

  /// One interval run. It decides the open checks and, if `whole`, those of all steps not yet seen.
  /// What stays undecided stays open, unless this is the `last` word. Returns how the run ended.
  template <Enclosure I>
  Outcome<I> pass(bool whole, bool last) {
    Checker<I> checker(setup_, start_, claims_);
    const Agenda wanted = std::exchange(open_, Agenda(claims_.size()));
    const auto decide = [&](auto& judge, std::size_t k, bool fresh) {
      for (const std::size_t c : step_claims_) {
        if (!fresh && !wanted.contains(c, k)) continue;
        const auto judgement = judge.judge(c);
        if (judgement.check == Check::undecided && !last) {
          open_.add(c, k);
        } else {
          settle(c, k, judgement);
        }
      }
    };
    Outcome<I> outcome = run<I>(setup_, start_, [&](const Step<I>& step, const StepFacts& facts) {
      const bool fresh = whole && step.k > seen_;
      if (fresh) announce(step, facts.sign_from_certificate);
      if (facts.on_centre) {
        Checker<Exact> exact = checker_on_centre();
        decide(exact, step.k, fresh);
      } else {
        checker.load(step);
        decide(checker, step.k, fresh);
      }
      return whole || step.k < wanted.last_step();
    });
    wanted.for_each_after(outcome.iterations, [&](std::size_t c, std::size_t k) { open_.add(c, k); });
    if (whole && outcome.iterations >= ending_.iterations) keep(outcome);
    return outcome;
  }

  /// Interval runs at rising precision, until the run has ended (if `whole`) and no check is open.
  void verify(bool whole) {
    if (whole) statistics_.precision_bits = 53;
    RunStatus status = pass<Interval>(whole, false).status;
    for (const long bits : wide_bits) {
      whole = whole && status == RunStatus::breakdown;
      if (!whole && open_.last_step() == 0) return;
      if (listeners_.progress) listeners_.progress(fmt::format("retrying with {}-bit intervals", bits));
      const WorkingPrecision precision(bits);
      statistics_.precision_bits = std::max(statistics_.precision_bits, bits);
      status = pass<WideInterval>(whole, true).status;
      if (status != RunStatus::breakdown) break;
    }
    if (arithmetic_ == Arithmetic::interval)
      open_.for_each_after(0, [this](std::size_t c, std::size_t k) { count(c, k, Check::undecided); });
  }

  [[nodiscard]] Checker<Exact> run_checker(const Ending& ending) const {
    Checker<Exact> checker(setup_, start_, claims_);
    checker.set("iterations", static_cast<double>(ending.iterations));
    checker.set("gap", ending.gap);
    return checker;
  }

  /// A claim about a run speaks of one that converged.
  void check_run_claims() {
    Ending blurred{.iterations = ending_.iterations, .gap = ending_.gap};
    if (arithmetic_ != Arithmetic::interval) {
      blurred.gap = blurred.gap *
                    (1.0 + Exact(WideInterval(plus_minus(arithmetic_ == Arithmetic::quad ? 1e-28 : 1e-11))));
    }
    Checker<Exact> checker = run_checker(blurred);
    std::optional<Checker<Exact>> proof;
    for (std::size_t c = 0; c < claims_.size(); ++c) {
      if (claims_[c]->scope != Scope::run) continue;
      const auto judgement =
          ending_.status == RunStatus::converged ? checker.judge(c) : Judgement<Exact>{Check::not_applicable};
      const bool exact = arithmetic_ == Arithmetic::interval;
      if (judgement.check != (exact ? Check::undecided : Check::violated)) {
        record(c, ending_.iterations, judgement);
        continue;
      }
      if (!proof) prove_ending(exact, proof);
      if (!exact)
        suspects_.emplace(std::pair(ending_.iterations, c), sides_of(judgement.finding, arithmetic_));
      if (proof || exact) settle(c, ending_.iterations, proof ? proof->judge(c) : judgement);
    }
  }

  /// Runs again without checks, for a proved gap and count; in wide intervals at once if `wide`.
  void prove_ending(bool wide, std::optional<Checker<Exact>>& checker) const {
    const auto attempt = [&]<Enclosure I>(const I& /*kind*/) {
      const Outcome<I> outcome =
          run<I>(setup_, start_, [](const Step<I>&, const StepFacts&) { return true; });
      if (outcome.status == RunStatus::converged)
        checker.emplace(run_checker({.iterations = outcome.iterations, .gap = to_exact(outcome.gap)}));
    };
    if (!wide) attempt(Interval());
    if (!checker) attempt(WideInterval());
  }

  void reexamine() {
    if (listeners_.progress)
      listeners_.progress(
          fmt::format("re-examining {} suspected violations in interval arithmetic", suspects_.size()));
    if (open_.last_step() != 0) verify(false);
    // The exact run did not get this far, so these remain observations.
    for (const auto& [place, sides] : suspects_)
      log(place.second, {claims_[place.second], place.first, arithmetic_, sides});
  }

  const Setup& setup_;
  const Start& start_;
  const std::vector<const Claim*>& claims_;
  Arithmetic arithmetic_;
  const Listeners& listeners_;
  std::vector<ClaimReport>& reports_;
  AuditStatistics& statistics_;
  std::vector<std::size_t> step_claims_;
  std::vector<double> margins_ = std::vector<double>(claims_.size());
  Agenda open_;
  /// Floating-point violations that await interval arithmetic, by step and claim.
  std::map<std::pair<std::size_t, std::size_t>, Sides> suspects_;
  /// The last step that the listeners heard of.
  std::size_t seen_ = 0;
  Ending ending_;
};

Audit audit_claims(const Setup& setup, const ClaimsFile& file, const std::vector<const Claim*>& claims,
                   Arithmetic arithmetic, const Listeners& listeners) {
  Audit audit{{.n = setup.problem.q.size(),
               .monotone = setup.monotonicity.monotone,
               .iteration_bound = setup.iteration_bound,
               .assumptions = check_assumptions(file.standing, setup)},
              {}};
  for (const Claim* claim : claims) audit.result.claims.push_back({claim->id});
  if (!setup.start) {
    const char* const cause = setup.has_no_interior ? "it is proved that there is no strictly feasible point"
                                                    : "no start was found";
    audit.result.notes.push_back(
        fmt::format("{}, and only a monotone problem can be embedded in one that has {}", cause,
                    setup.has_no_interior ? "such a point" : "one"));
    return audit;
  }
  if (!setup.start->note.empty()) audit.result.notes.push_back(setup.start->note);
  Auditor(setup, *setup.start, claims, arithmetic, listeners, audit).run_all(audit.result);
  return audit;
}

}  // namespace

Audit run_audit(const Setup& setup, const ClaimsFile& file, const std::vector<const Claim*>& claims,
                Arithmetic arithmetic, const Listeners& listeners) {
  std::vector<const Claim*> unambiguous = claims;
  std::erase_if(unambiguous, [](const Claim* claim) { return !claim->ambiguities.empty(); });
  Audit audit = audit_claims(setup, file, unambiguous, arithmetic, listeners);
  AuditResult& result = audit.result;
  for (auto claim = claims.begin(); claim != claims.end(); ++claim) {
    const auto& ambiguities = (*claim)->ambiguities;
    if (ambiguities.empty()) continue;
    result.claims.insert(
        result.claims.begin() + (claim - claims.begin()),
        {.id = (*claim)->id, .undecided = (*claim)->scope == Scope::step ? result.iterations : 1});
    result.notes.push_back(
        fmt::format("{} is undecided: {}", (*claim)->id, describe_ambiguities(ambiguities)));
  }
  return audit;
}

std::size_t total(const AuditResult& result, std::size_t ClaimReport::*count) {
  std::size_t sum = 0;
  for (const ClaimReport& report : result.claims) sum += report.*count;
  return sum;
}

}  // namespace hlcp::detail

hlcp::AuditResult hlcp::audit(const Problem& problem, const AuditOptions& options,
                              const StepObserver& observer) {
  const detail::ClaimsFile file = detail::load_claims(options.claims);
  return detail::run_audit(detail::prepare_run(problem, options.run), file,
                           audited_claims(file, options.as_printed, options.sharp), options.arithmetic,
                           {.step = observer})
      .result;
}
