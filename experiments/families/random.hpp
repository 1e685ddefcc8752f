#pragma once

#include <cstdint>
#include <random>

namespace hlcp::detail {

/// Random integers that are the same everywhere: the standard fixes this engine, but not its distributions.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From `least` to `most`, both included.
  long integer(long least, long most) {
    return least + static_cast<long>(engine_() % static_cast<std::uint64_t>(most - least + 1));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace hlcp::detail
