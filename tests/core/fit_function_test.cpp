#include <cmath>

#include "core/reference.hpp"
#include "epicycle/fit.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(fit_function_test)

using std::cos;
using std::sin;

double miss_of(const Curve& curve, const std::function<Vector(double)>& function) {
  const Values t = Random(1).values(5000, 0, 2 * pi);
  Points expected(t.size(), 3);
  for (int i = 0; i < t.size(); ++i) expected.row(i) = function(t[i]);
  return distance(curve.evaluate(t), expected);
}

TrigCurve ellipse_of(double a, double b) {
  return fit_curve([=](double t) { return Vector(a * cos(t), b * sin(t), 0); }).form;
}

BOOST_AUTO_TEST_CASE(a_polynomial_keeps_its_degree_though_grids_alias_it) {
  for (const int k : {2, 64, 400, 800, 801, 4096}) {
    const auto fitted = fit_curve([k](double t) { return Vector(5 + cos(t), sin(t), cos(k * t)); });
    BOOST_TEST(fitted.form.degree() == k);
    BOOST_TEST((fitted.form.points().array() != 0).count() == 4);
  }
  BOOST_TEST(ellipse_of(2, 1).dimension() == 2);
}

BOOST_AUTO_TEST_CASE(a_narrow_bump_is_found) {
  const auto bumped = [](double t) {
    return Vector(cos(t), sin(t), std::exp(-std::pow((t - 2.0067) / 0.002, 2)));
  };
  BOOST_TEST(miss_of(fit_curve(bumped, 1e-6).form, bumped) <= 1e-6);
}

BOOST_AUTO_TEST_CASE(the_degree_is_the_lowest_that_serves) {
  // Harmonic k has the size 2^-k, so the tail after degree n sums to 2^-n.
  const auto function = [](double t) { return Vector(cos(t), sin(t), (1 - cos(t) / 2) / (1.25 - cos(t))); };
  const auto fitted = fit_curve(function, 1e-6);
  BOOST_TEST(fitted.form.degree() == 20);
  BOOST_TEST(fitted.deviation == std::pow(2.0, -20), boost::test_tools::tolerance(1e-3));
  const TrigCurve full = fit_curve(function).form;
  BOOST_TEST(miss_of(full, function) < 4e-12);
  BOOST_TEST(reduced(full, 1e-3).form.degree() == 10);
  BOOST_TEST(miss_of(reduced(full, 1e-3).form, function) <= 1e-3);
}

BOOST_AUTO_TEST_CASE(bad_functions_are_refused_with_the_place) {
  const auto with_y = [](double (*y)(double), std::optional<double> tolerance = {}) {
    return [=] { fit_curve([=](double t) { return Vector(cos(t), y(t), 0); }, tolerance); };
  };
  BOOST_TEST(refuses(with_y([](double t) { return t; }), "y is not periodic"));
  BOOST_TEST(refuses(with_y([](double t) { return sin(t / 2); }, 0.01), "y is not periodic"));
  BOOST_TEST(refuses(with_y([](double t) { return std::log(sin(t)); }), "y is not finite at t = 0"));
  BOOST_TEST(refuses(with_y([](double t) { return std::abs(sin(t / 2 - 0.5675)); }),
                     "not smooth enough near t = 1.13"));
  BOOST_TEST(refuses(with_y([](double t) { return sin(t); }, 1e-18), "rounding"));
  BOOST_TEST(refuses([] { fit_curve([](double) { return Vector(1, 2, 3); }); }, "single point"));
}

BOOST_AUTO_TEST_CASE(surfaces) {
  const auto torus = fit_surface([](double u, double v) {
    return Vector((3 + cos(v)) * cos(u), (3 + cos(v)) * sin(u), sin(v) + 0.01 * cos(48 * u));
  });
  BOOST_TEST(torus.form.degree_u() == 48);
  BOOST_TEST(torus.form.degree_v() == 1);
  BOOST_TEST((torus.form.net().points.array() != 0).count() == 6);

  const auto wavy = [](double u, double v) {
    const double r = std::exp(0.3 * cos(3 * u - v));
    return Vector((4 + r * cos(v)) * cos(u), (4 + r * cos(v)) * sin(u), r * sin(v));
  };
  const CyclicSurface surface = fit_surface(wavy, 1e-6).form;
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const Values at = random.values(2, 0, 2 * pi);
    BOOST_TEST((surface.evaluate(at[0], at[1]) - wavy(at[0], at[1])).norm() <= 1e-6);
  }
  BOOST_TEST(refuses([] { fit_surface([](double u, double v) { return Vector(cos(u), sin(u), v); }); },
                     "z is not periodic in v"));
  const auto creased = [](double u, double v) { return Vector(cos(u), sin(v), std::abs(sin(u / 2))); };
  BOOST_TEST(refuses([&] { fit_surface(creased); }, "not smooth enough near u = "));
}

BOOST_AUTO_TEST_CASE(arc_length_keeps_the_shape_at_constant_speed) {
  const TrigCurve even = by_arc_length(ellipse_of(2, 1)).form;
  const double speed = 8 * elliptic_e(std::sqrt(0.75)) / (2 * pi);
  BOOST_TEST((even.sample(999, 1).rowwise().norm().array() - speed).abs().maxCoeff() < 1e-5);
  const Points points = even.sample(999);
  BOOST_TEST((points.col(0).array().square() / 4 + points.col(1).array().square() - 1).abs().maxCoeff() <
             1e-7);

  const PSpline conic = focal_conic(1, 0.5);
  BOOST_TEST(by_arc_length(conic).form.area() == pi / std::pow(0.75, 1.5),
             boost::test_tools::tolerance(1e-7));
  BOOST_TEST(refuses([] { by_arc_length(focal_conic_arc(1, 0.5, {0, 1})); }, "open"));
  const TrigCurve cardioid =
      fit_curve([](double t) { return Vector((1 + cos(t)) * cos(t), (1 + cos(t)) * sin(t), 0); }).form;
  BOOST_TEST(refuses([&] { by_arc_length(cardioid); }, "not smooth enough near ("));
}

BOOST_AUTO_TEST_CASE(reduction_undoes_elevation) {
  Random random(3);
  for (const Values& weights : {Values(), random.values(7, 0.5, 2)}) {
    const TrigCurve curve = TrigCurve::from_polygon(random.points(7, 3), Basis::bezier, weights);
    const TrigCurve back = reduced(curve.elevated(6), 1e-9).form;
    BOOST_TEST(back.degree() == 3);
    BOOST_TEST(distance(back.sample(100), curve.sample(100)) < 1e-9);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
