// No include guard: like the kernels that include it, this is compiled once for each instruction set.

#include <hwy/highway.h>

#include <algorithm>
#include <cstddef>

HWY_BEFORE_NAMESPACE();
namespace epicycle::detail::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;
inline constexpr hn::ScalableTag<double> tag;
using Lanes = hn::Vec<hn::ScalableTag<double>>;
inline constexpr Index lanes = hn::MaxLanes(tag);

HWY_INLINE Lanes all(double value) { return hn::Set(tag, value); }

/// Each touches only the first `count` numbers, if a vector holds more.
HWY_INLINE Lanes load_some(const double* source, Index count) {
  if (count >= lanes) return hn::LoadU(tag, source);
  double spilled[lanes] = {};
  for (Index i = 0; i < lanes; ++i) spilled[i] = i < count ? source[i] : 0;
  return hn::LoadU(tag, spilled);
}

HWY_INLINE void store_some(Lanes values, Index count, double* target) {
  if (count >= lanes) {
    hn::StoreU(values, tag, target);
    return;
  }
  double spilled[lanes];
  hn::StoreU(values, tag, spilled);
  for (Index i = 0; i < std::min(count, lanes); ++i) target[i] = spilled[i];
}

/// One vector for each index. Every operation goes through all of them, and so they advance in step.
template <int... I>
struct Pack {
  static constexpr Index size = sizeof...(I) * lanes;
  Lanes part[sizeof...(I)];

  HWY_INLINE static Pack of(double value) { return {{((void)I, all(value))...}}; }
  HWY_INLINE Pack operator+(const Pack& b) const { return {{(part[I] + b.part[I])...}}; }
  HWY_INLINE Pack operator-(const Pack& b) const { return {{(part[I] - b.part[I])...}}; }
  HWY_INLINE Pack operator*(const Pack& b) const { return {{(part[I] * b.part[I])...}}; }
  HWY_INLINE Pack operator*(double b) const { return *this * of(b); }
  /// This ± a·b.
  HWY_INLINE Pack plus(const Pack& a, const Pack& b) const {
    return {{hn::MulAdd(a.part[I], b.part[I], part[I])...}};
  }
  HWY_INLINE Pack minus(const Pack& a, const Pack& b) const {
    return {{hn::NegMulAdd(a.part[I], b.part[I], part[I])...}};
  }
  HWY_INLINE Pack rounded() const { return {{hn::Round(part[I])...}}; }
  HWY_INLINE Pack abs() const { return {{hn::Abs(part[I])...}}; }
  HWY_INLINE bool within(double limit) const {
    return (hn::AllTrue(tag, hn::Abs(part[I]) < all(limit)) && ...);
  }

  HWY_INLINE static Pack counting_from(Index first) {
    return {{(hn::Iota(tag, 0) + all(first + I * lanes))...}};
  }
  HWY_INLINE static Pack load(const double* source) { return {{hn::LoadU(tag, source + I * lanes)...}}; }
  HWY_INLINE void store(double* target) const { (hn::StoreU(part[I], tag, target + I * lanes), ...); }
  /// A pack of several vectors must fit whole.
  HWY_INLINE void store_up_to(Index count, double* target) const {
    if constexpr (size > lanes) {
      store(target);
    } else {
      store_some(part[0], count, target);
    }
  }
  /// Downward from `last`.
  HWY_INLINE void store_backward(double* last) const {
    (hn::StoreU(hn::Reverse(tag, part[I]), tag, last + 1 - (I + 1) * lanes), ...);
  }
};

}  // namespace epicycle::detail::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
