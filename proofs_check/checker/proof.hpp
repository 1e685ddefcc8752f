#pragma once

// The inferences of a certificate. docs/certificates.md gives their meaning in full.
//
// An obligation is proved by refuting its hypotheses together with the negations of its alternatives. The
// checker keeps a stack of such contexts, each a set of facts. An inference acts on the one on top, and the
// proof is whole when none is left.

#include <variant>

#include "proofs_check/checker/signs.hpp"

namespace hlcp::detail {

/// Two contexts take this one's place: first the term has one of these signs, then it has none of them.
struct Cases {
  Expr term;
  Signs signs;
};

/// The term equals `form` as a rational function of their atoms, and so has the signs that `form` shows.
struct Identity {
  Expr term, form;
};

/// Each of `laws_of(term, other)` whose premise is known gives its conclusion.
struct ByLaws {
  Expr term, other;
};

/// The term has the signs of its enclosure over the box: a Taylor form of that order, about `centre`.
struct Enclose {
  Expr term;
  int order = 0;
  long bits = 64;
  /// A value for each variable; none is needed for order 0.
  std::vector<Rational> centre{};
};

/// The term is not negative, or is positive, on the closure of the box. The checker subdivides the box by
/// itself, with `find_doubt`.
struct Subdivide {
  Expr term;
  bool strict = false;
};

/// The term is least on one face of the box, because it rises away from there. The statements of
/// `premises_of_descent` are proved next.
struct Descent {
  Expr term;
  std::size_t variable = 0;
  /// 0 for the lower face, 1 for the upper.
  std::size_t end = 0;
  bool strict_on_face = false;
  bool strict_rise = false;
};

/// No sign is left for the term, which ends this context.
struct Contradiction {
  Expr term;
};

using Inference = std::variant<Cases, Identity, ByLaws, Enclose, Subdivide, Descent, Contradiction>;
using Proof = std::vector<Inference>;

inline void append(Proof& proof, const Proof& more) { proof.insert(proof.end(), more.begin(), more.end()); }

}  // namespace hlcp::detail
