#pragma once

#include <mutex>

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// What short searches proposed for statements, or that they found nothing. Threads may share it. The checker
/// has not seen these proofs.
class ProofMemo {
 public:
  using Entry = std::optional<Proof>;

  /// Null for a statement that is new. An entry stays as long as this does.
  [[nodiscard]] const Entry* find(const Statement& statement) const {
    const std::scoped_lock lock(mutex_);
    const auto found = entries_.find(key_of(statement));
    return found == entries_.end() ? nullptr : &found->second;
  }

  const Entry& add(const Statement& statement, Entry entry) {
    const std::scoped_lock lock(mutex_);
    return entries_.emplace(key_of(statement), std::move(entry)).first->second;
  }

 private:
  using Parts = std::vector<std::tuple<Expr, Relation, Expr>>;
  using Key = std::tuple<std::vector<std::string>, Parts, Parts, bool>;

  static Key key_of(const Statement& statement) {
    const auto parts = [](const Condition& condition) {
      Parts all;
      for (const Comparison& part : condition) all.emplace_back(part.left, part.relation, part.right);
      return all;
    };
    return {statement.variables, parts(statement.hypotheses), parts(statement.conclusion),
            statement.presumes_defined};
  }

  mutable std::mutex mutex_;
  std::map<Key, Entry> entries_;
};

}  // namespace hlcp::detail
