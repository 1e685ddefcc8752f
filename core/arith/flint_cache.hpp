#pragma once

namespace hlcp::detail {

/// FLINT keeps a cache of integers for each thread, which only that thread can free. After this call the
/// thread does so when it ends.
void free_flint_cache_at_thread_exit();

}  // namespace hlcp::detail
