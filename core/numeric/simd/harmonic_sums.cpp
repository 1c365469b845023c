#include "numeric/simd/harmonic_sums.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/simd/quarter_turn.hpp"
#include "numeric/simd/targets.hpp"
#include "numeric/wide.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numeric/simd/harmonic_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "numeric/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epicycle::detail::simd::HWY_NAMESPACE {
namespace {

/// Each run of this many harmonics starts afresh, and so rounding does not grow with the degree.
constexpr Index run = 32;
/// Columns that are written side by side.
constexpr Index slab = 12;

/// Its count of quarter turns has 20 bits, so the product with `quarter_high` is exact.
constexpr double largest_angle = 1e6;

/// Entry n is 1/n!.
constexpr auto taylor = [] {
  std::array<double, 18> terms{1};
  double factorial = 1;
  for (size_t n = 1; n < terms.size(); ++n) terms[n] = 1 / (factorial *= n);
  return terms;
}();

using Narrow = Pack<0>;
using Broad = Pack<0, 1>;

template <class P>
struct Turn {
  P cos;
  P sin;

  HWY_INLINE Turn operator*(const Turn& b) const {
    return {(cos * b.cos).minus(sin, b.sin), (sin * b.cos).plus(cos, b.sin)};
  }
  HWY_INLINE void add(const double* pair, const Turn& wave) {
    cos = cos.plus(P::of(pair[0]), wave.cos);
    sin = sin.plus(P::of(pair[1]), wave.sin);
  }
};

/// The angle quarters·π/2 + rest, for |rest| ≤ π/4. Highway's own sine and cosine lose three times as
/// much, and each harmonic would multiply that.
template <class P>
HWY_INLINE Turn<P> turn_by(const P& quarters, const P& rest) {
  const P square = rest * rest;
  Turn<P> tail{P::of(taylor[16]), P::of(taylor[17])};
#pragma GCC unroll 7
  for (int power = 14; power > 0; power -= 2)
    tail = {P::of(taylor[power]).minus(tail.cos, square), P::of(taylor[power + 1]).minus(tail.sin, square)};
  const P quadrant = quarters.minus((quarters * 0.25).rounded(), P::of(4));
  return Turn<P>{P::of(1).minus(tail.cos, square), rest.minus(tail.sin, square * rest)} *
         Turn<P>{P::of(1) - quadrant.abs(), quadrant * (P::of(2) - quadrant.abs())};
}

/// For a `high` whose difference from a multiple of `quarter_high` is exact.
template <class P>
HWY_INLINE Turn<P> turn_by_parts(const P& high, const P& low) {
  const P quarters = (high * (1 / quarter_turn)).rounded();
  return turn_by(quarters,
                 high.minus(quarters, P::of(quarter_high)) + low.minus(quarters, P::of(quarter_low)));
}

template <class P>
struct FreeAngles {
  P t;

  HWY_INLINE Turn<P> once() const { return turn_by_parts(t, P::of(0)); }

  /// Takes off whole turns and splits the rest, so that high harmonics keep their phase.
  Turn<P> times(Index k) const {
    const P turns = (t * (0.25 / quarter_turn)).rounded();
    const P rest = t.minus(turns, P::of(4 * quarter_high));
    const P correction = turns * (4 * quarter_low);
    const P coarse = ((rest - correction) * 0x1p27).rounded() * 0x1p-27;
    return turn_by_parts(coarse * k, ((rest - coarse) - correction) * k);
  }
};

/// The angles 2π·index/count, reduced in whole numbers.
template <class P>
struct GridAngles {
  P index;
  double count;

  HWY_INLINE Turn<P> once() const { return times(1); }

  HWY_INLINE Turn<P> times(Index k) const {
    const P steps = index * (4.0 * k);
    const P quarters = (steps * (1 / count)).rounded();
    return turn_by(quarters, steps.minus(quarters, P::of(count)) * (quarter_turn / count));
  }
};

/// Gives `sink` the sums over the cosines and over the sines of the columns `column` + C. Kept apart,
/// they serve both t and -t.
template <int... C, class P, class Angles, class Sink>
HWY_INLINE void sum_columns(const Polynomials& series, Index column, const Angles& angles,
                            const Turn<P>& step, const Sink& sink) {
  const Index stride = 2 * series.degree + 1;
  const double* const rows = series.coefficients + column * stride;
  Turn<P> total[] = {((void)C, Turn<P>{P::of(0), P::of(0)})...};
  for (Index first = 1; first <= series.degree; first += run) {
    Turn<P> wave = first == 1 ? step : angles.times(first);
    for (Index k = first; k < std::min(first + run, series.degree + 1); ++k) {
      const Turn<P> now = wave;
      wave = wave * step;
      (total[C].add(rows + C * stride + 2 * k - 1, now), ...);
    }
  }
  (sink.put(column + C, total[C], P::of(rows[C * stride])), ...);
}

template <class Angles, class Sink>
HWY_INLINE void sum_block(const Polynomials& series, const Angles& angles, const Sink& sink) {
  const auto step = angles.once();
  Index c = 0;
  for (; c + 3 <= series.columns; c += 3) sum_columns<0, 1, 2>(series, c, angles, step, sink);
  for (; c < series.columns; ++c) sum_columns<0>(series, c, angles, step, sink);
}

/// Takes the values of parameters from `first` on, into columns of `count`.
template <class P>
struct Sink {
  double* values;
  Index count;
  Index first;

