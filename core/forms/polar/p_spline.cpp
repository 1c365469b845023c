#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/plane.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

void require_polar_radii(const Values& radii) {
  for (Index i = 0; i < radii.size(); ++i) {
    if (radii[i] >= 1 / limits::coordinate && radii[i] <= limits::coordinate) continue;
    require_positive(radii[i], fmt::format("radii[{}]", i));
    fail("radii[{}] is {}, outside the limits of {:g} and {:g}", i, radii[i], 1 / limits::coordinate,
         limits::coordinate);
  }
}

/// Knot i, counted on round the period.
double continued_knot(int degree, const Values& knots, Index i) {
  const Index count = knots.size();
  if (i >= 0 && i < count) return knots[i];
  const Index turns = (i < 0 ? i - count + 1 : i) / count;
  return knots[i - turns * count] + static_cast<double>(turns) * (two_pi / degree);
}

void require_ordered_knots(int degree, const Values& knots) {
  if (knots.size() > limits::knots) fail("{} knots are past the limit of {}", knots.size(), limits::knots);
  require_finite(knots, "knots");
  for (Index i = 0; i < knots.size(); ++i) {
    if (std::abs(knots[i]) * degree > limits::polar_angle) {
      fail("knots[{}] = {} gives a polar angle past the limit of {:g} radians", i, knots[i],
           limits::polar_angle);
    }
    if (i > 0 && knots[i] < knots[i - 1]) {
      fail("knots[{}] = {} is less than the knot before it, {}; knots must not decrease", i, knots[i],
           knots[i - 1]);
    }
  }
}

void require_knot_window(int degree, Index i, double first, double last) {
  if (last - first < pi) return;
  fail(
      "knots[{}] = {:.9g} and the knot {} after it, {:.9g}, must be less than pi apart; "
      "add knots, and give them in radians over the degree",
      i, first, degree, last);
}

void require_open_knots(int degree, const Values& knots) {
  if (knots.size() < 2 * degree + 2) {
    fail("degree {} needs at least {} knots, not {}", degree, 2 * degree + 2, knots.size());
  }
  for (Index i = 0; i + degree < knots.size(); ++i)
    require_knot_window(degree, i, knots[i], knots[i + degree]);
}

/// Axes that are orthonormal already keep every bit, so that a saved model reads back the same.
}  // namespace

void detail::require_polar_degree(Index degree) {
  if (degree < 1 || degree > limits::p_spline_degree) {
    fail("the degree of a p-spline must be from 1 to the limit of {}, not {}", limits::p_spline_degree,
         degree);
  }
}

void detail::require_polar_knots(int degree, const Values& knots, bool periodic) {
  require_polar_degree(degree);
  require_ordered_knots(degree, knots);
  const Index count = knots.size();
  if (periodic) {
    if (count < 3) fail("a closed p-spline needs at least 3 knots, not {}", count);
    if (knots[count - 1] >= knots[0] + two_pi / degree) {
      fail(
          "the knots of a closed p-spline must span less than its period 2 pi/{} = {:.9g}, not {:.9g}; "
          "do not repeat the first knot at the end",
          degree, two_pi / degree, knots[count - 1] - knots[0]);
    }
    for (Index i = 0; i < count; ++i) {
      require_knot_window(degree, i, knots[i], continued_knot(degree, knots, i + degree));
    }
  } else {
    require_open_knots(degree, knots);
    for (const Index i : {Index{degree}, count - degree - 2}) {
      if (knots[i] < knots[i + 1]) continue;
      fail("knots[{}] and knots[{}] are equal, so an end span is empty and its radius has no effect", i,
           i + 1);
    }
  }
  const Index ends = periodic ? 0 : 1;
  for (Index i = ends; i + degree + ends < count; ++i) {
    if (knots[i] < knots[i + degree]) continue;
    fail("the knot {} may stand at most {} times, the degree, or the curve would break there", knots[i],
         degree);
  }
}

TrigSpline detail::continued(int degree, const Values& knots, const Values& radii, Index margin) {
  const Index count = knots.size();
  TrigSpline spline{degree};
  spline.knots.reserve(count + 2 * (margin + degree) + 1);
  spline.coefficients.reserve(count + 2 * margin + degree);
  for (Index i = -degree - margin; i <= count + margin + degree; ++i) {
    // Rounding must not carry the last knot of a period past the first of the next.
    const double knot = continued_knot(degree, knots, i);
    spline.knots.push_back(spline.knots.empty() ? knot : std::max(knot, spline.knots.back()));
    if (i < count + margin) spline.coefficients.push_back(1 / radii[(i % count + count) % count]);
  }
  return spline;
}

double detail::in_first_period(const PSpline& curve, double t) {
  const auto [low, high] = curve.domain();
  if (!curve.periodic() || (t >= low && t < high)) return t;
  const double period = two_pi / curve.degree();
  const double rest = std::fmod(t - low, period);
  const double result = low + (rest < 0 ? rest + period : rest);
  return result < high ? result : low;
}

Vector detail::polar_point(const Plane& plane, double angle, double radius) {
  return plane.origin + radius * (std::cos(angle) * plane.x_axis + std::sin(angle) * plane.y_axis());
}

PSpline::PSpline(std::shared_ptr<const PSplineData> data) : data_(std::move(data)) {}

