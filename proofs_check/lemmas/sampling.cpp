#include "proofs_check/lemmas/sampling.hpp"

#include <random>

#include "core/expr/evaluator.hpp"
#include "proofs_check/checker/box.hpp"

namespace hlcp::detail {
namespace {

constexpr int sample_count = 4000;

class Sampler {
 public:
  explicit Sampler(const Statement& statement) {
    for (const Side& side : bounding_box({statement.variables, statement.hypotheses, {}})) {
      ranges_.push_back({side.ends[0] ? nearest_double(*side.ends[0]) : -infinity,
                         side.ends[1] ? nearest_double(*side.ends[1]) : infinity});
    }
  }

  /// Claims about a step tend to fail near the centre, or at the edge.
  const std::vector<double>& next() {
    point_.resize(ranges_.size());
    const double scale = std::pow(10.0, -2 * sqr(uniform()));
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const auto [low, high] = ranges_[i];
      const double centre = low <= 0 && 0 <= high ? 0 : std::clamp(1.0, low, high);
      const double kind = uniform();
      const bool upward = centre == low || (centre != high && uniform() < 0.5);
      const double end = upward ? high : low;
      const double reach = std::isfinite(end) ? end - centre : (upward ? 1 : -1) * (kind < 0.15 ? 30 : 1);
      point_[i] = centre + reach * (kind < 0.2 ? 0.999 : uniform() * (kind < 0.85 ? scale : scale / 100));
    }
    return point_;
  }

 private:
  double uniform() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

  std::vector<std::array<double, 2>> ranges_;
  std::vector<double> point_;
  std::mt19937_64 random_{std::uint64_t{1} + ranges_.size()};
};

}  // namespace

bool fails_at_a_sample(const Statement& statement) {
  Evaluator<double> evaluator;
  const auto slots_of = [&](const Condition& condition) {
    std::vector<std::size_t> slots;
    for (const Expr& side : sides(condition)) slots.push_back(evaluator.add(side));
    return slots;
  };
  const std::vector<std::size_t> given = slots_of(statement.hypotheses);
  const std::vector<std::size_t> wanted = slots_of(statement.conclusion);
  std::vector<std::size_t> variables(statement.variables.size());
  std::ranges::transform(statement.variables, variables.begin(),
                         [&](const std::string& name) { return evaluator.add(Expr::variable(name)); });
  const auto meets = [&](std::size_t i) {
    return compare(evaluator.scalar(given[2 * i]), statement.hypotheses[i].relation,
                   evaluator.scalar(given[2 * i + 1])) == Truth::yes;
  };
  const auto fails = [&](std::size_t i) {
    const double left = evaluator.scalar(wanted[2 * i]);
    const double right = evaluator.scalar(wanted[2 * i + 1]);
    const double excess =
        statement.conclusion[i].relation == Relation::equal ? abs(left - right) : left - right;
    return excess > 1e-7 * (abs(left) + abs(right)) + 1e-11;
  };
  std::map<std::size_t, std::vector<std::size_t>> lower_bounds;
  for (std::size_t i = 0; i < statement.hypotheses.size(); ++i) {
    const Expr& right = statement.hypotheses[i].right;
    if (right.op() == Op::variable && right.name().starts_with("norm("))
      lower_bounds[given[2 * i + 1]].push_back(given[2 * i]);
  }
  Sampler sampler(statement);
  for (int sample = 0; sample < (variables.empty() ? 1 : sample_count); ++sample) {
    const std::vector<double>& point = sampler.next();
    for (std::size_t i = 0; i < variables.size(); ++i) evaluator.set(variables[i], point[i]);
    // Or where a norm is no larger than its entry makes it.
    for (const auto& [variable, bounds] : sample % 2 == 0 ? lower_bounds : decltype(lower_bounds)()) {
      double least = -infinity;
      for (const std::size_t bound : bounds) least = max(least, evaluator.scalar(bound));
      if (least > 0) evaluator.set(variable, 1.0001 * least);
    }
    for (std::size_t i = 0; i < statement.hypotheses.size(); ++i) {
      const auto& [left, relation, right, reversed] = statement.hypotheses[i];
      if (relation != Relation::equal || left.op() != Op::variable) continue;
      double value = evaluator.scalar(given[2 * i + 1]);
      if (right.op() == Op::variable)
        evaluator.set(given[2 * i + 1], value = max(value, evaluator.scalar(given[2 * i])));
      evaluator.set(given[2 * i], value);
    }
    bool applies = true;
    for (std::size_t i = 0; applies && i < statement.hypotheses.size(); ++i) applies = meets(i);
    for (std::size_t i = 0; applies && i < statement.conclusion.size(); ++i) {
      if (fails(i)) return true;
    }
  }
  return false;
}

}  // namespace hlcp::detail
