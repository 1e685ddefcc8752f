#pragma once

// The pieces of a Coq project.

#include <set>
#include <string>
#include <vector>

namespace hlcp::detail::coq {

/// An entry of Statements.v, and what is proved of it.
struct Theorem {
  /// Its statement is called claim_NAME.
  std::string name;
  /// A comment.
  std::string about;
  std::string statement;
  /// The proof, or that of its negation.
  std::string proof;
  bool is_refuted = false;
  /// Why it may say less than it seems to.
  std::string note{};

  void add_note(const std::string& more) { note += (note.empty() ? "" : "; ") + more; }
  [[nodiscard]] std::string statement_name() const { return "claim_" + name; }
  [[nodiscard]] std::string theorem_name() const { return (is_refuted ? "refuted_" : "proved_") + name; }
  [[nodiscard]] std::string unit() const { return proof.substr(0, proof.find('.')); }
  [[nodiscard]] std::string type() const { return (is_refuted ? "~ " : "") + statement_name(); }
};

/// A Coq module with proofs.
struct Unit {
  std::string name;
  std::string text;
  /// The units that it uses. One that has none is quick, and shares a file with others.
  std::set<std::string> uses{};
};

/// All that is written for one claim. Its own theorem comes first.
struct Exported {
  std::vector<Theorem> theorems{};
  std::vector<Unit> units{};

  void add(Exported more);
};

class Module;

/// Ends a module with the theorem, and makes it a unit. The tactics prove the theorem's type.
Exported conclude(Theorem theorem, Module& module, const std::string& tactics,
                  std::set<std::string> uses = {});

/// The unit of the theorem with that name.
inline std::string unit_name(const std::string& name) { return "Proof_" + name; }

}  // namespace hlcp::detail::coq
