#include "numeric/simd/rational_points.hpp"

#include <algorithm>

#include "numeric/simd/targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numeric/simd/rational_points.cpp"
#include <hwy/aligned_allocator.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "numeric/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epicycle::detail::simd::HWY_NAMESPACE {
namespace {

using Point = std::array<double, 4>;

struct Quad {
  Lanes x;
  Lanes y;
  Lanes z;
  Lanes w;
};

HWY_INLINE Quad quad_of(const Point& p) { return {all(p[0]), all(p[1]), all(p[2]), all(p[3])}; }

HWY_INLINE Quad scaled(Lanes f, const Quad& q) { return {f * q.x, f * q.y, f * q.z, f * q.w}; }

HWY_INLINE Quad plus(const Quad& sum, Lanes f, const Quad& q) {
  return {hn::MulAdd(f, q.x, sum.x), hn::MulAdd(f, q.y, sum.y), hn::MulAdd(f, q.z, sum.z),
          hn::MulAdd(f, q.w, sum.w)};
}

struct DeCasteljau {
  const std::vector<Point>& points;
  Quad* work;

  HWY_INLINE Quad at(Lanes t) const {
    const Lanes rest = all(1) - t;
    const size_t degree = points.size() - 1;
    for (size_t i = 0; i < degree; ++i)
      work[i] = plus(scaled(rest, quad_of(points[i])), t, quad_of(points[i + 1]));
    for (size_t count = degree - 1; count > 0; --count) {
      for (size_t i = 0; i < count; ++i) work[i] = plus(scaled(rest, work[i]), t, work[i + 1]);
    }
    return work[0];
  }
};

/// Woźny and Chudy 2020: each step takes in one more point, by a convex combination. The method needs
/// positive weights, so it runs on the homogeneous curve, whose weights are all 1.
struct LinearTime {
  const std::vector<Point>& points;
  const double* ratios;  ///< entry k is C(n, k) / C(n, k - 1)

  HWY_INLINE Quad at(Lanes t) const {
    const Lanes rest = all(1) - t;
    Quad mean = quad_of(points[0]);
    Lanes share = all(1);
    for (size_t k = 1; k < points.size(); ++k) {
      const Lanes gain = share * (t * all(ratios[k]));
      const Lanes scale = all(1) / (rest + gain);
      share = gain * scale;
      mean = plus(scaled(rest * scale, mean), share, quad_of(points[k]));
    }
    return mean;
  }
};

/// The sums of the 2021 paper's Algorithm 1. Division is the slow step, so four nodes share one.
struct Barycentric {
  const std::vector<Point>& points;
  const double* nodes;

  HWY_INLINE Quad at(Lanes t) const {
    Quad sum = quad_of({});
    size_t i = 0;
    for (; i + 4 <= points.size(); i += 4) {
      const Lanes a = t - all(nodes[i]);
      const Lanes b = t - all(nodes[i + 1]);
      const Lanes c = t - all(nodes[i + 2]);
      const Lanes d = t - all(nodes[i + 3]);
      const Lanes over_all = all(1) / ((a * b) * (c * d));
      const Lanes over_ab = over_all * (c * d);
      const Lanes over_cd = over_all * (a * b);
      sum = plus(plus(sum, over_ab * b, quad_of(points[i])), over_ab * a, quad_of(points[i + 1]));
      sum = plus(plus(sum, over_cd * d, quad_of(points[i + 2])), over_cd * c, quad_of(points[i + 3]));
    }
    if (i == points.size()) return sum;
    const Lanes a = t - all(nodes[i]);
    const Lanes b = t - all(nodes[i + 1]);
    const Lanes over_ab = all(1) / (a * b);
    return plus(plus(sum, over_ab * b, quad_of(points[i])), over_ab * a, quad_of(points[i + 1]));
  }
};

/// `end` is a parameter that is left to the caller.
template <class Method>
std::vector<Index> points_by(const Method& method, const std::array<double, 3>& origin, double end,
                             const double* t, Index count, double* values) {
  std::vector<Index> left;
  for (Index first = 0; first < count; first += lanes) {
    const Lanes parameters = load_some(t + first, count - first);
    const Quad sum = method.at(parameters);
    const Lanes scale = all(1) / sum.w;
    store_some(hn::MulAdd(sum.x, scale, all(origin[0])), count - first, values + first);
    store_some(hn::MulAdd(sum.y, scale, all(origin[1])), count - first, values + count + first);
    store_some(hn::MulAdd(sum.z, scale, all(origin[2])), count - first, values + 2 * count + first);

    const auto done =
        hn::And(hn::IsFinite((sum.x + sum.y) + (sum.z + sum.w) + scale), parameters != all(end));
    if (hn::AllTrue(tag, done)) continue;
    double marks[lanes];
    hn::StoreU(hn::IfThenElseZero(done, all(1)), tag, marks);
    for (Index i = 0; i < std::min(lanes, count - first); ++i) {
      if (marks[i] == 0) left.push_back(first + i);
    }
  }
  return left;
}

}  // namespace

std::vector<Index> rational_points(const RationalTerms& curve, const double* t, Index count, double* values) {
  const size_t size = curve.points.size();
  if (curve.method == RationalTerms::Method::de_casteljau) {
    const auto work = hwy::AllocateAligned<Quad>(size);
    return points_by(DeCasteljau{curve.points, work.get()}, curve.origin, 1, t, count, values);
  }
  if (curve.method == RationalTerms::Method::linear_time) {
    std::vector<double> ratios(size);
    for (size_t k = 1; k < size; ++k) ratios[k] = static_cast<double>(size - k) / static_cast<double>(k);
    return points_by(LinearTime{curve.points, ratios.data()}, curve.origin, 1, t, count, values);
  }
  // A point of weight 0, at a node outside the domain, fills the last pair.
  RationalTerms filled = curve;
  filled.points.resize(size + size % 2);
  filled.nodes.resize(filled.points.size(), -1);
  return points_by(Barycentric{filled.points, filled.nodes.data()}, curve.origin, -1, t, count, values);
}

}  // namespace epicycle::detail::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace epicycle::detail::simd {

HWY_EXPORT(rational_points);

std::vector<std::ptrdiff_t> rational_points(const RationalTerms& curve, const double* t, std::ptrdiff_t count,
                                            double* values) {
  return HWY_DYNAMIC_DISPATCH(rational_points)(curve, t, count, values);
}

}  // namespace epicycle::detail::simd
#endif
