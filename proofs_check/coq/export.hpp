#pragma once

// Decides what a Coq project gets.

#include "proofs_check/coq/theorem.hpp"
#include "proofs_check/prove/decide.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail::coq {

/// What became of one claim.
struct Outcome {
  std::string id;
  /// The theorems of Theorems.v that go with it, its own first. None if it is not exported.
  std::vector<Theorem> theorems{};
  /// Why it is not exported, or why Coq did not accept it.
  std::string reason{};
  bool is_checked = false;

  [[nodiscard]] bool is_exported() const { return !theorems.empty(); }
  [[nodiscard]] std::string note() const { return is_exported() ? theorems.front().note : ""; }
  /// In a word or two, once the project is built.
  [[nodiscard]] const char* checked_state() const {
    if (!is_exported()) return "left out";
    return is_checked ? "accepted" : "not accepted";
  }
};

struct Project {
  /// A comment on all the statements.
  std::string preface{};
  /// The name and the definition of each method.
  std::vector<std::pair<std::string, std::string>> methods{};
  /// Those about the methods, which belong to no claim.
  std::vector<Theorem> theorems{};
  /// The file's claims in its order, and then those of the certificate.
  std::vector<Outcome> outcomes{};
  std::vector<Unit> units{};
  /// Units that get a file each, though they could share one.
  std::set<std::string> apart{};
};

struct Sources {
  /// If there is a file, these are what `settle_claims` gave for it.
  const ClaimsFile* file = nullptr;
  const Settlements* settlements = nullptr;
  /// It must be valid.
  const Certificate* certificate = nullptr;
};

Project export_project(const Sources& sources);

}  // namespace hlcp::detail::coq
