#include "proofs_check/prove/prover.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/prove/algebra/search.hpp"
#include "proofs_check/prove/branch_and_bound.hpp"
#include "proofs_check/prove/monotone_descent.hpp"
#include "proofs_check/prove/quadratic_point.hpp"
#include "proofs_check/prove/witnesses.hpp"

namespace hlcp::detail {
namespace {

using Word = SolverAnswer::Word;

/// How far each search goes at first, and after Z3 has found no counterexample.
constexpr std::size_t quick_cases = 600;
constexpr std::size_t quick_boxes = 12;
constexpr std::size_t patient_cases = 12'000;
constexpr std::size_t patient_boxes = 3000;
constexpr std::size_t proposing_boxes = 200;
constexpr std::size_t quick_cells = 30'000;
constexpr unsigned z3_orders = 4;

/// The inequalities of a found proof hold on a whole box, and are tight at its centre at most.
std::optional<Proof> by_subdivision(const Obligation& obligation) {
  if (std::ranges::count(obligation.alternatives, Relation::equal, &Comparison::relation) != 0)
    return std::nullopt;
  const Box box = bounding_box(obligation);
  for (const auto& [term, strict] : goals_of(obligation)) {
    const auto extents = extents_of(term, box, obligation.variables);
    if (extents && !find_doubt(term, *extents, strict, quick_cells))
      return Proof{Subdivide{term, strict}, Contradiction{term}};
  }
  return std::nullopt;
}

/// The work on one obligation. It ends with a proof that the checker accepted, with two solvers that agree,
/// with a refutation of the whole statement, or open.
class Attempt {
 public:
  Attempt(const Obligation& obligation, const ProverOptions& options, Witnesses& witnesses, Deadline deadline)
      : obligation_(obligation), options_(options), witnesses_(witnesses), deadline_(deadline) {}

  /// Without any solver.
  bool run_quickly() {
    return boxes({deadline_, 1, false}) || algebra(quick_cases, 0.3) ||
           boxes({deadline_, quick_boxes, false});
  }

  bool run_briefly() {
    const bool is_simple = obligation_.variables.size() == 1;
    return run_quickly() ||
           boxes({share_of(deadline_, 0.7), is_simple ? patient_boxes : proposing_boxes, is_simple});
  }

  void run(bool of_step_claim) {
    if (of_step_claim && take(by_subdivision(obligation_), "interval subdivision")) return;
    if (run_quickly() || ask_z3(0.25) || boxes({share_of(deadline_, 0.3), patient_boxes}) ||
        algebra(patient_cases, 0.3)) {
      return;
    }
    if (z3_ == Word::holds && ask_for_second_opinion(0.7)) return;
    if (boxes({share_of(deadline_, z3_ == Word::none ? 0.5 : 1)}) || z3_ != Word::none || ask_z3(0.6)) return;
    if (z3_ != Word::fails) ask_for_second_opinion(1);
  }

  [[nodiscard]] const std::optional<Proof>& proof() const { return proof_; }
  [[nodiscard]] const char* method() const { return method_; }
  [[nodiscard]] bool solvers_agree() const { return z3_ == Word::holds && qepcad_ == Word::holds; }

  /// What stayed open, and what the solvers said of it.
  [[nodiscard]] std::string what_is_left() const {
    std::string text = obligation_.purpose
                           ? shortened(to_text(obligation_.purpose->part)) + " may be undefined"
                           : "not settled";
    if (!region_.empty()) text += " for " + region_;
    if (solvers_agree()) return text + "; Z3 and QEPCAD agree that it holds, but there is no certificate";
    if (z3_ != Word::holds && qepcad_ != Word::holds) return text;
    constexpr std::array words{"gave no answer", "is not installed (its Debian package is qepcad)",
                               "answered that it holds (unsat)", "answered that it may fail (sat)"};
    return fmt::format("{}; Z3 {}, but QEPCAD {}, and one solver's word is no proof", text,
                       words.at(static_cast<std::size_t>(z3_)), words.at(static_cast<std::size_t>(qepcad_)));
  }

 private:
  // Each of these returns whether the work is over.
  [[nodiscard]] bool over() const { return proof_ || witnesses_.refutation(); }

  bool take(std::optional<Proof> proof, const char* method) {
    if (proof && !find_flaw(obligation_, *proof))
      std::tie(proof_, method_) = std::pair(std::move(proof), method);
    return over();
  }

  bool algebra(std::size_t cases, double share) {
    return take(find_algebraic_proof(obligation_, cases, share_of(deadline_, share)), "algebra");
  }

  bool boxes(const SearchLimits& limits) {
    SearchResult result = branch_and_bound(obligation_, limits, [&](const Valuation& point) {
      return witnesses_.offer(point, "exact evaluation");
    });
    if (!result.region.empty()) region_ = result.region;
    return take(std::move(result.proof),
                obligation_.variables.empty() ? "interval evaluation" : "interval branch and bound");
  }

