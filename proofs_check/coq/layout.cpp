#include "proofs_check/coq/layout.hpp"

#include <fmt/format.h>

#include "proofs_check/coq/notation.hpp"

namespace hlcp::detail::coq {
namespace {

/// Loading the library takes Coq a second, so short units share a file until it has this many bytes.
constexpr std::size_t shared_file_size = 60'000;

constexpr std::string_view makefile =
    R"make(# `make` checks the proofs. `make assumptions` also checks that they rest on the axioms of axioms.txt alone.
# It needs Coq with Coquelicot and Interval: on Debian, the packages coq, libcoq-coquelicot and libcoq-interval.
JOBS ?= $(shell nproc)

all: Makefile.coq
	$(MAKE) -f Makefile.coq -j$(JOBS)

assumptions: all
	coqc -Q . HLCP Assumptions.v
	grep -q '^Axioms:' assumptions.out
	@! grep -oE '^[^ :]+' assumptions.out | grep -vxF -e Axioms -f axioms.txt | sed 's/^/Taken without proof: /' | grep . >&2
	@echo 'The theorems rest on no axiom but those of axioms.txt.'

clean: Makefile.coq
	$(MAKE) -f Makefile.coq cleanall

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o Makefile.coq

.PHONY: all assumptions clean
)make";

/// It takes Coq longer than most proofs do, so `make` leaves it out.
constexpr std::string_view assumptions =
    "From HLCP Require Import Theorems.\nRedirect \"assumptions\" Print Assumptions everything.\n";

std::vector<const Theorem*> theorems_of(const Project& project) {
  std::vector<const Theorem*> all;
  all.reserve(project.theorems.size());
  for (const Theorem& theorem : project.theorems) all.push_back(&theorem);
  for (const Outcome& outcome : project.outcomes) {
    for (const Theorem& theorem : outcome.theorems) all.push_back(&theorem);
  }
  return all;
}

std::string statements(const Project& project) {
  std::string text = project.preface.empty() ? "" : comment(project.preface) + '\n';
  text += comment(
      "What is claimed, in the terms of Spec.v. Theorems.v says which claims are proved and which refuted.\n"
      "In Coq 1/0 is a number, so a line marked `defined` says that a divisor is not 0, or the like.");
  text += "\nFrom Coq Require Import Reals.\nFrom HLCP Require Import Spec.\nOpen Scope R_scope.\n";
  for (const auto& [name, definition] : project.methods)
    text += fmt::format("\nDefinition {} (n : nat) (o : parameters) : method := {}.\n", name, definition);
  for (const Theorem* theorem : theorems_of(project)) {
    const std::string note = theorem->note.empty() ? "" : "\nNote: " + theorem->note + '.';
    text += fmt::format("\n{}\nDefinition {} : Prop :={}.\n", comment(theorem->about + note),
                        theorem->statement_name(), theorem->statement);
  }
  for (const Outcome& outcome : project.outcomes) {
    if (!outcome.is_exported())
      text += '\n' + comment(fmt::format("{} is left out: {}.", outcome.id, outcome.reason)) + '\n';
  }
  return text;
}

std::string module_of(const std::string& place) { return place.substr(place.rfind('/') + 1); }

/// It imports no names but those of the statements, so no proof can hide one of them.
std::string theorems(const Project& project, const Layout& layout) {
  std::string text = comment("Each claim of Statements.v is proved here, or its negation (~) is.");
  text += "\nFrom HLCP Require Newton Realisation.\n";
  std::set<std::string> modules;
  for (const auto& place : layout.places) modules.insert(module_of(place.second));
  for (const std::string& module : modules) text += fmt::format("From HLCP Require {}.\n", module);
  text += "From HLCP Require Import Spec Statements.\n";
  std::vector<std::string> names;
  const auto add = [&](const std::string& name, const std::string& type, const std::string& proof) {
    text += fmt::format("\nTheorem {} : {}.\nProof. exact {}. Qed.\n", name, type, proof);
    names.push_back(name);
  };
  add("newton_exists", "newton_step_exists", "Newton.newton_exists");
  add("monotone_p_star", "monotone_is_p_star", "Newton.monotone_p_star");
  add("start_exists", "starts_exist", "Realisation.start_exists");
  for (const Theorem* theorem : theorems_of(project)) {
    const std::string module = module_of(layout.places.at(theorem->unit()));
    add(theorem->theorem_name(), theorem->type(),
        (module == theorem->unit() ? "" : module + '.') + theorem->proof);
  }
  return text + fmt::format("\nDefinition everything := (\n  {}).\n", fmt::join(names, ",\n  "));
}

}  // namespace

Layout lay_out(const Project& project) {
  Layout layout;
  auto& [files, places] = layout;
  for (const auto& [name, contents] : coq_resources())
    files.emplace(fmt::format("{}{}", name == "Spec.v" || name == "axioms.txt" ? "" : "library/", name),
                  contents);

  std::set<std::string> alone = project.apart;
  for (const Unit& unit : project.units) alone.insert(unit.uses.begin(), unit.uses.end());
  std::vector<std::string> shared_files;
  bool has_room = false;
  for (const auto& [name, text, uses] : project.units) {
    // A file's name may have no prime, so such a unit is a module even where it gets a file to itself.
    if (uses.empty() && (!alone.contains(name) || name.find('\'') != std::string::npos)) {
      if (!has_room || alone.contains(name)) {
        shared_files.push_back(fmt::format("Numbers_{}", shared_files.size() + 1));
        files["proofs/" + shared_files.back() + ".v"] =
            fmt::format("{}\nFrom HLCP Require Import Statements Descent Certificate.\n", proof_mark);
      }
      places[name] = "proofs/" + shared_files.back();
      files.at(places[name] + ".v") += fmt::format("\nModule {0}.\n{1}End {0}.\n", name, text);
      has_room = !alone.contains(name) && files.at(places[name] + ".v").size() <= shared_file_size;
      continue;
    }
    places[name] = "proofs/" + name;
    files[places[name] + ".v"] =
        fmt::format("{}\n{}From HLCP Require Import Statements Descent Witness.\n\n{}", proof_mark,
                    uses.empty() ? "" : fmt::format("From HLCP Require {}.\n", fmt::join(uses, " ")), text);
  }
  files["Statements.v"] = statements(project);
  files["Theorems.v"] = theorems(project, layout);
  std::string list = fmt::format("{}\n-Q . HLCP\n", project_mark);
  for (const auto& file : files) list += file.first.ends_with(".v") ? file.first + '\n' : "";
  files["_CoqProject"] = list;
  files["Makefile"] = makefile;
  files["Assumptions.v"] = assumptions;
  return layout;
}

}  // namespace hlcp::detail::coq