PSpline PSpline::from_knots(int degree, const Values& knots, const Values& radii, const Plane& plane) {
  require_polar_degree(degree);
  if (knots.size() != radii.size() + degree + 1) {
    fail("{} radii of degree {} need {} knots, not {}", radii.size(), degree, radii.size() + degree + 1,
         knots.size());
  }
  require_polar_knots(degree, knots, false);
  require_polar_radii(radii);
  TrigSpline reciprocal{degree, {knots.begin(), knots.end()}, {radii.begin(), radii.end()}};
  for (double& value : reciprocal.coefficients) value = 1 / value;
  return PSpline(std::make_shared<PSplineData>(
      PSplineData{knots, radii, orthonormal_frame(plane, "centre"), false, std::move(reciprocal)}));
}

PSpline PSpline::from_period(int degree, const Values& knots, const Values& radii, const Plane& plane) {
  if (knots.size() != radii.size()) {
    fail("a closed p-spline needs as many knots as radii, not {} for {}", knots.size(), radii.size());
  }
  require_polar_knots(degree, knots, true);
  require_polar_radii(radii);
  return PSpline(std::make_shared<PSplineData>(PSplineData{knots, radii, orthonormal_frame(plane, "centre"),
                                                           true, continued(degree, knots, radii, 0)}));
}

PSpline PSpline::from_bezier(Interval angles, const Values& radii, const Plane& plane) {
  require_polar_degree(radii.size() - 1);
  const int n = static_cast<int>(radii.size()) - 1;
  const double sweep = angles.high - angles.low;
  if (!(sweep > 0 && sweep < n * pi)) {
    fail(
        "the angles of a p-Bezier curve of degree {0} must increase by less than {0} pi, not from {1} to {2}",
        n, angles.low, angles.high);
  }
  Values knots = Values::Constant(2 * radii.size(), angles.high / n);
  knots.head(radii.size()).setConstant(angles.low / n);
  return from_knots(n, knots, radii, plane);
}

int PSpline::degree() const { return data_->reciprocal.degree; }

int PSpline::dimension() const {
  const Plane& plane = frame();
  return plane.origin.z() == 0 && plane.x_axis.z() == 0 && plane.y_axis().z() == 0 ? 2 : 3;
}

bool PSpline::periodic() const { return data_->periodic; }
Interval PSpline::domain() const { return data_->reciprocal.domain(); }
const Values& PSpline::knots() const { return data_->knots; }
const Values& PSpline::radii() const { return data_->radii; }
const Plane& PSpline::frame() const { return data_->frame; }

Values PSpline::angles() const {
  Values result(radii().size());
  const Index first = periodic() ? degree() : 0;
  for (Index i = 0; i < result.size(); ++i) result[i] = greville_angle(data_->reciprocal, first + i);
  return result;
}

Points PSpline::points() const {
  const Values directions = angles();
  Points result(directions.size(), 3);
  for (Index i = 0; i < result.rows(); ++i) result.row(i) = polar_point(frame(), directions[i], radii()[i]);
  return result.leftCols(dimension());
}

Points PSpline::values_at(const ValuesView& t, int derivative) const {
  Values within = t;
  for (double& value : within) value = in_first_period(*this, value);
  const Matrix denominator = derivatives_of(data_->reciprocal, within, derivative);

  // The numerator is the unit vector at the polar angle: each derivative turns it by a right angle.
  const double n = degree();
  const Vector y_axis = frame().y_axis();
  std::vector<Matrix> homogeneous(derivative + 1, Matrix(t.size(), 4));
  for (Index row = 0; row < t.size(); ++row) {
    double x = std::cos(n * within[row]);
    double y = std::sin(n * within[row]);
    for (int k = 0; k <= derivative; ++k) {
      for (int axis = 0; axis < 3; ++axis)
        homogeneous[k](row, axis) = x * frame().x_axis[axis] + y * y_axis[axis];
      homogeneous[k](row, 3) = denominator(row, k);
      y = n * std::exchange(x, -n * y);
    }
  }
  Points result = quotient_derivative(homogeneous, derivative);
  if (derivative == 0) result.rowwise() += frame().origin.transpose();
  return result;
}

Values PSpline::panels() const {
  const std::vector<Breakpoint> breaks = breakpoints_of(data_->reciprocal);
  std::vector<double> ends;
  for (size_t i = 0; i + 1 < breaks.size(); ++i) {
    const double width = breaks[i + 1].t - breaks[i].t;
    const int count = static_cast<int>(std::ceil(degree() * std::max(0.5, width * 4 / pi)));
    for (int j = 0; j < count; ++j) ends.push_back(breaks[i].t + width * j / count);
  }
  ends.push_back(breaks.back().t);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return to_values(ends);
}

Eigen::MatrixXd trig_b_splines(int degree, const Values& knots, const Values& t) {
  require_polar_degree(degree);
  require_ordered_knots(degree, knots);
  require_open_knots(degree, knots);
  require_finite(t, "t");
  const Index spans = knots.size() - 1;
  Matrix result(t.size(), spans - degree);
  Values values(spans);
  for (Index row = 0; row < t.size(); ++row) {
    const double x = t[row];
    const auto after = x == knots[spans] ? std::lower_bound(knots.begin(), knots.end(), x)
                                         : std::upper_bound(knots.begin(), knots.end(), x);
    const Index span = after - knots.begin() - 1;
    values.setZero();
    if (span >= 0 && span < spans) values[span] = 1;
    for (int n = 1; n <= degree; ++n) {
      for (Index i = std::max<Index>(span - n + 1, 0); i <= std::min(span, spans - n); ++i) {
        const SineBlend weights = sine_blend(knots[i], knots[i + n], x);
        if (i > 0) values[i - 1] += weights.low * values[i];
        values[i] *= weights.high;
      }
    }
    result.row(row) = values.head(result.cols());
  }
  return result;
}

}  // namespace epicycle