  /// Z3 on the obligation, or on a part of its domain.
  Word seek_counterexample(const Obligation& part, unsigned order, Deadline deadline) {
    const SolverAnswer answer = options_.z3(part, order, deadline);
    witnesses_.offer(answer, obligation_, "z3");
    return answer.word;
  }

  bool ask_z3(double share) {
    z3_ = seek_counterexample(obligation_, 0, share_of(deadline_, share));
    return over();
  }

  /// Z3 can miss a counterexample in one order of the variables and find it in another, so that comes first.
  bool ask_for_second_opinion(double share) {
    const Deadline end = share_of(deadline_, share);
    const Deadline end_of_orders = sooner(share_of(end, 0.2), 2);
    for (unsigned order = 1; order < z3_orders && z3_ == Word::holds; ++order) {
      if (seek_counterexample(obligation_, order, end_of_orders) == Word::fails) z3_ = Word::fails;
    }
    for (unsigned order = 0; order < 2 && qepcad_ == Word::none && !over(); ++order) {
      const SolverAnswer answer = options_.qepcad(obligation_, order, share_of(end, order == 0 ? 0.6 : 1));
      qepcad_ = answer.word;
      witnesses_.offer(answer, obligation_, "qepcad");
      if (qepcad_ == Word::fails && !over()) look_near(answer.candidate, end);
    }
    return over() || (solvers_agree() && !options_.strict);
  }

  /// QEPCAD's point is rounded. We guess the exact one, or else Z3 may find one beside it.
  void look_near(const Valuation& point, Deadline end) {
    if (fails_at_quadratic_point(obligation_, point, deadline_))
      witnesses_.offer({.word = Word::fails, .candidate = point, .confirmed = true, .rounded = true},
                       obligation_, "qepcad");
    Obligation nearby = obligation_;
    for (const auto& [name, value] : point) {
      const Expr variable = Expr::variable(name);
      const Expr reach(ratio(1, 1000));
      nearby.hypotheses.push_back(below(Expr(value) - reach, variable));
      nearby.hypotheses.push_back(below(variable, Expr(value) + reach));
    }
    for (unsigned order = 0; order < z3_orders && !over(); ++order) seek_counterexample(nearby, order, end);
  }

  const Obligation& obligation_;
  const ProverOptions& options_;
  Witnesses& witnesses_;
  Deadline deadline_;
  std::optional<Proof> proof_;
  const char* method_ = "";
  std::string region_;
  Word z3_ = Word::none;
  Word qepcad_ = Word::none;
};

}  // namespace

Settlement prove(const Statement& statement, const ProverOptions& options) {
  require_sound_arithmetic();
  const Deadline deadline = after(options.seconds);
  Witnesses witnesses(statement);
  Proof proof;
  Evidence evidence = Evidence::certificate;
  std::set<std::string> methods;
  std::optional<std::string> open;
  for (const Obligation& obligation : obligations_of(statement)) {
    Attempt attempt(obligation, options, witnesses, deadline);
    attempt.run(statement.presumes_defined);
    if (witnesses.refutation()) return *witnesses.refutation();
    if (attempt.proof()) {
      append(proof, *attempt.proof());
      if (!obligation.purpose) methods.insert(attempt.method());
    } else if (attempt.solvers_agree() && !options.strict) {
      evidence = Evidence::solvers;
      methods.insert({"qepcad", "z3"});
    } else if (!open) {
      open = attempt.what_is_left();
    }
  }
  if (open) return {{Verdict::undecided, "interval branch and bound", *open}};
  Settlement settlement{{.verdict = Verdict::proved,
                         .method = fmt::format("{}", fmt::join(methods, " and ")),
                         .evidence = evidence}};
  if (evidence == Evidence::certificate) settlement.proofs.push_back(std::move(proof));
  return settlement;
}

std::optional<Proof> certify(const Obligation& obligation, ProverOptions options) {
  options.strict = true;
  const Statement statement{obligation.variables, obligation.hypotheses, obligation.alternatives, true};
  Witnesses witnesses(statement);
  Attempt attempt(obligation, options, witnesses, after(options.seconds));
  attempt.run(false);
  return attempt.proof();
}

std::optional<Proof> propose_proof(const Statement& statement, Deadline deadline) {
  const ProverOptions options;
  Witnesses witnesses(statement);
  Proof proof;
  for (const Obligation& obligation : obligations_of(statement)) {
    std::optional<Proof> part = by_subdivision(obligation);
    if (Attempt attempt(obligation, options, witnesses, deadline); !part && attempt.run_briefly())
      part = attempt.proof();
    if (!part) return std::nullopt;
    append(proof, *part);
  }
  return proof;
}

bool is_quickly_proved(const Statement& statement, Deadline deadline) {
  const ProverOptions options;
  Witnesses witnesses(statement);
  return std::ranges::all_of(obligations_of(statement), [&](const Obligation& obligation) {
    Attempt attempt(obligation, options, witnesses, deadline);
    return attempt.run_quickly() && attempt.proof();
  });
}

}  // namespace hlcp::detail
