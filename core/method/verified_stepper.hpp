#pragma once

#include "core/method/centre.hpp"
#include "core/method/setup.hpp"

namespace hlcp::detail {

/// Encloses the exact algorithm's iterates, all the way from the exact start.
///
/// With t = x y/mu and G(t) = 2t + w(t), the exact step is  y x₊ + x y₊ = mu G(t),  N y₊ - M x₊ = q.
/// For the next centre (cx, cy), the defect  f(x, y) = G(t) - (y cx + x cy)/mu  of the first equation is
/// taken in mean-value form about the present centre. Its derivatives are O(delta), so errors contract.
template <Enclosure I>
class VerifiedStepper {
 public:
  VerifiedStepper(const Setup& setup, const Start& start)
      : centre_(setup.problem, start.point),
        bound_(make_error_bound(setup.problem, setup.monotonicity)),
        w_(setup.parameters.direction.w()),
        w_prime_(setup.parameters.direction.w_prime()) {
    for (std::size_t i = 0; i < start.point.x.size(); ++i) {
      radii_.x.push_back(magnitude(enclosure(convert<I>(start.point.x[i]) - centre_.values().x[i])));
      radii_.y.push_back(magnitude(enclosure(convert<I>(start.point.y[i]) - centre_.values().y[i])));
    }
  }

  /// Sets dx, dy, x_plus and y_plus. Returns why it could not, or null.
  const char* advance(Step<I>& step) {
    if (!bound_) return "the problem needs a dense verified inverse, and is too large for one";
    const std::size_t n = step.x.size();
    const CentreValues<I>& centre = centre_.values();
    before_ = centre;
    t_.resize(n);
    r_.resize(n);
    for (std::size_t i = 0; i < n; ++i) t_[i] = centre.x[i] * centre.y[i] / step.mu;
    const std::vector<I>& w = w_(t_);
    for (std::size_t i = 0; i < n; ++i) r_[i] = w[i] / t_[i];
    if (!centre_.advance(r_, *bound_)) return "the Newton system is singular to working accuracy";
    if (!linearize(step.mu, w))
      return "the enclosure of the iterate reaches outside the domain of the direction";
    if (!bound_->advance(equations_, radii_)) return "the Newton system could not be verified";
    for (std::size_t i = 0; i < n; ++i) {
      step.x_plus[i] = centre.x[i] + I(plus_minus(radii_.x[i]));
      step.y_plus[i] = centre.y[i] + I(plus_minus(radii_.y[i]));
      if (!(radii_.x[i] <= widest * equations_.x[i].upper() &&
            radii_.y[i] <= widest * equations_.y[i].upper())) {
        return "the enclosure of the iterate has grown too wide";
      }
      step.dx[i] = step.v[i] * (step.x_plus[i] / step.x[i] - one_);
      step.dy[i] = step.v[i] * (step.y_plus[i] / step.y[i] - one_);
    }
    return nullptr;
  }

  [[nodiscard]] std::size_t factorizations() const { return centre_.factorizations(); }

 private:
  /// The relative radius past which a higher precision takes over.
  static constexpr double widest = 0x1p-32;

  /// Fills the error equations, over a box that holds both the old centre and the exact iterate.
  bool linearize(const I& mu, const std::vector<I>& w) {
    const CentreValues<I>& after = centre_.values();
    ErrorEquations& e = equations_;
    for (Intervals* part : {&e.x, &e.y, &e.v, &e.rho, &e.rho_x, &e.rho_y, &box_t_}) part->resize(w.size());
    e.mu = enclosure(mu);
    e.sigma = after.sigma;
    for (std::size_t i = 0; i < w.size(); ++i) {
      e.x[i] = enclosure(before_.x[i]) + plus_minus(radii_.x[i]);
      e.y[i] = enclosure(before_.y[i]) + plus_minus(radii_.y[i]);
      if (!(e.x[i].lower() > 0 && e.y[i].lower() > 0)) return false;
      box_t_[i] = e.x[i] * e.y[i] / e.mu;
      e.v[i] = sqrt(box_t_[i]);
      e.rho[i] = enclosure(
          w[i] -
          (before_.y[i] * (after.x[i] - before_.x[i]) + before_.x[i] * (after.y[i] - before_.y[i])) / mu);
    }
    const Intervals& w_prime = w_prime_(box_t_);
    for (std::size_t i = 0; i < w.size(); ++i) {
      const Interval slope = 2.0 + w_prime[i];
      if (!slope.valid() || !e.rho[i].valid()) return false;
      e.rho_x[i] = (slope * e.y[i] - enclosure(after.y[i])) / e.mu;
      e.rho_y[i] = (slope * e.x[i] - enclosure(after.x[i])) / e.mu;
    }
    return true;
  }

  std::conditional_t<std::same_as<I, Interval>, DoubleDoubleCentre, WideCentre> centre_;
  std::unique_ptr<ErrorBound> bound_;
  Componentwise<I> w_;
  Componentwise<Interval> w_prime_;
  Radii radii_;
  CentreValues<I> before_;
  ErrorEquations equations_;
  std::vector<I> t_, r_;
  Intervals box_t_;
  I one_{1.0};
};

}  // namespace hlcp::detail
