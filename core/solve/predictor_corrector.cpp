#include "core/solve/predictor_corrector.hpp"

#include "core/expr/direction.hpp"
#include "core/linear/newton_system.hpp"

// The predictor is the paper's Newton step as mu tends to 0, where y Δx + x Δy = -x y. The corrector is
// its step towards a smaller mu, with the predictor's second-order term. Both reduce the residual too.

namespace hlcp::detail {
namespace {

constexpr std::size_t max_iterations = 150;
constexpr std::size_t patience = 12;
constexpr int max_centring_corrections = 3;
constexpr int max_exchanges = 10;
/// An exactly complementary point with this error is preferred to any interior one.
constexpr double exact_enough = 1e-12;

/// The longest step that keeps x and y nonnegative.
double longest_step(const Change<double>& change) {
  const double steepest = std::min(std::ranges::min(change.a), std::ranges::min(change.b));
  return steepest < 0 ? -1 / steepest : infinity;
}

class Solver {
 public:
  Solver(const Problem& problem, double eps)
      : n_(problem.q.size()),
        eps_(eps),
        system_(problem),
        scaling_(system_.pair(), convert<double>(problem.q)),
        w_(Direction("t - sqrt(t)").w()),
        r_(n_),
        t_(n_) {}

  Attempt run(double reach) {
    point_ = scaling_.uniform_point(reach);
    std::size_t last_gain = 0;
    double mark = infinity;
    for (std::size_t k = 1;
         k <= max_iterations && k <= last_gain + (best_.error <= eps_ ? 2 : patience) && step(); ++k) {
      best_.iterations = k;
      const double error = consider(point_);
      // The gap can fall for long before the error does, and the residual while the gap rises.
      const double progress = dot(point_.x, point_.y) * remaining_;
      if (progress < mark / 2 && (best_.error > eps_ || error == best_.error))
        std::tie(mark, last_gain) = std::pair(progress, k);
      if (error <= eps_ ? polish(best_.point, eps_) || error <= eps_ * 1e-3 : polish_early(k)) break;
    }
    if (best_.error > eps_ && !best_.point.x.empty()) polish(best_.point, eps_);
    best_.units = scaling_.units();
    return best_;
  }

 private:
  double consider(const RoundedPoint& point) {
    const double error = scaling_.error(point);
    if (!(error < best_.error)) return error;
    best_.point = point;
    best_.error = error;
    best_.x_is_basic = basis_of(point);
    return error;
  }

  [[nodiscard]] std::vector<bool> basis_of(const RoundedPoint& point) const {
    std::vector<bool> basic(n_);
    for (std::size_t i = 0; i < n_; ++i) basic[i] = scaling_.x_is_larger(point, i);
    return basic;
  }

  /// In a large dense problem with N = I, a basis costs far less to factor than a Newton system. So the
  /// last steps are worth skipping, with tries that grow rarer.
  bool polish_early(std::size_t k) {
    const RoundedPair& pair = system_.pair();
    if (!pair.standard || !pair.M.pattern.dense() || n_ < 200 || remaining_ > 1e-2 || k < next_early_)
      return false;
    next_early_ = 2 * k;
    return polish(point_, std::min(eps_, exact_enough));
  }

  [[nodiscard]] double product_after(const Change<double>& change, double length, std::size_t i) const {
    return point_.x[i] * point_.y[i] * (1 + length * change.a[i]) * (1 + length * change.b[i]);
  }

  [[nodiscard]] double mean_after(const Change<double>& change, double length) const {
    double sum = 0;
    for (std::size_t i = 0; i < n_; ++i) sum += product_after(change, length, i);
    return sum / static_cast<double>(n_);
  }

  bool solve(Change<double>& change) { return system_.solve({point_.x, point_.y, r_, sigma_}, change); }

  /// Sets r for the corrector. The paper's direction has a pole at t = 1/4, so below the target its tangent
  /// stands in.
  void aim(double target, const Change<double>& predictor, double weight) {
    for (std::size_t i = 0; i < n_; ++i) t_[i] = point_.x[i] * point_.y[i] / target;
    const Doubles& w = w_(t_);
    for (std::size_t i = 0; i < n_; ++i)
      r_[i] = (t_[i] > 1 ? w[i] : 1 - t_[i]) / t_[i] - weight * predictor.a[i] * predictor.b[i];
  }

  /// Gondzio's corrections: pull the products that would block a longer step towards the mean.
  void lengthen(Change<double>& change, double mean) {
    Change<double> trial;
    for (int round = 0; round < max_centring_corrections && longest_step(change) < 0.9; ++round) {
      const double length = longest_step(change);
      const double wanted = std::min(1.0, 1.5 * length + 0.1);
      for (std::size_t i = 0; i < n_; ++i) {
        const double product = product_after(change, wanted, i);
        r_[i] += std::max(std::clamp(product, 0.1 * mean, 10 * mean) - product, -10 * mean) /
                 (wanted * point_.x[i] * point_.y[i]);
      }
      if (!solve(trial) || longest_step(trial) < 1.02 * length) return;
      change = trial;
    }
  }

