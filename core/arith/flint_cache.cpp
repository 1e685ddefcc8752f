#include "core/arith/flint_cache.hpp"

#include <flint/flint.h>

namespace hlcp::detail {

void free_flint_cache_at_thread_exit() {
  struct Cache {
    Cache() = default;
    Cache(const Cache&) = delete;
    Cache& operator=(const Cache&) = delete;
    ~Cache() { flint_cleanup(); }
  };
  thread_local const Cache cache;
}

}  // namespace hlcp::detail
