#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "epicycle/fit.hpp"
#include "forms/curve_crossing.hpp"
#include "numeric/numeric.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(fit_points_test)

Points plane_points(const std::vector<std::array<double, 2>>& rows) {
  Points points(rows.size(), 2);
  for (int i = 0; i < points.rows(); ++i) points.row(i) << rows[i][0], rows[i][1];
  return points;
}

Points on_flower(const Values& angles, double waves) {
  Points points(angles.size(), 2);
  const Values radii = 20 + waves * (5 * angles).array().cos();
  points << radii.array() * angles.array().cos(), radii.array() * angles.array().sin();
  return points;
}

Values sorted_angles(unsigned seed, int count) {
  Values angles = Random(seed).values(count, 0, 2 * pi);
  std::sort(angles.begin(), angles.end());
  return angles;
}

/// A lens with a sharp tip at (1, 0), its first point.
Points teardrop(int count) {
  const Values t = detail::uniform_angles(count);
  Points points(count, 2);
  points << t.array().cos(), 0.2 * t.array().sin() * (t / 2).array().sin();
  return points;
}

/// The largest distance from a point to a closed polygon, by trying every side.
double farthest_from(const Points& polygon, const Points& points) {
  std::vector<std::array<double, 2>> corners;
  for (int i = 0; i <= polygon.rows(); ++i)
    corners.push_back({polygon(i % polygon.rows(), 0), polygon(i % polygon.rows(), 1)});
  double largest = 0;
  for (int i = 0; i < points.rows(); ++i) {
    const double x = points(i, 0);
    const double y = points(i, 1);
    double least = detail::infinity;
    for (size_t k = 1; k < corners.size(); ++k) {
      const auto [ax, ay] = corners[k - 1];
      const double dx = corners[k][0] - ax;
      const double dy = corners[k][1] - ay;
      const double share =
          std::clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy + 1e-300), 0.0, 1.0);
      least = std::min(least, std::hypot(x - ax - share * dx, y - ay - share * dy));
    }
    largest = std::max(largest, least);
  }
  return largest;
}

TrigCurve checked_fit(const Points& points, double tolerance, double swing) {
  const auto [curve, deviation] = fit(points, {.tolerance = tolerance});
  BOOST_TEST(deviation <= tolerance);
  BOOST_TEST(std::abs(farthest_from(curve.sample(6000), points) - deviation) < 0.05 * tolerance);
  BOOST_TEST(farthest_from(points, curve.sample(1000)) < swing);
  BOOST_TEST(!detail::find_crossing({&curve}).has_value());
  return curve;
}

/// Numbers from each line after the first `skipped`.
Points sample_points(const std::string& name, int skipped, int first_column) {
  std::string text = contents(sample_file("outlines/" + name));
  std::ranges::replace(text, ',', ' ');
  std::istringstream lines(text);
  std::vector<std::array<double, 2>> rows;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    std::array<double, 2> row{};
    for (int i = 0; i < first_column; ++i) cells >> row[0];
    if (skipped-- <= 0 && cells >> row[0] >> row[1]) rows.push_back(row);
  }
  return plane_points(rows);
}

BOOST_AUTO_TEST_CASE(four_points_and_a_closing_one_give_the_circle) {
  const TrigCurve curve = fit(plane_points({{0, 0}, {1, -1}, {2, 0}, {1, 1}, {0, 0}})).form;
  BOOST_TEST(curve.dimension() == 2);
  BOOST_TEST(distance(curve.points(), plane_points({{1, 0}, {-1, 0}, {0, -1}})) < 1e-14);
}