  bool step() {
    if (!system_.factor_at(point_.x, point_.y)) return false;
    const double mu = dot(point_.x, point_.y) / static_cast<double>(n_);
    sigma_ = scaling_.residual(point_);
    r_.assign(n_, -1);
    Change<double> predictor;
    if (!solve(predictor)) return false;
    const double reached = std::min(1.0, longest_step(predictor));
    const double shrink =
        std::clamp(std::pow(std::max(mean_after(predictor, reached), 0.0) / mu, 3), 1e-8, 0.8);

    // Far above its target mu' the direction leads to products of about sqrt(mu mu')/2.
    aim(mu * std::min(shrink, 4 * shrink * shrink), predictor, reached < 0.1 ? reached : 1);
    // The residual falls no faster than the gap, which keeps the iterates bounded where there is no interior.
    for (double& entry : sigma_) entry *= 1 - shrink;
    Change<double> change;
    if (!solve(change)) return false;
    lengthen(change,
             mu * std::max(shrink, 1 - std::min(1.0, 1.5 * longest_step(change) + 0.1) * (1 - shrink)));

    const double longest = longest_step(change);
    double length = std::min(1.0, std::clamp(1 - shrink, 0.99, 0.9999) * longest);
    while (length > 0.5 * longest && least_after(change, length) < 1e-3 * mean_after(change, length))
      length *= 0.98;
    for (std::size_t i = 0; i < n_; ++i) {
      point_.x[i] *= 1 + length * change.a[i];
      point_.y[i] *= 1 + length * change.b[i];
    }
    remaining_ *= 1 - length * (1 - shrink);
    return length > 1e-10;
  }

  [[nodiscard]] double least_after(const Change<double>& change, double length) const {
    double least = infinity;
    for (std::size_t i = 0; i < n_; ++i) least = std::min(least, product_after(change, length, i));
    return least;
  }

  /// Sets the smaller of each pair to 0 and solves for the others, exchanging any that come out negative.
  /// Returns whether that gave an exactly complementary point within `tolerance`.
  bool polish(RoundedPoint point, double tolerance) {
    std::vector<bool> basic = basis_of(point);
    std::size_t most_exchanged = 10 + n_ / 4;
    if (basic == std::exchange(polished_, basic)) return false;

    for (int round = 0; round < max_exchanges && solve_on_basis(system_, scaling_, basic, point); ++round) {
      RoundedPoint clipped = point;
      std::size_t exchanged = 0;
      for (std::size_t i = 0; i < n_; ++i) {
        if (point.x[i] >= 0 && point.y[i] >= 0) continue;
        clipped.x[i] = clipped.y[i] = 0;
        basic[i] = !basic[i];
        ++exchanged;
      }
      const double error = scaling_.error(clipped);
      if (error <= std::min(eps_, exact_enough)) best_.error = infinity;
      if (error <= tolerance && consider(clipped) == best_.error) return true;
      if (exchanged == 0 || exchanged > most_exchanged) break;
      most_exchanged = exchanged + 2;
    }
    return false;
  }

  static bool solve_on_basis(NewtonSystem& system, const Scaling& scaling, const std::vector<bool>& basic,
                             RoundedPoint& point) {
    RoundedPoint units = scaling.uniform_point(1);
    for (std::size_t i = 0; i < basic.size(); ++i)
      (basic[i] ? units.y[i] : units.x[i]) = (basic[i] ? point.y[i] : point.x[i]) = 0;
    Change<double> change;
    if (!system.factor_at(units.x, units.y) ||
        !system.solve({units.x, units.y, Doubles(basic.size()), scaling.residual(point)}, change))
      return false;
    for (std::size_t i = 0; i < basic.size(); ++i) {
      point.x[i] += units.x[i] * change.a[i];
      point.y[i] += units.y[i] * change.b[i];
    }
    return true;
  }

  std::size_t n_;
  double eps_;
  NewtonSystem system_;
  Scaling scaling_;
  Componentwise<double> w_;
  RoundedPoint point_;
  Doubles r_, t_, sigma_;
  /// The share of the first residual that is left.
  double remaining_ = 1;
  std::vector<bool> polished_;
  std::size_t next_early_ = 0;
  Attempt best_;
};

}  // namespace

Attempt predictor_corrector(const Problem& problem, double eps, double reach) {
  return Solver(problem, eps).run(reach);
}

}  // namespace hlcp::detail
