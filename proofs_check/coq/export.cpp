#include "proofs_check/coq/export.hpp"

#include <fmt/format.h>

#include <deque>

#include "core/parallel.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/coq/safe_step.hpp"
#include "proofs_check/coq/scalars.hpp"
#include "proofs_check/coq/steps.hpp"
#include "proofs_check/tighten/theorem.hpp"

namespace hlcp::detail::coq {
namespace {

/// Its id, and the claim as it was typed.
std::string about(const Claim& claim) {
  std::string text = claim.id;
  if (!claim.about.empty()) text += ": " + claim.about;
  for (const Variable& variable : claim.variables)
    text += fmt::format("\nfor {} in {}", variable.name, variable.text.text);
  for (const Source& assumption : claim.assume_text) text += "\nassume " + assumption.text;
  text += "\ncheck " + claim.check_text.text;
  if (claim.best && claim.constant)
    text += fmt::format("\nwhere {} = {}", *claim.best, to_text(*claim.constant));
  return text;
}

/// What the text of its claims refers to.
std::string preface(const ClaimsFile& file) {
  std::string text = file.title + (file.title.empty() ? "" : "\n");
  text += "The method: " + describe_steps(file.standing.algorithm);
  if (!file.definitions.empty()) text += "\nThese names of the claims are written out in their statements:";
  for (const auto& [name, definition] : file.definitions)
    text += fmt::format("\n  {} = {}", signature(name, definition), definition.body.text);
  return text;
}

/// The claims about steps and runs, each after those that it cites.
std::vector<const Claim*> in_order_of_use(const ClaimsFile& file, const Settlements& settlements) {
  std::vector<const Claim*> order;
  std::set<const Claim*> placed;
  for (const Claim& claim : file.claims) {
    for (std::vector waiting{&claim}; claim.scope != Scope::scalar && !waiting.empty();) {
      const auto& cites = settlements.at(waiting.back()->id).cites;
      const auto open =
          std::ranges::find_if(cites, [&](const Claim* cited) { return !placed.contains(cited); });
      if (open != cites.end()) {
        waiting.push_back(*open);
        continue;
      }
      if (placed.insert(waiting.back()).second) order.push_back(waiting.back());
      waiting.pop_back();
    }
  }
  return order;
}

void require_certificate(const Settlement& settlement) {
  if (settlement.verdict != Verdict::proved && settlement.verdict != Verdict::refuted)
    throw Unexportable("it is undecided: " + settlement.detail);
  if (settlement.evidence == Evidence::solvers)
    throw Unexportable("two solvers vouch for it, but it has no certificate");
}

Exported export_scalar(Theorem theorem, const Claim& claim, const Settlement& settlement) {
  if (settlement.verdict == Verdict::proved)
    return export_proved(std::move(theorem), statement_of(claim), settlement.proofs.front());
  if (!settlement.counterexample) throw Unexportable("its witness is not rational");
  std::string where;
  for (const auto& [name, value] : *settlement.counterexample)
    where += fmt::format("{} {} = {}", where.empty() ? " at" : ",", name, to_text(value));
  theorem.about += "\nIt fails" + where + '.';
  return export_refuted(std::move(theorem), statement_of(claim), *settlement.counterexample);
}

class Exporter {
 public:
  void add(const ClaimsFile& file, const Settlements& settlements) {
    project_.preface = preface(file);
    std::vector<Theorem> heads;
    for (const Claim& claim : file.claims) {
      project_.outcomes.push_back({claim.id});
      heads.push_back({identifiers_.fresh(claim.id), about(claim), "", ""});
    }
    std::vector<Exported> parts(file.claims.size());
    const auto attempt = [&](const Claim& claim,
                             const std::function<Exported(Theorem, const Settlement&)>& work) {
      const auto i = static_cast<std::size_t>(&claim - file.claims.data());
      try {
        require_certificate(settlements.at(claim.id));
        if (is_vacuous(settlements.at(claim.id)))
          heads[i].add_note("it is vacuous: nothing meets its assumptions");
        Exported derivatives = derivatives_of(claim, heads[i].name);
        parts[i] = work(heads[i], settlements.at(claim.id));
        parts[i].add(std::move(derivatives));
      } catch (const Unexportable& reason) {
        project_.outcomes[i].reason = reason.what();
      }
    };
    // Claims about steps cite each other, so they make one task.
    const auto export_steps = [&] {
      std::optional<StepExporter> steps;
      for (const Claim* claim : in_order_of_use(file, settlements)) {
        attempt(*claim, [&](const Theorem& head, const Settlement& settlement) {
          if (!steps) steps.emplace(file, model_of(file.standing.algorithm, false));
          return settlement.verdict == Verdict::proved ? steps->export_proved(head, *claim, settlement)
                                                       : steps->export_refuted(head, *claim);
        });
      }
    };
    parallel_for(file.claims.size() + 1, [&](std::size_t i) {
      if (i == 0) return export_steps();
      const Claim& claim = file.claims[i - 1];
      if (claim.scope == Scope::scalar)
        attempt(claim, [&](const Theorem& head, const Settlement& settlement) {
          return export_scalar(head, claim, settlement);
        });
    });
    for (std::size_t i = 0; i < parts.size(); ++i) project_.outcomes[i].theorems = take(std::move(parts[i]));
  }

