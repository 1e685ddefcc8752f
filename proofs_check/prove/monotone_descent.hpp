#pragma once

#include "proofs_check/prove/range_forms.hpp"

namespace hlcp::detail {

/// Proves g >= 0 on a box where g touches 0, or where the box is open at a pole or unbounded.
///
/// If g rises with one variable, its least values lie on that variable's lower face, where arithmetic can
/// be exact. That g rises is proved in the same way, so this is a Taylor argument about a corner. Z3
/// settles signs that intervals cannot, such as that of ∞/∞.
class MonotoneDescent {
 public:
  /// Boxes must lie in `root`.
  MonotoneDescent(Derivatives& derivatives, std::vector<std::string> variables, Box root, Deadline deadline);

  /// Whether g is defined and positive (or, unless `strict`, zero) on the box.
  bool proves(const Expr& g, bool strict, const Box& box, bool with_z3);

 private:
  struct Task {
    Expr g;
    bool strict;
    Box box;
    /// False on a face that an open end of the root leaves out.
    bool inside_root;
    int derivatives_left;
  };

  bool prove(const Task& task);
  bool descend(const Task& task, std::size_t variable, std::size_t end, bool regular);
  bool plausible(const Expr& g, const Box& box);
  bool defined_on_root(const Expr& g);
  bool z3_proves(const Box& box, const std::vector<Comparison>& alternatives);

  Derivatives& derivatives_;
  std::vector<std::string> variables_;
  Box root_;
  Deadline deadline_;
  BoxEvaluator<Exact> evaluate_;
  std::map<Expr, bool> defined_on_root_;
  int tasks_left_ = 0;
  bool with_z3_ = false;
};

}  // namespace hlcp::detail
