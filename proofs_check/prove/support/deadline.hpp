#pragma once

#include <algorithm>
#include <chrono>

namespace hlcp::detail {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Deadline = std::chrono::time_point<Clock, Seconds>;

inline constexpr Deadline no_deadline = Deadline::max();

inline Deadline after(double seconds) { return Clock::now() + Seconds(seconds); }
inline bool is_past(Deadline deadline) { return Clock::now() >= deadline; }
inline double seconds_until(Deadline deadline) { return Seconds(deadline - Clock::now()).count(); }
/// The earlier of `deadline` and that many seconds from now.
inline Deadline sooner(Deadline deadline, double seconds) { return std::min(deadline, after(seconds)); }
/// When that share of the time until `deadline` is gone.
inline Deadline share_of(Deadline deadline, double share) {
  return sooner(deadline, share * seconds_until(deadline));
}

}  // namespace hlcp::detail
