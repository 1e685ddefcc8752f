#include "core/arith/rounding.hpp"

#include <cfenv>
#include <stdexcept>
#include <string>

#include "hlcp/interval.hpp"

namespace hlcp::detail {
namespace {

/// Hides a constant from the optimizer, so that the tests below run on the processor.
double opaque(double value) {
  const volatile double hidden = value;
  return hidden;
}

void require(bool sound, const char* fault) {
  if (!sound) throw std::runtime_error(std::string("refusing to certify anything: ") + fault);
}

bool one_ulp_wide(const Interval& a) { return next_up(a.lower()) == a.upper(); }

}  // namespace

void require_sound_arithmetic() {
  require(std::fegetround() == FE_TONEAREST && opaque(1) + opaque(0x1p-60) == 1 &&
              opaque(1) - opaque(0x1p-60) == 1 && opaque(-1) + opaque(0x1p-60) == -1,
          "the rounding mode is not round-to-nearest");
  require(opaque(opaque(DBL_MIN) / opaque(4)) * opaque(4) == DBL_MIN,
          "subnormal numbers are flushed to zero");
  require(opaque(1 + 0x1p-30) * opaque(1 - 0x1p-30) - opaque(1) == 0,
          "the compiler fused a product and a sum; build with -ffp-contract=off");
  require(!std::isfinite(opaque(infinity)) && std::isnan(opaque(not_a_number)),
          "the compiler assumed that every number is finite");
  const double a = opaque(1);
  const double b = opaque(0x1p-60);
  require(sum_error(a, b, a + b) == b, "the compiler reordered a sum");
  const Interval tenth(opaque(0.1));
  require(one_ulp_wide(tenth * tenth) && one_ulp_wide(tenth + a) && one_ulp_wide(Interval(a) / opaque(3)),
          "interval operations do not round outward");
}

}  // namespace hlcp::detail
