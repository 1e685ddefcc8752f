#pragma once

#include <concepts>

#include "core/arith/interval_kernels.hpp"

namespace hlcp::detail {

#if defined(__x86_64__) && !defined(__AVX2__)
template <std::invocable Loop>
[[gnu::target("avx2,fma"), gnu::flatten]] void run_with_avx2(const Loop& loop) {
  loop();
}
#endif

/// Runs a loop. A build for any x86-64 has a second copy of it, for processors with vector instructions. The
/// two give the same results, since no operations are fused or reordered.
template <std::invocable Loop>
[[gnu::flatten]] void run_vector_loop(const Loop& loop) {
#if defined(__x86_64__) && !defined(__AVX2__)
  if (has_vector_instructions()) return run_with_avx2(loop);
#endif
  loop();
}

}  // namespace hlcp::detail
