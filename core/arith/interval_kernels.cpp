#include "core/arith/interval_kernels.hpp"

#include <array>

#include "core/arith/rounding.hpp"

// Highway compiles this file once for each set of instructions, and picks one at run time. Those without a
// fused multiply-add would be of no use, and AVX-512 is left out because our tests have not run on it.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/arith/interval_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hlcp::detail::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_AVX2

#ifdef HWY_DISABLE_BMI2_FMA
#error "the rounding errors of products need a multiply-add that is fused"
#endif

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<double> doubles;
using Lanes = hn::Vec<decltype(doubles)>;
using Mask = hn::Mask<decltype(doubles)>;

/// The upper ends, and minus the lower ends, so that both are rounded up.
struct Ends {
  Lanes below, above;

  [[nodiscard]] HWY_INLINE Ends negated() const { return {above, below}; }
};

/// `DirectedRounding` on lanes. Where that would leave its main path, this notes that not all is plain.
class Upward {
 public:
  HWY_INLINE Upward() : plain_(hn::Eq(zero(), zero())) {}

  [[nodiscard]] HWY_INLINE bool is_plain() const { return hn::AllTrue(doubles, plain_); }

  template <Operation operation>
  HWY_INLINE Ends apply(const Ends& a, const Ends& b) {
    using enum Operation;
    if constexpr (operation == add) return {sum(a.below, b.below), sum(a.above, b.above)};
    if constexpr (operation == subtract) return apply<add>(a, b.negated());
    if constexpr (operation == multiply) return {largest_product(a.negated(), b), largest_product(a, b)};
    if constexpr (operation == divide) return divided(a, b);
    require(hn::Le(hn::Neg(a.below), a.above));
    require(hn::Le(hn::Neg(b.below), b.above));
    if constexpr (operation == min) return {hn::Max(a.below, b.below), hn::Min(a.above, b.above)};
    if constexpr (operation == max) return {hn::Min(a.below, b.below), hn::Max(a.above, b.above)};
    if constexpr (operation == negate) return a.negated();
    if constexpr (operation == sqrt) return root(a);
    const Ends size{hn::Min(hn::Min(a.below, a.above), zero()), hn::Max(a.below, a.above)};
    if constexpr (operation == abs) return size;
    return {product(size.below, hn::Neg(size.below)), product(size.above, size.above)};
  }

 private:
  static HWY_INLINE Lanes zero() { return hn::Zero(doubles); }
  static HWY_INLINE Mask is_zero(Lanes value) { return hn::Eq(value, zero()); }
  static HWY_INLINE Mask is_positive(Lanes value) { return hn::Gt(value, zero()); }

  static HWY_INLINE Mask is_safe(Lanes value) {
    const Lanes size = hn::Abs(value);
    return hn::And(hn::Gt(size, hn::Set(doubles, underflow_guard)),
                   hn::Lt(size, hn::Set(doubles, overflow_guard)));
  }

  static HWY_INLINE Lanes step_up_if(Lanes value, Mask needed) {
    constexpr hn::RebindToSigned<decltype(doubles)> integers;
    const auto step =
        hn::Or(hn::BitCast(integers, hn::VecFromMask(doubles, hn::Lt(value, zero()))), hn::Set(integers, 1));
    const auto taken = hn::And(step, hn::BitCast(integers, hn::VecFromMask(doubles, needed)));
    return hn::BitCast(doubles, hn::Add(hn::BitCast(integers, value), taken));
  }

  HWY_INLINE void require(Mask condition) { plain_ = hn::And(plain_, condition); }

  HWY_INLINE Lanes sum(Lanes a, Lanes b) {
    const Lanes nearest = hn::Add(a, b);
    const Lanes b_part = hn::Sub(nearest, a);
    const Lanes error = hn::Add(hn::Sub(a, hn::Sub(nearest, b_part)), hn::Sub(b, b_part));
    require(hn::Lt(hn::Abs(error), hn::Set(doubles, infinity)));
    return step_up_if(nearest, is_positive(error));
  }

  HWY_INLINE Lanes product(Lanes a, Lanes b) {
    const Lanes nearest = hn::Mul(a, b);
    require(hn::Or(is_safe(nearest), hn::And(is_zero(nearest), hn::Or(is_zero(a), is_zero(b)))));
    return step_up_if(nearest, is_positive(hn::MulSub(a, b, nearest)));
  }

  /// For b > 0.
  HWY_INLINE Lanes quotient(Lanes a, Lanes b) {
    const Lanes nearest = hn::Div(a, b);
    require(hn::Or(hn::And(is_safe(nearest), is_safe(a)), is_zero(a)));
    return step_up_if(nearest, is_positive(hn::NegMulAdd(nearest, b, a)));
  }

