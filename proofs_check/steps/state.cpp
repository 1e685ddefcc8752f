#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

Landscape::Landscape(const Algorithm& algorithm, std::size_t stage)
    : algorithm_(algorithm),
      stage_(stage),
      kappa_(nearest_double(algorithm.kappa)),
      t_(evaluator_.add(symbol::t())),
      n_(evaluator_.add(symbol::n())),
      theta_(evaluator_.add(symbol::theta())),
      r_(evaluator_.add(algorithm.with_constants(algorithm.stages.at(stage).p / 2))),
      term_(evaluator_.add(separable_form(algorithm).value_or(Separable{sqr((1 - symbol::t()) / 2)}).term)) {
  for (const Comparison& part : domain_in_t(algorithm).value_or(Condition()))
    domain_.push_back(evaluator_.add(part.right - part.left));
  set_parameters(4, 0.01);
}

void Landscape::set_parameters(double n, double theta) {
  evaluator_.set(n_, n);
  evaluator_.set(theta_, theta);
  evaluator_.set(evaluator_.add(symbol::mu()), 1);
  const StageRule& rule = algorithm_.stages[stage_];
  const auto value = [&](const Expr& e) {
    return e == 1 ? 1 : double{evaluator_.scalar(evaluator_.add(algorithm_.with_constants(e)))};
  };
  length_ = value(rule.length);
  shrink_ = value(rule.shrink);
}

double Landscape::root(double t) {
  evaluator_.set(t_, t);
  const bool inside =
      t > 0 && std::ranges::all_of(domain_, [this](Slot slot) { return evaluator_.scalar(slot) > 0; });
  return inside ? std::copysign(std::sqrt(max(evaluator_.scalar(term_), 0.0)), 1 - t) : not_a_number;
}

const char* Landscape::defect() {
  if (!(std::abs(root(1)) < 1e-7)) return "v = 1 must be in the domain, with a proximity of 0";
  for (int k = -200; k <= 200; ++k) {
    const bool is_in_domain = !std::isnan(root(std::exp(std::pow(k / 100.0, 3))));
    if (is_in_domain && evaluator_.scalar(term_) < -1e-12)
      return "a term of the proximity is negative in the domain";
  }
  return nullptr;
}

double Landscape::t_for(double target) {
  // Walk outward with steps that grow, then halve.
  const double sign = target > 0 ? 1 : -1;
  double t = 1;
  double reached = 0;
  bool growing = true;
  for (double step = std::min(0.05, std::abs(target)); step > 1e-16 && t > 1e-12 && t < 1e12;
       step = growing ? std::min(2 * step, 0.1) : step / 2) {
    const double candidate = t * std::exp(-sign * step);
    const double value = sign * root(candidate);
    if (value > reached && value <= sign * target) {
      t = candidate;
      reached = value;
    } else {
      growing = false;
    }
  }
  return t;
}

std::pair<double, double> Landscape::edge(double radius, bool upper) {
  constexpr int per_decade = 40;
  constexpr int last = 12 * per_decade;
  const auto grid = [&](int k) { return std::pow(10.0, (upper ? k : -k) / double{per_decade}); };
  const auto is_inside = [&](double t) { return std::abs(root(t)) <= radius; };
  int k = last;
  while (k > 0 && !is_inside(grid(k))) --k;
  if (k == last) return {grid(k), not_a_number};
  std::pair ends{grid(k), grid(k + 1)};
  for (int halving = 0; halving < 50; ++halving) {
    const double t = (ends.first + ends.second) / 2;
    (is_inside(t) ? ends.first : ends.second) = t;
  }
  return ends;
}

double Landscape::size_of(const State& state) {
  double sum = 0;
  for (const Group& group : state) sum += static_cast<double>(group.count) * sqr(root(group.t));
  return sum;
}

namespace {

double mean_of_t(const State& state) {
  double sum = 0;
  double n = 0;
  for (const Group& group : state) {
    sum += static_cast<double>(group.count) * group.t;
    n += static_cast<double>(group.count);
  }
  return sum / n;
}

}  // namespace

void Landscape::centre_mean(State& state) const {
  if (!algorithm_.follows_mean(stage_)) return;
  const double mean = mean_of_t(state);
  for (Group& group : state) group.t /= mean;
}

