#pragma once

#include "core/arith/entrywise.hpp"
#include "core/method/centre.hpp"
#include "core/method/product_error.hpp"
#include "core/method/stage_formulas.hpp"

namespace hlcp::detail {

/// Whether each stage has a formula for mu, and contracts errors as a full Newton step does.
inline bool contracts_errors(const Setup& setup) {
  return std::ranges::all_of(setup.stages(), [&](const StageRule& stage) {
    const Expr slope = setup.parameters.fix(1 + stage.length * stage.w_prime);
    return stage.update != Update::mean && std::abs(evaluate<double>(slope, {{"t", 1.0}})) < 0.05;
  });
}

/// Encloses the exact algorithm's iterates, all the way from the exact start.
///
/// With t = x y/mu, W the length times w, and G(t) = 2t + W(t), the exact step is
/// y x₊ + x y₊ = mu G(t),  N y₊ - M x₊ = q - nu r0.  For the next centre (cx, cy), the defect
/// f(x, y) = G(t) - (y cx + x cy)/mu  of the first equation is taken in mean-value form about the present
/// centre. For a full Newton step its derivatives are O(delta), so errors contract. For any other method a
/// `ProductError` gives the equations.
template <Enclosure I>
class VerifiedStepper {
 public:
  VerifiedStepper(const Setup& setup, const Start& start)
      : centre_(setup.problem, start.point),
        bound_(make_error_bound(setup.problem, setup.monotonicity, setup.membership)),
        first_residual_(convert<WideInterval>(start.residual)),
        centre_mu_(start.mu) {
    const CentreValues<I>& centre = centre_.values();
    const std::size_t n = start.point.x.size();
    radii_ = {Doubles(n), Doubles(n), magnitudes(enclosures(centre.x)), magnitudes(enclosures(centre.y))};
    Interval squares;
    for (std::size_t i = 0; i < n; ++i) {
      radii_.x[i] = magnitude(enclosure(convert<I>(start.point.x[i]) - centre.x[i]));
      radii_.y[i] = magnitude(enclosure(convert<I>(start.point.y[i]) - centre.y[i]));
      squares = squares + sqr(Interval(radii_.x[i]) / radii_.x_weight[i]) +
                sqr(Interval(radii_.y[i]) / radii_.y_weight[i]);
    }
    radii_.radius = sqrt(squares).upper();
    if (!first_residual_.empty()) centre_.keep_residual(first_residual_);
    if (contracts_errors(setup)) return;
    std::vector<I> dt = convert<I>(start.products());
    set_t(convert<I>(start.mu));
    for (std::size_t i = 0; i < n; ++i) dt[i] = dt[i] - t_[i];
    products_.emplace(enclosures(dt));
  }

  /// Sets dx, dy, x_plus and y_plus. Returns why it could not, or null.
  const char* advance(StageFormulas<I>& stage, const std::optional<ResidualChange>& change, Step<I>& step) {
    if (!bound_) return "the problem needs a dense verified inverse, and is too large for one";
    const CentreValues<I>& centre = centre_.values();
    const I mu = products_ ? convert<I>(Exact(centre_mu_)) : step.mu;
    before_ = centre;
    set_t(mu);
    const std::vector<I>& w = stage.w(t_);
    if (change) centre_.keep_residual(first_residual_ * change->to);
    if (!centre_.advance(w / t_, *bound_)) return "the Newton system is singular to working accuracy";
    if (!linearize(stage, step.mu, mu, w))
      return "the enclosure of the iterate reaches outside the domain of the direction";
    if (!bound_->prepare(equations_.x, equations_.y)) return "the Newton system could not be verified";
    radii_ = products_ ? products_->step(centre_step(mu, w), equations_, *bound_, radii_) : next_error();
    for (std::size_t i = 0; i < w.size(); ++i) {
      if (!(radii_.x[i] <= widest() * equations_.x[i].upper() &&
            radii_.y[i] <= widest() * equations_.y[i].upper())) {
        return "the enclosure of the iterate has grown too wide";
      }
    }
    step.x_plus = widened<I>(plus_minus(radii_.x)) + centre.x;
    step.y_plus = widened<I>(plus_minus(radii_.y)) + centre.y;
    const std::vector<I> scale = stage.is_full ? step.v : step.v / stage.length;
    step.dx = (step.x_plus / step.x - one_) * scale;
    step.dy = (step.y_plus / step.y - one_) * scale;
    return nullptr;
  }

