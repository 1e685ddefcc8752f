#include "core/linear/extended_system.hpp"

#include "core/linear/quad_factorization.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_quad_order = 1000;

Quad point(const Quad& a) { return a; }
WideInterval point(const WideInterval& a) { return midpoint(a); }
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
auto columns(const Matrix& a) {
  if constexpr (std::same_as<T, Quad>) {
    return QuadColumns(a);
  } else {
    return Columns<T>(a, [&](std::size_t k) { return convert<T>(a.entries()[k].value); });
  }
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
    : problem_(problem), system_(problem), M_(columns<T>(problem.M)), N_(columns<T>(problem.N)) {}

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
  change.a = change.b = std::vector<T>(n);
  std::vector<T> r = equations.r;
  std::vector<T> sigma = equations.sigma;
  std::vector<T> dx(n);
  std::vector<T> dy(n);
  Change<T> correction;
  for (double previous = infinity;;) {
    if (!correct(Equations<T>{equations.x, equations.y, r, sigma}, correction)) return false;
    double size = 0;
    for (std::size_t i = 0; i < n; ++i) {
      size = max(size, abs(approximate(correction.a[i])) + abs(approximate(correction.b[i])));
      change.a[i] = point(change.a[i] + correction.a[i]);
      change.b[i] = point(change.b[i] + correction.b[i]);
      r[i] = equations.r[i] - change.a[i] - change.b[i];
      dx[i] = equations.x[i] * change.a[i];
      dy[i] = equations.y[i] * change.b[i];
    }
    if (!std::isfinite(size)) return false;
    const double next_size = previous == infinity ? size : size * (size / previous);
    if (next_size <= roundoff<T>() / 16) return true;
    if (size > previous / 4) return size <= roundoff<T>() * (double_suffices_ ? 0x1p45 : 0x1p100);
    previous = size;
    sigma = residual(equations.sigma, dx, dy);
  }
}

template <Extended T>
bool ExtendedSystem<T>::refine_from_double(const Equations<T>& equations, Change<T>& change) {
  const Doubles x = approximations(equations.x);
  const Doubles y = approximations(equations.y);
  bool first = true;
  Change<double> rough;
  return refine(equations, change, [&](const Equations<T>& rest, Change<T>& correction) {
    const Doubles r = approximations(rest.r);
    const Doubles sigma = approximations(rest.sigma);
    const Equations<double> rounded{x, y, r, sigma};
    if (!(std::exchange(first, false) ? system_.solve_next(rounded, rough) : system_.solve(rounded, rough)))
      return false;
    correction.a.assign(rough.a.begin(), rough.a.end());
    correction.b.assign(rough.b.begin(), rough.b.end());
    return true;
  });
}

template <Extended T>
bool ExtendedSystem<T>::refine_from_quad(const Equations<T>& equations, Change<T>& change) {
  const std::size_t n = equations.x.size();
  if (n > max_quad_order) return false;
  const QuadSolver solve = factor_in_quad(problem_, to_quads(equations.x), to_quads(equations.y));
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
