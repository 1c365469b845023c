#include "api/fit_drawing.hpp"

#include "support/drawings.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(smooth_drawing_test)

/// The greatest distance from the rows of `points` to the polygon.
double farthest_from_polygon(const Points& points, const Points& corners) {
  double farthest = 0;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    double nearest = 1e9;
    for (Eigen::Index k = 0; k < corners.rows(); ++k) {
      const Eigen::Index next = (k + 1) % corners.rows();
      const double x = points(i, 0) - corners(k, 0);
      const double y = points(i, 1) - corners(k, 1);
      const double dx = corners(next, 0) - corners(k, 0);
      const double dy = corners(next, 1) - corners(k, 1);
      const double share = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0.0, 1.0);
      nearest = std::min(nearest, std::hypot(x - share * dx, y - share * dy));
    }
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

Points star_corners(const Values& radii) {
  const Eigen::ArrayXd angles = Values::LinSpaced(radii.size() + 1, 0, 2 * pi).head(radii.size());
  Points corners(radii.size(), 2);
  corners << radii.array() * angles.cos(), radii.array() * angles.sin();
  return corners;
}

BOOST_AUTO_TEST_CASE(a_smoothed_polygon_stays_near_it_and_reaches_its_corners) {
  Random random(3);
  for (int trial = 0; trial < 6; ++trial) {
    const Points corners = star_corners(random.values(random.integer(3, 12), 5, 20));
    const Fitted<TrigCurve> fitted = smoothed(Contour::from_polygon(corners), 0.01);
    const Points points = fitted.form.sample(10'007);
    BOOST_TEST(farthest_from_polygon(points, corners) <= 0.01);
    BOOST_TEST(farthest_from_polygon(corners, points) <= 0.01);
    BOOST_TEST(fitted.form.degree() < 200);
  }
}

BOOST_AUTO_TEST_CASE(corners_between_the_samples_are_within_the_tolerance) {
  Random random(4);
  for (int trial = 0; trial < 4; ++trial) {
    const Points corners = star_corners(random.values(100, 47, 50));
    const Fitted<TrigCurve> fitted = smoothed(Contour::from_polygon(corners), 0.1);
    BOOST_TEST(farthest_from_polygon(corners, fitted.form.sample(10'007)) <= fitted.deviation);
    BOOST_TEST(fitted.deviation <= 0.1);
  }
}

BOOST_AUTO_TEST_CASE(small_fillets_cost_no_more_than_a_few_corners) {
  for (const std::string radius : {"0.05", "0.5", "3"}) {
    const Model plate =
        read(Scratch().file("a.svg", "<svg><rect width='100' height='70' rx='" + radius + "'/></svg>"));
    BOOST_TEST(smoothed(contour_in(plate)).form.degree() < 100);
  }
}

BOOST_AUTO_TEST_CASE(a_circle_has_degree_one_even_in_facets) {
  BOOST_TEST(smoothed(Contour::from_polygon(Points{{-1, 0}, {1, 0}}, Values{{pi, pi}})).form.degree() == 1);
  BOOST_TEST(smoothed(Contour::from_polygon(star_corners(Values::Constant(120, 10))), 0.01).form.degree() ==
             1);
}

BOOST_AUTO_TEST_CASE(a_logo_becomes_series_of_moderate_degree) {
  const Model exact = read(data_file("logo.svg"));
  const detail::FittedObjects fitted = detail::fit_drawing(data_file("logo.svg"), {});
  BOOST_TEST(names_in(fitted.model) == names_in(exact));
  for (std::size_t i = 0; i < exact.objects.size(); ++i) {
    const auto& curve = std::get<TrigCurve>(fitted.model.objects.at(i).geometry);
    const double tolerance = 1e-4 * contour_in(exact, i).bounding_box().diagonal();
    BOOST_TEST(fitted.deviations.at(i) <= tolerance);
    BOOST_TEST(std::abs(curve.area() - contour_in(exact, i).area()) <= tolerance * curve.length());
    BOOST_TEST(curve.degree() < 60);
  }
}

BOOST_AUTO_TEST_CASE(units_and_the_object_apply_and_other_options_are_refused) {
  const auto fit = [](const detail::TableFit& options) {
    return detail::fit_drawing(data_file("bracket.dxf"), options);
  };
  const Model hole = fit({.table = {.units = "cm"}, .object = "hole-2"}).model;
  BOOST_TEST(hole.objects.size() == 1U);
  BOOST_TEST(as_curve(hole.objects.at(0).geometry)->area() == 625 * pi, boost::test_tools::tolerance(1e-9));
  BOOST_TEST(refuses([&] { fit({.fit = {.degree = 5}}); }, "bracket.dxf: `degree` is for tables"));
  BOOST_TEST(
      refuses([&] { fit({.corners = {Corners::Rule::found}}); }, "use `read`, which keeps its corners"));
  BOOST_TEST(refuses([] { detail::fit_drawing(data_file("egg.json"), {}); }, "not a DXF or an SVG"));
  BOOST_TEST(!detail::is_drawing(data_file("gasket.csv")));
  BOOST_TEST(!detail::is_drawing(data_file("absent.dxf")));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
