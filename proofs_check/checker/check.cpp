#include "proofs_check/checker/check.hpp"

#include <fmt/core.h>

#include "proofs_check/checker/descent.hpp"
#include "proofs_check/checker/fractions.hpp"
#include "proofs_check/checker/laws.hpp"
#include "proofs_check/checker/range_forms.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_order = 4;
constexpr double max_partial_derivatives = 10'000;
constexpr std::size_t max_descent_depth = 400;
constexpr long min_bits = 64;
constexpr long max_bits = 4096;

class Flaw : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void require(bool holds, const char* flaw) {
  if (!holds) throw Flaw(flaw);
}

/// Follows a proof. The obligations hold if no context on the stack has a point that meets all its facts.
class Follower {
 public:
  /// All contexts have these variables.
  explicit Follower(const std::vector<std::string>& variables) : derivatives_(variables) {}

  /// The first obligation comes out on top.
  void push(const std::vector<Obligation>& obligations) {
    for (auto obligation = obligations.rbegin(); obligation != obligations.rend(); ++obligation)
      open_.emplace_back(*obligation);
  }

  std::optional<std::string> follow(const Proof& proof, const Watcher& watcher = {}) {
    require_sound_arithmetic();
    for (std::size_t i = 0; i < proof.size(); ++i) {
      try {
        require(!open_.empty(), "nothing is left to prove");
        if (watcher) watcher(top());
        std::visit([this](const auto& inference) { apply(inference); }, proof[i]);
      } catch (const std::runtime_error& flaw) {
        return fmt::format("inference {}: {}", i + 1, flaw.what());
      }
    }
    if (!open_.empty()) return "the proof ends with a case still open";
    return std::nullopt;
  }

 private:
  Context& top() { return open_.back(); }

  Signs signs_of_defined(const Expr& term) {
    const auto signs = top().signs_of(term);
    require(signs.has_value(), "a term is not known to be defined");
    return *signs;
  }

  void apply(const Cases& cases) {
    signs_of_defined(cases.term);
    Context first = top();
    first.learn({cases.term, cases.signs});
    top().learn({cases.term, ~cases.signs});
    open_.push_back(std::move(first));
  }

  void apply(const Identity& identity) {
    signs_of_defined(identity.term);
    const Signs signs = signs_of_defined(identity.form);
    const Expr difference = identity.term - identity.form;
    require(Fractions(outer_atoms({difference}))(difference).top.is_zero(),
            "the two sides are not identical");
    top().learn({identity.term, signs});
  }

  void apply(const ByLaws& by) {
    signs_of_defined(by.term);
    signs_of_defined(by.other);
    for (const auto& [conclusion, premise] : laws_of(by.term, by.other)) {
      if (signs_of_defined(premise.term).within(premise.signs)) top().learn(conclusion);
    }
  }

  void apply(const Enclose& enclose) {
    const auto& [term, order, bits, centre] = enclose;
    const Box& box = top().box();
    require(0 <= order && order <= max_order && min_bits <= bits && bits <= max_bits,
            "the order or the precision is out of range");
    require(std::pow(box.size(), order) <= max_partial_derivatives,
            "the order is too high for so many variables");
    require_known_variables(term);
    const WorkingPrecision precision(bits);
    RangeForms<Exact>& forms = forms_.try_emplace(bits, derivatives_).first->second;
    if (order == 0) {
      forms.over_box.set(box);
    } else {
      require(std::ranges::equal(box, centre, &Side::reaches), "the centre is not in the box");
      forms.set(box, centre);
    }
    const Exact range = forms(term, order);
    require(defined(range), "a term may be undefined on the box");
    top().learn({term, signs_in(range)});
  }

  void apply(const Subdivide& subdivide) {
    const auto& [term, strict] = subdivide;
    require_known_variables(term);
    const auto extents = extents_of(term, top().box(), top().variables());
    require(extents.has_value(), "the term is too large for a subdivision, or its box is not bounded");
    require(!find_doubt(term, *extents, strict), "the subdivision does not show the sign");
    top().learn({term, strict ? sign::positive : sign::nonnegative});
  }

  void apply(const Descent& descent) {
    require(descent.term.depth() <= max_descent_depth, "the term is too deep for a descent");
    require_known_variables(descent.term);
    const auto premises = premises_of_descent(descent, top().box(), top().variables());
    require(premises.has_value(), "there is no such face, or no derivative");
    top().learn(conclusion_of_descent(descent, top().box()));
    for (auto premise = premises->rbegin(); premise != premises->rend(); ++premise)
      push(obligations_of(*premise));
  }

  void apply(const Contradiction& contradiction) {
    require(signs_of_defined(contradiction.term).empty(), "there is no contradiction");
    open_.pop_back();
  }

  void require_known_variables(const Expr& term) const {
    for (const Expr& part : subexpressions({term})) {
      require(part.op() != Op::variable || std::ranges::count(derivatives_.variables(), part) != 0,
              "a term has a variable that the statement has not");
    }
  }

  std::vector<Context> open_;
  Derivatives derivatives_;
  /// By precision.
  std::map<long, RangeForms<Exact>> forms_;
};

}  // namespace

std::optional<std::string> find_flaw(const Obligation& obligation, const Proof& proof) {
  Follower follower(obligation.variables);
  follower.push({obligation});
  return follower.follow(proof);
}

std::optional<std::string> find_flaw(const Statement& statement, const Proof& proof, const Watcher& watcher) {
  Follower follower(statement.variables);
  follower.push(obligations_of(statement));
  return follower.follow(proof, watcher);
}

}  // namespace hlcp::detail