  void add(const Certificate& certificate) {
    const std::size_t first = project_.outcomes.size();
    for (const Claim& claim : theorem_claims(certificate).claims) project_.outcomes.push_back({claim.id});
    const std::span outcomes = std::span(project_.outcomes).subspan(first);
    try {
      const Model& model = model_of(certificate.algorithm, true);
      const auto head = [&](const Outcome& outcome, const std::string& text) {
        return Theorem{identifiers_.fresh(outcome.id), outcome.id + ": " + text, "", ""};
      };
      const Theorem safe = head(outcomes.front(), theorem_text(certificate));
      const auto count = outcomes.size() > 1
                             ? std::optional(head(outcomes.back(), "The count of that theorem."))
                             : std::nullopt;
      for (Theorem& theorem : take(export_safe_step(model, certificate, safe, count)))
        (theorem.name == safe.name ? outcomes.front() : outcomes.back())
            .theorems.push_back(std::move(theorem));
    } catch (const Unexportable& reason) {
      for (Outcome& outcome : outcomes) outcome.reason = reason.what();
    }
  }

  Project finish() && { return std::move(project_); }

 private:
  // No name that comes from an id has a prime.
  static Exported derivatives_of(const Claim& claim, const std::string& name) {
    Exported all;
    for (std::size_t i = 0; i < claim.derivatives.size(); ++i)
      all.add(
          export_derivative({fmt::format("{}'diff_{}", name, i + 1), "A diff of " + claim.id + '.', "", ""},
                            claim.derivatives[i]));
    return all;
  }

  std::vector<Theorem> take(Exported exported) {
    std::ranges::move(exported.units, std::back_inserter(project_.units));
    return std::move(exported.theorems);
  }

  /// Two methods with the same formulas get one name.
  const Model& model_of(const Algorithm& algorithm, bool has_constants) {
    const std::string definition = Model(algorithm, "", has_constants).definition();
    const auto known =
        std::ranges::find(project_.methods, definition, &std::pair<std::string, std::string>::second);
    if (known != project_.methods.end()) return models_.emplace_back(algorithm, known->first, has_constants);
    const Model& model =
        models_.emplace_back(algorithm, models_.empty() ? "the_method" : "the_fixed_method", has_constants);
    std::ranges::move(take(model.direction_theorems()), std::back_inserter(project_.theorems));
    project_.methods.emplace_back(model.name(), definition);
    project_.units.push_back(model.unit());
    return model;
  }

  Project project_;
  Identifiers identifiers_;
  std::deque<Model> models_;
};

}  // namespace

Project export_project(const Sources& sources) {
  Exporter exporter;
  if (sources.file != nullptr) exporter.add(*sources.file, *sources.settlements);
  if (sources.certificate != nullptr) exporter.add(*sources.certificate);
  return std::move(exporter).finish();
}

}  // namespace hlcp::detail::coq
