#include "proofs_check/tighten/pointwise.hpp"

#include "core/expr/derivative.hpp"
#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_boxes = 4'000'000;
constexpr int max_depth = 150;

/// A function of t with its first two derivatives.
class Curve {
 public:
  explicit Curve(const Expr& f) : t_(evaluator_.add(Direction::t())) {
    Expr current = f;
    for (std::size_t& slot : slots_) {
      slot = evaluator_.add(current);
      // The guard makes each derivative invalid wherever the one before it is.
      current = Expr::apply(Op::guard, {derivative(current, Direction::t()), current});
    }
  }

  Interval operator()(const Interval& t, std::size_t order = 0) {
    evaluator_.set(t_, t);
    return evaluator_.scalar(slots_.at(order));
  }

  /// The value and the slope over t, each narrowed by its mean-value form.
  std::pair<Interval, Interval> narrow(const Interval& t) {
    const double middle = std::clamp(approximate(t), t.lower(), t.upper());
    const Interval slope_there = (*this)(middle, 1);
    const Interval value_there = evaluator_.scalar(slots_[0]);
    const Interval slope = slope_there + (*this)(t, 2) * (t - middle);
    const Interval best_slope =
        slope.valid() ? intersect(slope, evaluator_.scalar(slots_[1])) : evaluator_.scalar(slots_[1]);
    return {intersect(value_there + best_slope * (t - middle), evaluator_.scalar(slots_[0])), best_slope};
  }

 private:
  Evaluator<Interval> evaluator_;
  std::size_t t_;
  std::array<std::size_t, 3> slots_{};
};

/// Ranges of t, b² and theta.
struct Cell {
  std::array<Interval, 3> ranges;
  int depth = 0;
};

Sample middle(const Cell& cell) {
  Sample point{};
  std::ranges::transform(cell.ranges, point.begin(),
                         [](const Interval& a) { return std::clamp(approximate(a), a.lower(), a.upper()); });
  return point;
}

Interval with_one(const Interval& a) {
  return a.valid() ? Interval(std::min(a.lower(), 1.0), std::max(a.upper(), 1.0)) : a;
}

class SlabProof {
 public:
  SlabProof(const Direction& direction, const Slab& slab)
      : r_(half_p(direction)),
        mean_(sqrt(Direction::t()) + half_p(direction)),
        phi_prime_(direction.phi_prime()),
        ell_(slab.ell),
        lambda1_(slab.lambda1),
        lambda2_(slab.lambda2) {}

  std::optional<Sample> search(std::vector<Cell> open) {
    for (std::size_t count = 0; !open.empty(); ++count) {
      Cell cell = open.back();
      open.pop_back();
      const std::optional<std::size_t> axis = axis_to_split(cell);
      if (!axis) continue;
      const Sample point = middle(cell);
      if (!(room(point).upper() >= 0) || ++cell.depth > max_depth || count > max_boxes) return point;
      const Interval whole = cell.ranges.at(*axis);
      for (const Interval& half :
           {Interval(whole.lower(), point.at(*axis)), Interval(point.at(*axis), whole.upper())}) {
        cell.ranges.at(*axis) = half;
        open.push_back(cell);
      }
    }
    return std::nullopt;
  }

 private:
  /// F = ell theta² + lambda1 r² + lambda2 b² - r(t')² at a point.
  Interval room(const Sample& point) {
    const auto [t, b2, theta] = point;
    const Interval next = (sqr(mean_(t)) - b2) / (1.0 - Interval(theta));
    return ell_ * sqr(Interval(theta)) + lambda1_ * sqr(r_(t)) + lambda2_ * b2 - sqr(r_(next));
  }

  /// F is 0 at t = 1, b = theta = 0, so no enclosure can settle a cell with that corner. But r(1) = 0, and
  /// U = (v + r)² has U(1) = 1 and U'(1) = 0 for every phi. So U - 1 = h r² and r(t') = κ(theta + h r² - b²),
  /// with h = U''/(2 r'²) and κ = r'/(1 - theta) at points in between. For m = |h| r² + b² that gives
  /// r(t')² <= κ² theta² + κ²(2 theta + m) m, and it is enough to compare coefficients.
  bool holds_near_origin(const Cell& cell, const Interval& r, const Interval& next) {
    const auto& [t, b2, theta] = cell.ranges;
    const Interval around = with_one(t);
    const Interval h = abs((sqr(mean_(around, 1)) + mean_(around) * mean_(around, 2)) / sqr(r_(around, 1)));
    const Interval kappa2 = sqr(r_(with_one(next), 1) / (1.0 - theta));
    const Interval cross = kappa2 * (2.0 * theta + h * sqr(r) + b2);
    return both(less_equal(kappa2, ell_),
                both(less_equal(cross * h, lambda1_), less_equal(cross, lambda2_))) == Truth::yes;
  }

  /// Nothing if the cell is proved.
  std::optional<std::size_t> axis_to_split(const Cell& cell) {
    const auto& [t, b2, theta] = cell.ranges;
    const auto in_turn = static_cast<std::size_t>(cell.depth % 3);
    const auto [r, r_slope] = r_.narrow(t);
    const auto [mean, mean_slope] = mean_.narrow(t);
    const Interval shrink = 1.0 - theta;
    const Interval next = (sqr(mean) - b2) / shrink;
    if (!(mean.lower() > 0 && next.lower() > 0 && phi_prime_(next).lower() > 0)) return in_turn;
    if (theta.lower() == 0 && b2.lower() == 0 && t.lower() <= 1 && 1 <= t.upper()) {
      return holds_near_origin(cell, r, next) ? std::nullopt : std::optional(in_turn);
    }
    const auto [r_next, r_next_slope] = r_.narrow(next);
    const Interval pull = 2.0 * r_next * r_next_slope / shrink;
    const std::array gradient{2.0 * (lambda1_ * r * r_slope - pull * mean * mean_slope), lambda2_ + pull,
                              2.0 * ell_ * theta - pull * next};

    // The mean-value form, about the end where F is least in each variable in which it is monotone.
    Sample centre = middle(cell);
    Interval change;
    std::size_t widest = in_turn;
    double worst = 0;
    for (std::size_t i = 0; i < centre.size(); ++i) {
      const Interval& range = cell.ranges.at(i);
      if (gradient.at(i).lower() >= 0) centre.at(i) = range.lower();
      if (gradient.at(i).upper() <= 0) centre.at(i) = range.upper();
      change = change + gradient.at(i) * (range - centre.at(i));
      const double doubt =
          (gradient.at(i).upper() - gradient.at(i).lower()) * (range.upper() - range.lower());
      if (doubt > worst) std::tie(widest, worst) = std::pair(i, doubt);
    }
    if ((room(centre) + change).lower() >= 0) return std::nullopt;
    return widest;
  }

  Curve r_, mean_, phi_prime_;
  Interval ell_, lambda1_, lambda2_;
};

Interval covering(const Rational& low, const Rational& high) {
  return {Interval(low).lower(), Interval(high).upper()};
}

}  // namespace

std::optional<Sample> find_unproved(const Direction& direction, const Certificate& certificate,
                                    const Slab& slab) {
  require_sound_arithmetic();
  const Interval b2 = {0, enclosure(evaluate<Exact>(sqr(certificate.tau))).upper()};
  const Interval theta = covering(slab.theta_low, slab.theta_high);
  return SlabProof(direction, slab)
      .search(
          {{{covering(certificate.t_low, 1), b2, theta}}, {{covering(1, certificate.t_high), b2, theta}}});
}

}  // namespace hlcp::detail