BOOST_AUTO_TEST_CASE(even_samples_of_a_space_curve_give_that_curve) {
  const TrigCurve curve = TrigCurve::from_polygon(Random(1).points(9, 3), Basis::fourier);
  for (const FitOptions& options : {FitOptions{}, {.degree = 4}, {.tolerance = 1e-9}}) {
    BOOST_TEST(distance(fit(curve.sample(12), options).form.sample(50), curve.sample(50)) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(uneven_points_are_passed_without_loops) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Points points = on_flower(sorted_angles(seed, 24), 0);
    const auto [curve, deviation] = fit(points);
    BOOST_TEST(deviation < 1e-10);
    BOOST_TEST(farthest_from(curve.sample(4000), points) < 1e-4);
    BOOST_TEST(std::abs(curve.length() / (40 * pi) - 1) < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(least_squares_finds_an_ellipse_from_uneven_points) {
  Points points = on_flower(sorted_angles(5, 30), 0);
  points.col(0) *= 3;
  const auto [curve, deviation] = fit(points, {.degree = 1});
  BOOST_TEST(deviation < 1e-9);
  BOOST_TEST(std::abs(curve.area() - 1200 * pi) < 1e-6);
}

BOOST_AUTO_TEST_CASE(least_squares_bridges_a_gap) {
  const Points points = on_flower(Values::LinSpaced(200, 0, 5), 0) + 0.01 * Random(2).points(200, 2);
  const auto [curve, deviation] = fit(points, {.degree = 20});
  BOOST_TEST(deviation < 0.02);
  BOOST_TEST((curve.sample(500).rowwise().norm().array() - 20).abs().maxCoeff() < 1);
}

BOOST_AUTO_TEST_CASE(a_tolerance_finds_the_degree_under_the_noise) {
  const Points points = on_flower(sorted_angles(3, 300), 3) + 0.005 * Random(4).points(300, 2);
  BOOST_TEST(checked_fit(points, 0.02, 1).degree() <= 6);
}

BOOST_AUTO_TEST_CASE(symmetric_points_give_a_symmetric_curve) {
  const Points points = plane_points({{5, 0},
                                      {4.5, 1},
                                      {2, 1.5},
                                      {1.5, 2.5},
                                      {-2, 3},
                                      {-3, 0.5},
                                      {-3, -0.5},
                                      {-2, -3},
                                      {1.5, -2.5},
                                      {2, -1.5},
                                      {4.5, -1}});
  for (const FitOptions& options : {FitOptions{}, {.degree = 3}, {.tolerance = 0.02}}) {
    const TrigCurve curve = fit(points, options).form;
    Points mirrored = curve.reversed().sample(100);
    mirrored.col(1) *= -1;
    BOOST_TEST(distance(curve.sample(100), mirrored) < 1e-6);
    Points restarted(11, 2);
    restarted << points.bottomRows(7), points.topRows(4);
    BOOST_TEST(std::abs(fit(restarted.array() + 1e4, options).form.area() / curve.area() - 1) < 1e-5);
  }
}

BOOST_AUTO_TEST_CASE(a_corner_is_named_with_a_tolerance_that_works) {
  const Points points = teardrop(60);
  std::string message;
  try {
    fit(points, {.tolerance = 1e-11});
  } catch (const Error& error) {
    message = error.what();
  }
  BOOST_TEST_INFO(message);
  BOOST_TEST_REQUIRE(message.starts_with("the corner at point 1 (1, 0, 0)"));
  const double offered = std::stod(message.substr(message.find("tolerance of ") + 13));
  BOOST_TEST(fit(points, {.tolerance = offered}).deviation <= offered);
}

BOOST_AUTO_TEST_CASE(noise_is_not_called_a_corner) {
  const Points noisy = on_flower(detail::uniform_angles(100), 0) + Random(5).points(100, 2);
  BOOST_TEST(refuses([&] { fit(noisy, {.tolerance = 1e-9}); }, "the points zigzag"));
}

BOOST_AUTO_TEST_CASE(refusals) {
  const Points square = plane_points({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
  BOOST_TEST(refuses([] { fit(Points()); }, "at least 3 distinct"));
  BOOST_TEST(refuses([] { fit(plane_points({{0, 0}, {1, 0}, {1, 0}, {0, 0}})); }, "not 2"));
  BOOST_TEST(refuses([] { fit(plane_points({{0, 0}, {1, 1}, {3, 3}})); }, "straight line"));
  BOOST_TEST(refuses([&] { fit(square * NAN); }, "finite"));
  BOOST_TEST(refuses([&] { fit(square, {.degree = 2}); }, "use degree 1 or less"));
  BOOST_TEST(refuses([&] { fit(square, {.degree = 0}); }, "from 1"));
  BOOST_TEST(refuses([&] { fit(square, {.tolerance = 0}); }, "tolerance"));
  BOOST_TEST(refuses([&] { fit(square, {.tolerance = 1e-20}); }, "rounding"));
  BOOST_TEST(refuses([&] { fit(square, {.degree = 1, .tolerance = 1}); }, "not both"));
}

BOOST_AUTO_TEST_CASE(a_race_track, *boost::unit_test::precondition(samples_present)) {
  const TrigCurve curve = checked_fit(1000 * sample_points("Norisring.csv", 1, 0), 100, 600);
  // The tightest circle through three of its points has a radius of about 10 m.
  for (const double t : detail::uniform_angles(2000)) BOOST_TEST(std::abs(curve.curvature(t)) < 1 / 5000.0);
}

BOOST_AUTO_TEST_CASE(mosquito_wings, *boost::unit_test::precondition(samples_present)) {
  const Points wings = sample_points("mosquito_wings.csv", 1, 2);
  for (const int first : {0, 100, 200}) checked_fit(wings.middleRows(first, 100), 0.01, 0.06);
}

BOOST_AUTO_TEST_CASE(airfoils, *boost::unit_test::precondition(samples_present)) {
  checked_fit(sample_points("e205_Selig.dat", 1, 0), 1e-4, 1e-3);
  Points clark = sample_points("clarky_Lednicer.dat", 2, 0);
  clark.topRows(61) = clark.topRows(61).colwise().reverse().eval();
  checked_fit(clark, 1e-4, 1e-3);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
