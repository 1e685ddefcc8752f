#pragma once

#include <optional>
#include <string>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

enum class StartKind { given, ones, centred, embedded, interior, infeasible };

/// An exact positive point, the same in every arithmetic. It is exactly feasible, unless its kind says not.
struct Start {
  Point point;
  Rational mu;
  StartKind kind = StartKind::given;
  /// What a user should know about it, or empty.
  std::string note{};
  /// q - N y + M x for an infeasible start, and else empty.
  RationalVector residual{};

  /// x y/mu.
  [[nodiscard]] RationalVector products() const;
  /// Whether x y = mu e holds exactly.
  [[nodiscard]] bool on_centre() const;
};

/// The user's start, or else x = y = e, or else a computed point with delta near tau/10.
/// Empty if centring fails. Throws InputError for a given start that is not feasible.
std::optional<Start> find_start(const Problem& problem, double tau);

struct InteriorStart {
  std::optional<Start> start{};
  /// Whether it is proved that the problem has no strictly feasible point.
  bool none_exists = false;
};

/// Finds a strictly feasible point by a linear program, and centres it. One that cannot be centred is a start
/// only if `anywhere`.
InteriorStart start_from_interior(const Problem& problem, double tau, bool anywhere);

/// An exactly feasible point, which is near `point` if that is nearly feasible. Empty if none was found.
std::optional<Point> make_feasible(const Problem& problem, Point point);

}  // namespace hlcp::detail
