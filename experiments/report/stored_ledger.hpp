#pragma once

#include <map>
#include <set>

#include "core/io/json.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {

/// A string as it is, null as nothing, and any other value as JSON.
std::string text_of(const Json& value);

/// The contents of a ledger.json of any release, and how its claims hang together. The document must outlive
/// this. A damaged one throws Json::exception.
class StoredLedger {
 public:
  using Claims = std::vector<const Json*>;

  explicit StoredLedger(const Json& document);

  [[nodiscard]] const Json& document() const { return document_; }
  [[nodiscard]] const Claims& claims() const { return claims_; }
  /// Whether it is from the release that could prove false claims.
  [[nodiscard]] bool is_unreliable() const;
  /// Whether it is from a release that looked for no examples, and has a proved claim.
  [[nodiscard]] bool predates_examples() const;
  /// What a reader must know of the release that wrote it, or empty.
  [[nodiscard]] std::string warning() const;
  /// The ledger's own sentences, after that warning.
  [[nodiscard]] std::vector<std::string> conclusion() const;

  [[nodiscard]] Claims with_verdict(std::string_view verdict) const;
  /// Each of these is null if there is none.
  [[nodiscard]] const Json* repair_of(const Json& claim) const;
  [[nodiscard]] const Json* repaired_by(const Json& repair) const;
  /// Those of `rests_on`. If no claim of the file has that key, those that its proof cites.
  [[nodiscard]] Claims premises_of(const Json& claim) const;
  /// The claims that rest on a claim or on its repair, directly or not.
  [[nodiscard]] Claims touched_by(const Json& claim) const;
  /// The claims about whole runs, apart from repairs, and from those that are settled and on which another
  /// rests.
  [[nodiscard]] Claims theorems() const;
  /// The members of `definitions` that those claims use, directly or not, each as "head == body".
  [[nodiscard]] std::vector<std::string> definitions_in(const Claims& claims) const;

  /// The ranges and the assumptions of a claim, and the value of its constant, as formulas. A range reads
  /// "t in (0, 1)".
  [[nodiscard]] static std::vector<std::string> hypotheses_of(const Json& claim);
  /// Such as "without the assumption size", or empty.
  [[nodiscard]] static std::string waivers_of(const Json& claim);
  /// The method's parameters, as equations.
  [[nodiscard]] std::vector<std::string> parameters() const;
  /// A claim's `detail`, parted into the point at which it fails, as equations, and the words after that. The
  /// point is empty if it does not begin with one.
  [[nodiscard]] static std::pair<std::vector<std::string>, std::string> witness_of(const Json& claim);
  /// A claim's example, as "name = value" for each of its members.
  [[nodiscard]] static std::string example_of(const Json& claim);
  /// The command that decides a claim again, or replays its witness, in the ledger's folder.
  [[nodiscard]] std::string command_for(const Json& claim) const;

 private:
  [[nodiscard]] const Json* find(const std::string& id) const;

  const Json& document_;
  Claims claims_;
  std::map<std::string, const Json*> by_id_;
  std::map<const Json*, Claims> users_;
  const char* premises_key_ = "cites";
};

inline std::string id_of(const Json& claim) { return text_of(claim.at("id")); }
inline std::string verdict_text(const Json& claim) { return text_of(claim.at("verdict")); }
/// Whether it is proved only because nothing meets its assumptions.
inline bool says_nothing(const Json& claim) { return claim.value("vacuous", Json()) == true; }
/// Whether an example was checked to meet its assumptions.
inline bool has_example(const Json& claim) { return claim.value("vacuous", Json()) == false; }

}  // namespace hlcp::detail