  HWY_INLINE void put(Index column, const Turn<P>& halves, const P& constant) const {
    ((halves.cos + halves.sin) + constant).store_up_to(count - first, values + column * count + first);
  }
};

/// Takes points j of a grid, up to count/2, and their mirror images count - j. A broad block does not hold 0.
template <class P>
struct MirrorSink {
  Sink<P> place;

  HWY_INLINE void put(Index column, const Turn<P>& halves, const P& constant) const {
    const auto [values, count, first] = place;
    const P ahead = (halves.cos + halves.sin) + constant;
    const P behind = (halves.cos - halves.sin) + constant;
    double* const start = values + column * count;
    if constexpr (P::size > lanes) {
      behind.store_backward(start + count - first);
      ahead.store(start + first);
    } else {
      double spilled[lanes];
      behind.store(spilled);
      const Index left = count / 2 + 1 - first;
      for (Index j = first == 0 ? 1 : 0; j < std::min(lanes, left); ++j)
        start[count - first - j] = spilled[j];
      store_some(ahead.part[0], left, start + first);
    }
  }
};

/// Reduces the angles that are too large for FreeAngles to [-π, π]. Slow.
template <class P>
P reduced(const P& given) {
  double angles[P::size];
  given.store(angles);
  for (double& angle : angles) {
    if (std::abs(angle) < largest_angle) continue;
    angle =
        std::atan2(static_cast<double>(wide::sin(Wide{angle})), static_cast<double>(wide::cos(Wide{angle})));
  }
  return P::load(angles);
}

template <class P>
HWY_INLINE void block_at(const Polynomials& series, const P& t, const Sink<P>& sink) {
  sum_block(series, FreeAngles<P>{t.within(largest_angle) ? t : reduced(t)}, sink);
}

template <class P>
HWY_INLINE void block_on_grid(const Polynomials& series, const Sink<P>& sink) {
  sum_block(series, GridAngles<P>{P::counting_from(sink.first), 1.0 * sink.count}, MirrorSink<P>{sink});
}

Polynomials slab_from(const Polynomials& series, Index column) {
  return {series.coefficients + column * (2 * series.degree + 1), series.degree,
          std::min(slab, series.columns - column)};
}

}  // namespace

void sums_at(const Polynomials& series, const double* t, Index count, double* values) {
  for (Index column = 0; column < series.columns; column += slab) {
    const Polynomials part = slab_from(series, column);
    double* const target = values + column * count;
    Index first = 0;
    for (; first + Broad::size <= count; first += Broad::size)
      block_at<Broad>(part, Broad::load(t + first), {target, count, first});
    for (; first < count; first += lanes)
      block_at<Narrow>(part, {{load_some(t + first, count - first)}}, {target, count, first});
  }
}

void sums_on_grid(const Polynomials& series, Index count, double* values) {
  for (Index column = 0; column < series.columns; column += slab) {
    const Polynomials part = slab_from(series, column);
    double* const target = values + column * count;
    for (Index first = 0; first <= count / 2;) {
      if (first > 0 && first + Broad::size <= count / 2 + 1) {
        block_on_grid<Broad>(part, {target, count, first});
        first += Broad::size;
      } else {
        block_on_grid<Narrow>(part, {target, count, first});
        first += lanes;
      }
    }
  }
}

}  // namespace epicycle::detail::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace epicycle::detail::simd {

HWY_EXPORT(sums_at);
HWY_EXPORT(sums_on_grid);

void sums_at(const Polynomials& series, const double* t, std::ptrdiff_t count, double* values) {
  HWY_DYNAMIC_DISPATCH(sums_at)(series, t, count, values);
}

void sums_on_grid(const Polynomials& series, std::ptrdiff_t count, double* values) {
  HWY_DYNAMIC_DISPATCH(sums_on_grid)(series, count, values);
}

}  // namespace epicycle::detail::simd
#endif
