#pragma once

// Proofs in JSON. Their inferences name terms by their place in one shared list.

#include "core/io/json.hpp"
#include "proofs_check/checker/proof.hpp"

namespace hlcp::detail {

class ProofWriter {
 public:
  /// The list of its inferences.
  Json write(const Proof& proof);
  /// The terms of all that was written, each after its arguments.
  [[nodiscard]] const Json& terms() const { return terms_; }

 private:
  std::size_t place_of(const Expr& term);

  std::map<Expr, std::size_t> places_;
  Json terms_ = Json::array();
};

/// Reads values from `parse_exact_json`. It throws an InputError that names `place` for any that has not the
/// form of a proof, and checks nothing else.
class ProofReader {
 public:
  ProofReader(const Json& terms, const std::string& place);

  [[nodiscard]] Proof read(const Json& inferences, const std::string& place) const;

 private:
  std::vector<Expr> terms_;
};

}  // namespace hlcp::detail
