#pragma once

#include <functional>

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/prove/algebra/bernstein.hpp"

namespace hlcp::detail {

/// Writes inferences, once it is clear that the proof needs them.
using Writer = std::function<void(Proof&)>;

/// Inferences that narrow the signs of one term.
struct Move {
  TermId term;
  /// The terms whose signs it relies on.
  std::vector<TermId> uses;
  Writer write;
};

/// The two cases "the term has one of these signs" and "it has none".
struct Split {
  TermId term;
  Signs signs;
};

/// What the branches of one search share.
struct Workspace {
  Terms terms;
  std::map<std::pair<TermId, std::vector<Bounds>>, std::optional<Combination>> forms{};
};

/// One case of a proof by contradiction: the signs that are known in it, and the moves that gave them.
class Branch {
 public:
  /// Terms with their signs, by which a question is recognized when it comes again.
  using Signature = std::vector<std::pair<TermId, Signs>>;

  explicit Branch(Workspace& workspace);

  [[nodiscard]] Terms& terms() const { return workspace_->terms; }
  [[nodiscard]] Signs signs(TermId term) const { return term < signs_.size() ? signs_[term] : sign::any; }
  [[nodiscard]] Signs signs(const Product& product) const;
  [[nodiscard]] Signs signs(const Combination& combination) const;
  [[nodiscard]] const Bounds& bounds(std::size_t variable) const { return bounds_[variable]; }
  /// The irreducible polynomials whose signs are still to be used.
  [[nodiscard]] const std::set<TermId>& facts() const { return facts_; }
  /// The reducible ones whose signs say more than is known of their factors.
  [[nodiscard]] const std::set<TermId>& products() const { return products_; }
  /// A term that has no sign left.
  [[nodiscard]] const std::optional<TermId>& conflict() const { return conflict_; }

  /// Takes in what the checker knows here, without a move.
  void assume(TermId term, Signs signs);
  /// Takes in what the move shows, if that is news.
  void learn(Move move, Signs signs);
  /// `target`, a number or a multiple of one term, is identical to `form`.
  void derive(const Product& target, Combination form);
  /// A product of irreducible terms, with the signs that the bounds give them.
  Product factored(const Polynomial& polynomial);
  /// Gives up a fact or a product. Its signs stay known.
  void retire(TermId term);
  /// Draws what follows from factorizations and from the bounds.
  void propagate();

  /// The split that is needed before the product has one sign, if any is.
  [[nodiscard]] std::optional<Split> split_to_settle(const Product& product) const;

  /// The moves since the last call.
  std::vector<Move> take_moves() { return std::exchange(moves_, {}); }

 private:
  [[nodiscard]] bool is_bound(TermId term) const;
  void take_bound(TermId term);
  void take_formula(TermId term);
  /// Whether the bounds alone give all that is known of its sign.
  bool use_bounds(TermId term);
  void use_factors(TermId product);

  Workspace* workspace_;
  std::vector<Signs> signs_;
  std::vector<Bounds> bounds_;
  std::set<TermId> facts_, products_;
  std::optional<TermId> conflict_;
  std::vector<Move> moves_;
  bool changed_ = false;
};

}  // namespace hlcp::detail
