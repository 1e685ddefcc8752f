#pragma once

// What is asked of a decision procedure for real arithmetic. No verdict rests on the answer of one.

#include <functional>

#include "proofs_check/checker/statement.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

struct SolverAnswer {
  /// `fails` may be due to what the solver was not told about exp or log.
  enum class Word { none, missing, holds, fails };

  Word word = Word::none;
  /// Perhaps a point at which the obligation seems to fail. Irrational values are rounded.
  Valuation candidate{};
  /// Whether a separate evaluation in exact algebraic numbers confirmed the point before it was rounded.
  bool confirmed = false;
  bool rounded = false;
};

/// It returns by the deadline. Each `order` takes the variables in another order.
using Solver = std::function<SolverAnswer(const Obligation&, unsigned order, Deadline)>;

/// Z3's nlsat.
SolverAnswer ask_z3(const Obligation& obligation, unsigned order, Deadline deadline);
/// The program `qepcad`, which is QEPCAD B. It shares no code with Z3, and gets its own translation.
SolverAnswer ask_qepcad(const Obligation& obligation, unsigned order, Deadline deadline);

}  // namespace hlcp::detail
