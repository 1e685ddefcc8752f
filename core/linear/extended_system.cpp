#include "core/linear/extended_system.hpp"

#include "core/arith/entrywise.hpp"
#include "core/linear/quad_factorization.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_quad_order = 1000;
/// A solve in double that did better than this was lucky, and the next need not be.
constexpr double best_contraction = 0x1p-44;

std::vector<Quad> as_points(std::vector<Quad> a) { return a; }
std::vector<WideInterval> as_points(std::vector<WideInterval> a) {
  for (WideInterval& entry : a) entry = midpoint(entry);
  return a;
}

std::vector<DoubleDouble> in_double_double(const std::vector<Quad>& a) {
  std::vector<DoubleDouble> result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double high = approximate(a[i]);
    result[i] = {high, approximate(a[i] - high)};
  }
  return result;
}

template <std::size_t terms>
std::vector<Quad> predicted(const Extrapolator<DoubleDouble, terms>& past, std::size_t n) {
  std::vector<DoubleDouble> guess;
  past.predict(n, guess);
  std::vector<Quad> result(n);
  for (std::size_t i = 0; i < n; ++i) result[i] = Quad(guess[i].high) + guess[i].low;
  return result;
}

Quad to_quad(const Quad& a) { return a; }
Quad to_quad(const WideInterval& a) { return Converter<Quad>::from(a); }

template <Extended T>
T from_quad(const Quad& a) {
  if constexpr (std::same_as<T, Quad>) {
    return a;
  } else {
    return widen(a);
  }
}

template <Extended T>
double roundoff() {
  return std::same_as<T, Quad> ? 0x1p-113 : std::ldexp(1.0, -static_cast<int>(WorkingPrecision::bits()));
}

template <Extended T>
std::vector<Quad> to_quads(const std::vector<T>& values) {
  std::vector<Quad> result;
  result.reserve(values.size());
  for (const T& value : values) result.push_back(to_quad(value));
  return result;
}

}  // namespace

template <Extended T>
ExtendedSystem<T>::ExtendedSystem(const Problem& problem)
    : problem_(problem), system_(problem), M_(problem.M), N_(problem.N) {}

template <Extended T>
std::vector<T> ExtendedSystem<T>::residual(std::vector<T> sigma, const std::vector<T>& dx,
                                           std::vector<T> dy) const {
  for (T& entry : dy) entry = -entry;
  M_.add_product(dx, sigma);
  N_.add_product(dy, sigma);
  return sigma;
}

template <Extended T>
template <std::predicate<const Equations<T>&, Change<T>&> Correct>
bool ExtendedSystem<T>::refine(const Equations<T>& equations, Change<T>& change, Correct correct) {
  const std::size_t n = equations.x.size();
  std::vector<T> r = equations.r;
  std::vector<T> sigma = equations.sigma;
  const auto find_rest = [&] {
    r = equations.r - change.a - change.b;
    sigma = residual(equations.sigma, as_points(equations.x * change.a), as_points(equations.y * change.b));
  };
  if (change.a.empty()) {
    change.a = change.b = std::vector<T>(n);
  } else {
    find_rest();
  }
  double expected = trusted_for_ > 0 ? std::min(16 * contraction_, 1.0) : 1;
  trusted_for_ -= trusted_for_ > 0 ? 1 : 0;
  Change<T> correction;
  for (double previous = infinity;; find_rest()) {
    if (!correct(Equations<T>{equations.x, equations.y, r, sigma}, correction)) return false;
    double size = 0;
    for (std::size_t i = 0; i < n; ++i)
      size = max(size, abs(approximate(correction.a[i])) + abs(approximate(correction.b[i])));
    if (!std::isfinite(size)) return false;
    change.a = as_points(std::move(change.a) + correction.a);
    change.b = as_points(std::move(change.b) + correction.b);
    if (previous < infinity) {
      expected = size / previous;
      contraction_ = std::max(expected, best_contraction);
      trusted_for_ = std::same_as<T, Quad> ? 16 : 0;
    }
    if (size * expected <= roundoff<T>() / 16) return true;
    if (size > previous / 4) return size <= roundoff<T>() * (double_suffices_ ? 0x1p45 : 0x1p100);
    previous = size;
  }
}

template <Extended T>
bool ExtendedSystem<T>::refine_from_double(const Equations<T>& equations, Change<T>& change) {
  const Doubles x = approximations(equations.x);
  const Doubles y = approximations(equations.y);
  change = {};
  if constexpr (std::same_as<T, Quad>) change = {predicted(past_a_, x.size()), predicted(past_b_, x.size())};
  bool is_whole = change.a.empty();
  Change<double> rough;
  const bool is_solved = refine(equations, change, [&](const Equations<T>& rest, Change<T>& correction) {
    const Doubles r = approximations(rest.r);
    const Doubles sigma = approximations(rest.sigma);
    const Equations<double> rounded{x, y, r, sigma};
    if (!(std::exchange(is_whole, false) ? system_.solve_next(rounded, rough)
                                         : system_.solve(rounded, rough)))
      return false;
    correction.a.assign(rough.a.begin(), rough.a.end());
    correction.b.assign(rough.b.begin(), rough.b.end());
    return true;
  });
  if constexpr (std::same_as<T, Quad>) {
    past_a_.record(in_double_double(change.a));
    past_b_.record(in_double_double(change.b));
  }
  return is_solved;
}

template <Extended T>
bool ExtendedSystem<T>::refine_from_quad(const Equations<T>& equations, Change<T>& change) {
  const std::size_t n = equations.x.size();
  if (n > max_quad_order) return false;
  const QuadSolver solve = factor_in_quad(problem_, to_quads(equations.x), to_quads(equations.y));
  change = {};
  trusted_for_ = 0;
  return refine(equations, change, [&](const Equations<T>& rest, Change<T>& correction) {
    std::vector<T> dy(n);
    for (std::size_t i = 0; i < n; ++i) dy[i] = rest.y[i] * rest.r[i];
    const std::vector<Quad> minus_a = solve(to_quads(residual(rest.sigma, std::vector<T>(n), dy)));
    correction = {dy, dy};
    for (std::size_t i = 0; i < n; ++i) {
      correction.a[i] = from_quad<T>(-minus_a[i]);
      correction.b[i] = rest.r[i] - correction.a[i];
    }
    return true;
  });
}

template <Extended T>
bool ExtendedSystem<T>::solve_next(const Equations<T>& equations, Change<T>& change) {
  double_suffices_ = double_suffices_ && refine_from_double(equations, change);
  return double_suffices_ || refine_from_quad(equations, change);
}

template class ExtendedSystem<Quad>;
template class ExtendedSystem<WideInterval>;

}  // namespace hlcp::detail