void Landscape::complete(State& state, double share) {
  const bool is_skew = algorithm_.text.problem_class == ProblemClass::skew;
  const bool has_b = std::ranges::any_of(state, [](const Group& group) { return group.b != 0; });
  for (Group& group : state) {
    evaluator_.set(t_, group.t);
    group.r = evaluator_.scalar(r_);
    if (is_skew && !has_b) group.b = group.r;
  }
  // Σ g(r² - s b²) is convex in s and linear in pieces, so Newton's method finds its root, a piece at a time.
  double s = 0;
  for (std::size_t piece = 0; piece <= (kappa_ > 0 ? state.size() : 0); ++piece) {
    double r2 = 0;
    double b2 = 0;
    for (const auto& [count, t, b, r] : state) {
      const double weight = static_cast<double>(count) * (r * r > s * b * b ? 1 + 4 * kappa_ : 1);
      r2 += weight * r * r;
      b2 += weight * b * b;
    }
    s = b2 > 0 ? r2 / b2 : 0;
  }
  for (Group& group : state) group.b *= (is_skew ? 1 : share) * std::sqrt(s);
}

double Landscape::size_after(State state) {
  for (auto& [count, t, b, r] : state) {
    const double middle = std::sqrt(t) + length_ * r;
    t = middle * middle - sqr(length_ * b);
    if (!(middle > 0 && t > 0)) return infinity;
  }
  const double shrink = algorithm_.stages[stage_].update == Update::mean ? mean_of_t(state) : shrink_;
  for (Group& group : state) group.t /= shrink;
  const double size = size_of(state);
  return std::isnan(size) ? double{infinity} : size;
}

// At x = y = v and mu = 1 the step is Δx = dx, Δy = dy, so M must map dx to dy. Let d be 1 + 4 kappa where
// dx dy > 0, and 1 elsewhere. With λ = dx'(d dy)/dx'dx >= 0 and z = d dy - λ dx, which is orthogonal to dx,
// the monotone A = λI + (z e' - e z')/(e'dx) maps dx to d dy, for any unit vector e; and M = A/d. Other
// scales of x and y multiply M by a positive number.
Problem realize(const State& state, const Landscape& landscape, const Scales& scales) {
  constexpr int digits = 13;
  const Algorithm& algorithm = landscape.algorithm();
  RationalVector v;
  RationalVector d;
  Doubles dx;
  Doubles d_dy;
  for (const auto& [count, t, b, r] : state) {
    const Rational weight = r * r > b * b ? Rational(1 + 4 * algorithm.kappa) : Rational(1);
    v.insert(v.end(), count, round_to_digits(std::sqrt(t), digits));
    d.insert(d.end(), count, weight);
    dx.insert(dx.end(), count, r + b * std::copysign(1.0, r));
    d_dy.insert(d_dy.end(), count, nearest_double(weight) * (r - b * std::copysign(1.0, r)));
  }
  const std::size_t n = v.size();
  const auto pivot = static_cast<std::size_t>(
      std::ranges::max_element(dx, {}, [](double a) { return std::abs(a); }) - dx.begin());
  double lambda = dx[pivot] == 0 ? 1 : dot(dx, d_dy) / dot(dx, dx);
  if (lambda < 1e-12 || algorithm.text.problem_class == ProblemClass::skew) lambda = 0;
  const Rational scale = scales.y / scales.x;
  Entries entries;
  for (std::size_t i = 0; i < n; ++i) {
    entries.add(i, i, scale * round_to_digits(lambda, digits) / d[i]);
    if (i == pivot || dx[pivot] == 0) continue;
    const Rational entry = scale * round_to_digits((d_dy[i] - lambda * dx[i]) / dx[pivot], digits);
    entries.add(i, pivot, entry / d[i]);
    entries.add(pivot, i, -entry / d[pivot]);
  }
  const Matrix M = entries.build(n, n);
  RationalVector x;
  RationalVector y;
  for (const Rational& entry : v) {
    x.emplace_back(entry * scales.x);
    y.emplace_back(entry * scales.y);
  }
  const Rational mu =
      algorithm.follows_mean(landscape.stage()) ? Rational(dot(x, y) / n) : Rational(scales.x * scales.y);
  return {M, Matrix::identity(n), y - M * x, x, y, mu};
}

}  // namespace hlcp::detail
