#include <algorithm>
#include <numeric>

#include "forms/spline.hpp"
#include "numeric/check.hpp"

namespace epicycle {
namespace {

void require_poles(const Points& poles, const Values& weights, Eigen::Index count) {
  if (poles.rows() != count || poles.cols() != 3 || weights.size() != count) {
    detail::fail("these knots need {} poles of three coordinates, and as many weights", count);
  }
}

Eigen::Vector4d weighted_pole(const Points& poles, const Values& weights, Eigen::Index i) {
  Eigen::Vector4d pole;
  // Taken about the first pole, so that a shape far from zero keeps its digits.
  for (int c = 0; c < 3; ++c) pole[c] = weights[i] * (poles(i, c) - poles(0, c));
  pole[3] = weights[i];
  return pole;
}

}  // namespace

int SplineAxis::pole_count() const {
  if (multiplicities.empty()) return 0;
  // The fields may hold anything.
  const long long total = std::accumulate(multiplicities.begin(), multiplicities.end(), 0LL);
  const long long count = total - (periodic ? multiplicities.back() : degree + 1LL);
  return static_cast<int>(std::clamp<long long>(count, 0, std::numeric_limits<int>::max()));
}

Points NurbsCurve::evaluate(const Values& s) const {
  using namespace detail;
  require_axis(*this);
  require_poles(poles, weights, pole_count());
  require_finite(s, "s");
  const Values flat = flat_knots(*this);
  Points result(s.size(), 3);
  LocalBasis basis;
  for (Index at = 0; at < s.size(); ++at) {
    evaluate_basis(*this, flat, s[at], basis);
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (int i = 0; i <= degree; ++i) {
      sum += basis.values[i] * weighted_pole(poles, weights, (basis.first + i) % poles.rows());
    }
    for (int c = 0; c < 3; ++c) result(at, c) = poles(0, c) + sum[c] / sum[3];
  }
  return result;
}

Points NurbsSurface::evaluate(const Values& s_u, const Values& s_v) const {
  using namespace detail;
  require_axis(u);
  require_axis(v);
  const Index count_u = u.pole_count();
  const Index count_v = v.pole_count();
  require_poles(poles, weights, count_u * count_v);
  require_finite(s_u, "s_u");
  require_finite(s_v, "s_v");
  if (s_u.size() != s_v.size()) fail("there are {} values of u for {} of v", s_u.size(), s_v.size());
  const Values flat_u = flat_knots(u);
  const Values flat_v = flat_knots(v);
  Points result(s_u.size(), 3);
  LocalBasis along_u;
  LocalBasis along_v;
  for (Index at = 0; at < s_u.size(); ++at) {
    evaluate_basis(u, flat_u, s_u[at], along_u);
    evaluate_basis(v, flat_v, s_v[at], along_v);
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (int i = 0; i <= u.degree; ++i) {
      const Index row = (along_u.first + i) % count_u * count_v;
      for (int j = 0; j <= v.degree; ++j) {
        sum += along_u.values[i] * along_v.values[j] *
               weighted_pole(poles, weights, row + (along_v.first + j) % count_v);
      }
    }
    for (int c = 0; c < 3; ++c) result(at, c) = poles(0, c) + sum[c] / sum[3];
  }
  return result;
}

}  // namespace epicycle