  /// The sign of each end of a says which end of b gives the larger product.
  HWY_INLINE Lanes largest_product(const Ends& a, const Ends& b) {
    const Lanes low = hn::Neg(a.below);
    const Lanes b_low = hn::Neg(b.below);
    return hn::Max(product(a.above, hn::IfThenElse(is_positive(a.above), b.above, b_low)),
                   product(low, hn::IfThenElse(is_positive(low), b.above, b_low)));
  }

  HWY_INLINE Ends divided(const Ends& a, const Ends& b) {
    const Mask keeps_sign = is_positive(b.above);
    const Lanes least = hn::Neg(hn::IfThenElse(keeps_sign, b.below, b.above));
    const Lanes most = hn::IfThenElse(keeps_sign, b.above, b.below);
    require(is_positive(least));
    const Lanes below = hn::IfThenElse(keeps_sign, a.below, a.above);
    const Lanes above = hn::IfThenElse(keeps_sign, a.above, a.below);
    return {quotient(below, hn::IfThenElse(is_positive(below), least, most)),
            quotient(above, hn::IfThenElse(is_positive(above), least, most))};
  }

  HWY_INLINE Ends root(const Ends& a) {
    const Lanes low = hn::Neg(a.below);
    require(hn::Or(hn::And(is_positive(low), is_safe(low)), is_zero(low)));
    require(hn::Or(is_safe(a.above), is_zero(a.above)));
    const Lanes least = hn::Sqrt(low);
    const Lanes most = hn::Sqrt(a.above);
    return {step_up_if(hn::Neg(least), is_positive(hn::MulSub(least, least, low))),
            step_up_if(most, is_positive(hn::NegMulAdd(most, most, a.above)))};
  }

  Mask plain_;
};

static_assert(sizeof(Interval) == 2 * sizeof(double) && std::is_standard_layout_v<Interval>);

/// The lanes come in an order of their own, which `store` undoes.
HWY_INLINE Ends load(std::span<const Interval> values, std::size_t i) {
  if (values.size() == 1) return {hn::Set(doubles, -values[0].lower()), hn::Set(doubles, values[0].upper())};
  const auto* const ends = reinterpret_cast<const double*>(values.data() + i);
  const Lanes first = hn::LoadU(doubles, ends);
  const Lanes second = hn::LoadU(doubles, ends + hn::Lanes(doubles));
  return {hn::Neg(hn::InterleaveLower(doubles, first, second)), hn::InterleaveUpper(doubles, first, second)};
}

HWY_INLINE void store(const Ends& values, Interval* place) {
  auto* const ends = reinterpret_cast<double*>(place);
  const Lanes low = hn::Neg(values.below);
  hn::StoreU(hn::InterleaveLower(doubles, low, values.above), doubles, ends);
  hn::StoreU(hn::InterleaveUpper(doubles, low, values.above), doubles, ends + hn::Lanes(doubles));
}

template <Operation operation>
std::size_t apply_one(std::span<const Interval> a, std::span<const Interval> b, std::span<Interval> result,
                      std::size_t i) {
  for (; i + hn::Lanes(doubles) <= result.size(); i += hn::Lanes(doubles)) {
    Upward upward;
    const Ends first = load(a, i);
    const Ends ends = upward.apply<operation>(first, operation >= Operation::negate ? first : load(b, i));
    if (!upward.is_plain()) break;
    store(ends, result.data() + i);
  }
  return i;
}

std::size_t apply_any(Operation operation, std::span<const Interval> a, std::span<const Interval> b,
                      std::span<Interval> result, std::size_t from) {
  using enum Operation;
  static constexpr std::array kernels{
      apply_one<add>, apply_one<subtract>, apply_one<multiply>, apply_one<divide>, apply_one<min>,
      apply_one<max>, apply_one<negate>,   apply_one<abs>,      apply_one<sqr>,    apply_one<sqrt>};
  return kernels.at(static_cast<std::size_t>(operation))(a, b, result, from);
}

#else

std::size_t apply_any(Operation /*operation*/, std::span<const Interval> /*a*/,
                      std::span<const Interval> /*b*/, std::span<Interval> /*result*/, std::size_t from) {
  return from;
}

#endif

}  // namespace
}  // namespace hlcp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hlcp::detail {

HWY_EXPORT(apply_any);

bool has_vector_instructions() {
  static const bool has = (hwy::SupportedTargets() & HWY_AVX2) != 0;
  return has;
}

std::size_t apply_while_plain(Operation operation, std::span<const Interval> a, std::span<const Interval> b,
                              std::span<Interval> result, std::size_t from) {
  return HWY_DYNAMIC_DISPATCH(apply_any)(operation, a, b, result, from);
}

}  // namespace hlcp::detail
#endif