  /// These two give the new mu.
  WideInterval scale_mu(StageFormulas<I>& stage, const WideInterval& mu) {
    const WideInterval factor = stage.shrink.at(mu);
    if (products_) {
      const WideInterval own = stage.shrink.at(centre_mu_);
      set_t(convert<I>(Exact(centre_mu_)));
      products_->scale_mu(enclosure(factor), enclosure(factor / own - 1.0), enclosures(t_));
      centre_mu_ = centre_mu_ * own;
    }
    return mu * factor;
  }

  WideInterval take_mean(const Step<I>& /*step*/) {
    const CentreValues<I>& centre = centre_.values();
    WideInterval mean;
    for (std::size_t i = 0; i < centre.x.size(); ++i) mean = mean + WideInterval(centre.x[i] * centre.y[i]);
    mean = mean / static_cast<double>(centre.x.size());
    set_t(convert<I>(Exact(centre_mu_)));
    products_.value().take_mean(enclosure(mean / centre_mu_), enclosures(t_));
    centre_mu_ = mean;
    return mean / (1.0 - WideInterval(products_->m()));
  }

  [[nodiscard]] std::size_t factorizations() const { return centre_.factorizations(); }

 private:
  /// The relative radius past which a higher precision takes over. Errors that do not contract add up.
  [[nodiscard]] double widest() const { return products_ ? 0x1p-24 : 0x1p-32; }

  void set_t(const I& mu) { t_ = centre_.values().x * centre_.values().y / mu; }

  /// Fills in the exact iterate, the defect and W', over a box that holds both that iterate and the old
  /// centre.
  bool linearize(StageFormulas<I>& stage, const I& exact_mu, const I& mu, const std::vector<I>& w) {
    const CentreValues<I>& after = centre_.values();
    ErrorEquations& e = equations_;
    e.mu = enclosure(exact_mu);
    const Interval either_mu(min(e.mu, enclosure(mu)).lower(), max(e.mu, enclosure(mu)).upper());
    e.sigma = after.sigma;
    e.x = enclosures(before_.x) + plus_minus(radii_.x);
    e.y = enclosures(before_.y) + plus_minus(radii_.y);
    if (both(all_positive(e.x), all_positive(e.y)) != Truth::yes) return false;
    const Intervals box_t = e.x * e.y / either_mu;
    e.v = sqrt(box_t);
    e.rho = enclosures(w - ((after.x - before_.x) * before_.y + (after.y - before_.y) * before_.x) / mu);
    w_prime_ = stage.w_prime(box_t);
    return all_defined(w_prime_) && all_defined(e.rho);
  }

  Radii next_error() {
    const CentreValues<I>& after = centre_.values();
    ErrorEquations& e = equations_;
    const Intervals slope = w_prime_ + Interval(2.0);
    e.rho_x = (slope * e.y - enclosures(after.y)) / e.mu;
    e.rho_y = (slope * e.x - enclosures(after.x)) / e.mu;
    return bound_->solve(e, radii_);
  }

  [[nodiscard]] CentreStep centre_step(const I& mu, const std::vector<I>& w) const {
    const CentreValues<I>& after = centre_.values();
    return {enclosure(mu),
            enclosures(t_),
            enclosures(w),
            w_prime_,
            enclosures(after.x - before_.x),
            enclosures(after.y - before_.y),
            equations_.rho,
            before_.sigma};
  }

  std::conditional_t<std::same_as<I, Interval>, DoubleDoubleCentre, WideCentre> centre_;
  std::unique_ptr<ErrorBound> bound_;
  /// Empty after a feasible start.
  std::vector<WideInterval> first_residual_;
  /// The centre has a mu of its own if there are `products_`.
  std::optional<ProductError> products_;
  WideInterval centre_mu_;
  Radii radii_;
  CentreValues<I> before_;
  ErrorEquations equations_;
  std::vector<I> t_;
  Intervals w_prime_;
  I one_{1.0};
};

}  // namespace hlcp::detail
