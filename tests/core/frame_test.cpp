#include "modelling/frame.hpp"

#include "epicycle/p_spline.hpp"
#include "epicycle/rational_curve.hpp"
#include "epicycle/shapes.hpp"
#include "support/p_splines.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(frame_test)

using detail::cross;
using detail::Frame;
using detail::Station;

TrigCurve wavy_ring(unsigned seed) {
  Random random(seed);
  Points cos = random.points(4, 3);
  Points sin = random.points(4, 3);
  sin.row(0).setZero();
  cos(1, 0) = sin(1, 1) = 8;
  return TrigCurve::from_fourier(cos, sin);
}

/// Runge-Kutta on x' = -(x·T')T, plus the even twist; the worst distance from the frame's own x.
double miss_of_transport(const Curve& path) {
  const Frame frame(path);
  constexpr int steps = 12000;
  const Values t = Values::LinSpaced(2 * steps + 1, 0, 2 * pi);
  const Points first = path.evaluate(t, 1);
  const Points second = path.evaluate(t, 2);
  const double twist = frame.closing_twist() / path.length();
  const auto rate = [&](int i, const Vector& x) -> Vector {
    const Vector v = first.row(i);
    const Vector a = second.row(i);
    return -x.dot(a - a.dot(v) / v.squaredNorm() * v) / v.squaredNorm() * v + twist * cross(v, x);
  };
  Vector x = frame.at(0.0).x_axis;
  double miss = 0;
  for (int i = 0; i < 2 * steps; i += 2) {
    constexpr double h = 2 * pi / steps;
    const Vector k1 = rate(i, x);
    const Vector k2 = rate(i + 1, x + h / 2 * k1);
    const Vector k3 = rate(i + 1, x + h / 2 * k2);
    x += h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(i + 2, x + h * k3));
    if ((i + 2) % 600 == 0) miss = std::max(miss, (x - frame.at(t[i + 2]).x_axis).norm());
  }
  return miss;
}

BOOST_AUTO_TEST_CASE(the_frame_is_parallel_transport_plus_an_even_twist) {
  BOOST_TEST(miss_of_transport(torus_knot(2, 3, 30, 10)) < 1e-10);
  BOOST_TEST(miss_of_transport(wavy_ring(1)) < 1e-10);
}

BOOST_AUTO_TEST_CASE(an_inflection_does_no_harm) {
  // Odd in t, so straight at t = 0.
  const TrigCurve path = lissajous({3, 2, 1}, {1, 2, 3}, Vector::Zero());
  BOOST_TEST(path.curvature(0) < 1e-14);
  BOOST_TEST(miss_of_transport(path) < 1e-9);
}

BOOST_AUTO_TEST_CASE(the_closing_twist_is_the_total_torsion_less_whole_turns) {
  const TrigCurve knot = torus_knot(2, 3, 30, 10);
  double torsion = 0;
  for (const double t : detail::uniform_angles(3000)) {
    torsion += knot.torsion(t) * knot.evaluate(t, 1).norm() * 2 * pi / 3000;
  }
  BOOST_TEST(std::abs(Frame(knot).closing_twist() - std::remainder(torsion, 2 * pi)) < 1e-10);
}

BOOST_AUTO_TEST_CASE(on_a_plane_path_x_is_outward_and_y_the_normal) {
  for (const TrigCurve& path : {circle(5), circle(5).reversed()}) {
    const Station station = Frame(path).at(1.0);
    BOOST_TEST((station.x_axis - station.point / 5).norm() < 1e-14);
    BOOST_TEST((station.y_axis - Vector::UnitZ()).norm() < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_nearly_plane_path_has_nearly_the_plane_frame) {
  const TrigCurve path = lissajous({5, 3, 1e-6}, {1, 1, 2}, {0, pi / 2, 0.3});
  BOOST_TEST((Frame(path).at(1.0).y_axis - Vector::UnitZ()).norm() < 1e-5);
}

BOOST_AUTO_TEST_CASE(the_frame_follows_the_shape_and_not_its_start_direction_or_place) {
  const TrigCurve path = wavy_ring(2);
  const Station original = Frame(path).at(1.0);
  const TrigCurve shifted = path.shifted(0.7);
  const TrigCurve reversed = path.reversed();
  for (const Station& same : {Frame(shifted).at(0.3), Frame(reversed).at(2 * pi - 1)}) {
    BOOST_TEST((same.x_axis - original.x_axis).norm() < 1e-9);
    BOOST_TEST((same.y_axis - original.y_axis).norm() < 1e-9);
  }
  Eigen::Matrix3d turn;
  turn << 0.6, 0, 0.8, 0.8, 0, -0.6, 0, 1, 0;
  const TrigCurve moved = path.transformed(turn, {100, 20, -7});
  BOOST_TEST((Frame(moved).at(1.0).x_axis - turn * original.x_axis).norm() < 1e-9);
}

BOOST_AUTO_TEST_CASE(paths_without_a_frame_are_refused) {
  const auto frame_of = [](const auto& path) { return [path] { Frame{path}.at(0.0); }; };
  BOOST_TEST(refuses(frame_of(first_polar_figure()), "ends do not meet"));
  BOOST_TEST(refuses(frame_of(epicycloid(10, 1).shifted(0.123)), "cusp or stands still at (10, "));
  BOOST_TEST(refuses(frame_of(PSpline::from_period(1, listed({0, pi / 2, pi, 1.5 * pi}), Values::Ones(4))),
                     "corner of 90 degrees"));
  Points drop(4, 2);
  drop << 0, 0, 10, 0, 0, 10, 0, 0;
  BOOST_TEST(refuses(frame_of(RationalCurve::from_bezier(drop)), "corner of 90 degrees at (0, 0, 0)"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
