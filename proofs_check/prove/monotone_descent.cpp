#include "proofs_check/prove/monotone_descent.hpp"

#include "proofs_check/prove/z3_decision.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_derivatives = 9;
constexpr int max_tasks = 80;
constexpr double z3_seconds = 0.3;

Comparison sign_of(const Expr& g, bool strict) { return strict ? below(0, g) : at_most(0, g); }

}  // namespace

MonotoneDescent::MonotoneDescent(Derivatives& derivatives, std::vector<std::string> variables, Box root,
                                 Deadline deadline)
    : derivatives_(derivatives),
      variables_(std::move(variables)),
      root_(std::move(root)),
      deadline_(deadline),
      evaluate_(derivatives.variables()) {}

bool MonotoneDescent::proves(const Expr& g, bool strict, const Box& box, bool with_z3) {
  tasks_left_ = max_tasks;
  with_z3_ = with_z3;
  return prove({g, strict, box, true, with_z3 ? 4 : max_derivatives});
}

bool MonotoneDescent::z3_proves(const Box& box, const std::vector<Comparison>& alternatives) {
  return with_z3_ &&
         ask_z3({variables_, as_condition(box, variables_), alternatives}, sooner(deadline_, z3_seconds))
             .proved;
}

bool MonotoneDescent::defined_on_root(const Expr& g) {
  if (!with_z3_) return false;
  const auto [entry, is_new] = defined_on_root_.try_emplace(g);
  if (is_new) {
    entry->second = std::ranges::all_of(
        requirements({g}), [this](const Requirement& r) { return z3_proves(root_, r.alternatives); });
  }
  return entry->second;
}

bool MonotoneDescent::plausible(const Expr& g, const Box& box) {
  for (std::size_t i = 0; i < box.size(); ++i) evaluate_.set(i, Exact(box[i].inner_point()));
  return less(evaluate_(g), Exact(0.0)) != Truth::yes;
}

bool MonotoneDescent::prove(const Task& task) {
  if (--tasks_left_ < 0 || Clock::now() > deadline_) return false;
  evaluate_.set(task.box);
  const Exact value = evaluate_(task.g);
  const Truth holds = task.strict ? less(Exact(0.0), value) : less_equal(Exact(0.0), value);
  if (holds != Truth::maybe) return holds == Truth::yes;
  const bool regular = defined(value);
  if (!regular && !(task.inside_root && defined_on_root(task.g))) return false;
  if (task.derivatives_left < 4 && z3_proves(task.box, {sign_of(task.g, task.strict)})) return true;
  for (std::size_t i = 0; i < task.box.size() && task.derivatives_left > 0; ++i) {
    if (!task.box[i].is_point() && (descend(task, i, 0, regular) || descend(task, i, 1, regular)))
      return true;
  }
  return task.derivatives_left >= 4 && z3_proves(task.box, {sign_of(task.g, task.strict)});
}

bool MonotoneDescent::descend(const Task& task, std::size_t variable, std::size_t end, bool regular) {
  const Side& side = task.box[variable];
  const bool open = side.open.at(end);
  // An open end may be used only if g is defined, and so continuous, up to it.
  if (!side.ends.at(end) || (open && !regular)) return false;
  const auto& slope = derivatives_(task.g, variable);
  if (!slope) return false;
  const Expr rise = end == 0 ? *slope : -*slope;
  Box face = task.box;
  face[variable] = {{side.ends.at(end), side.ends.at(end)}, {false, false}};
  if (!plausible(rise, task.box) || !plausible(task.g, face)) return false;
  const auto attempt = [&](bool strict_on_face, bool strict_rise) {
    return prove({task.g, strict_on_face, face, task.inside_root && !open, task.derivatives_left}) &&
           prove({rise, strict_rise, task.box, task.inside_root, task.derivatives_left - 1});
  };
  return attempt(task.strict, false) || (task.strict && open && attempt(false, true));
}

}  // namespace hlcp::detail
