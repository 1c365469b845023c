#include "epicycle/outline.hpp"
#include "modelling/build.hpp"
#include "support/contours.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(contour_offset_test)

namespace tt = boost::test_tools;

constexpr int offset_seeds = 25;

double working_distance(const Contour& contour, double distance) {
  try {
    offset_contour(contour, distance);
  } catch (const Error& error) {
    BOOST_TEST_REQUIRE(std::holds_alternative<double>(error.fault().working_value), error.what());
    return std::get<double>(error.fault().working_value);
  }
  return distance;
}

BOOST_AUTO_TEST_CASE(convex_corners_get_arcs_and_concave_ones_are_trimmed) {
  const Contour angle =
      Contour::from_polygon(plane_points({{0, 0}, {30, 0}, {30, 10}, {10, 10}, {10, 30}, {0, 30}}));
  for (const Contour& contour : {angle, angle.reversed()}) {
    const Contour larger = offset_contour(contour, 2).form;
    BOOST_TEST(larger.area() == 500 + 2 * 120 + 5 * pi - 4, tt::tolerance(1e-12));
    BOOST_TEST(larger.pieces().size() == 11U);
    BOOST_TEST(larger.corners().size() == 1);
    BOOST_TEST(offset_contour(contour, -2).form.area() == 500 - 2 * 120 + 5 * 4 - pi, tt::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(a_fillet_shrinks_to_a_corner) {
  for (const double distance : {3 - 1e-7, 3.0, 3 + 1e-9, 3 + 1e-5, 4.0}) {
    const Contour inner = offset_contour(rounded_rectangle(40, 20, 3), -distance).form;
    BOOST_TEST(kinds_of(inner) == "llll");
    BOOST_TEST(inner.area() == (40 - 2 * distance) * (20 - 2 * distance), tt::tolerance(1e-7));
  }
  BOOST_TEST(offset_contour(rounded_rectangle(40, 20, 3), -1).form.area() == 38 * 18 - (4 - pi) * 4,
             tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_chamfer_vanishes_where_three_parallels_meet) {
  const Contour chamfered = Contour::from_polygon(plane_points({{3, 0}, {40, 0}, {40, 40}, {0, 40}, {0, 4}}));
  const Contour inner = offset_contour(chamfered, -6).form;  // the excircle of the triangle 3, 4, 5
  BOOST_TEST(kinds_of(inner) == "llll");
  BOOST_TEST(inner.area() == 28.0 * 28, tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(a_narrow_notch_is_bridged) {
  const Contour notched = Contour::from_polygon(
      plane_points({{0, 0}, {20, 0}, {20, 10}, {11, 10}, {11, 5}, {9, 5}, {9, 10}, {0, 10}}));
  // Two arcs of 30 degrees meet above it, with a triangle between them.
  const double bridge = 2 * (pi * 4 / 12) + std::sqrt(3.0);
  BOOST_TEST(offset_contour(notched, 2).form.area() == 200 + 2 * 58 + 4 * pi + bridge, tt::tolerance(1e-12));
}

/// Columns of whole sizes, so that notches and necks are often just twice the distance wide.
Contour random_skyline(Random& random) {
  std::vector<std::pair<double, double>> corners{{0, 0}};
  for (int column = random.integer(2, 6), height = 0; column > 0; --column) {
    height = (height + random.integer(0, 2)) % 4 + 1;
    const double x = corners.back().first;
    corners.insert(corners.end(), {{x, 2 * height}, {x + random.integer(1, 4), 2 * height}});
  }
  corners.emplace_back(corners.back().first, 0);
  return Contour::from_polygon(plane_points(corners));
}

BOOST_AUTO_TEST_CASE(parallels_that_coincide_count_as_crossed) {
  for (int seed = 0; seed < 4 * offset_seeds; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const Contour skyline = random_skyline(random);
      const double distance = (seed % 2 == 0 ? 0.5 : -0.5) * random.integer(1, 4);
      const double farther = distance * (1 + 1e-6);
      const double working = working_distance(skyline, distance);
      BOOST_TEST_REQUIRE((working == distance) == (working_distance(skyline, farther) == farther));
      BOOST_TEST(std::abs(offset_contour(skyline, working).form.area() -
                          offset_contour(skyline, working * (1 + 1e-6)).form.area()) < 1e-3);
    }
  }
}

BOOST_AUTO_TEST_CASE(slight_kinks_of_any_size_are_closed) {
  for (double kink = 1e-11; kink < 0.1; kink *= 3.7) {
    for (const double side : {1.0, -1.0}) {
      const Contour slot = Contour::from_polygon(plane_points({{0, 0}, {40, 0}, {40, 20}, {0, 20}}),
                                                 Values{{0, pi + 2 * kink, 0, pi - 2 * kink}});
      const auto [form, deviation] = offset_contour(slot, 2 * side);
      BOOST_TEST_INFO("kink " << kink << ", side " << side);
      // Steiner's formula, less what a trimmed corner takes.
      BOOST_TEST(std::abs(form.area() - slot.area() - 2 * side * slot.length() - 4 * pi) <
                 1e-4 + 3 * std::pow(kink, 3));
      BOOST_TEST(deviation < 4e-6);
    }
  }
}

BOOST_AUTO_TEST_CASE(an_offset_that_vanishes_or_falls_apart_is_refused) {
  BOOST_TEST(refuses([] { offset_contour(rounded_rectangle(40, 20, 0), -12); }, "would vanish"));
  BOOST_TEST(working_distance(rounded_rectangle(40, 20, 3), -10) == -9.0, tt::tolerance(1e-4));
  const Contour bow_tie =
      Contour::from_polygon(plane_points({{-20, -10}, {0, -1}, {20, -10}, {20, 10}, {0, 1}, {-20, 10}}));
  BOOST_TEST(refuses([&] { offset_contour(bow_tie, -2); }, "would run into itself"));
  BOOST_TEST(working_distance(bow_tie, -2) == -0.9, tt::tolerance(1e-4));
  BOOST_TEST(refuses([&] { offset(bow_tie, 1); }, "`offset_contour`"));
}

BOOST_AUTO_TEST_CASE(neighbours_may_be_nearest_at_their_corners) {
  const Contour square = rounded_rectangle(10, 10, 0);
  const std::vector<Object> pair{{"a", square},
                                 {"b", square.transformed(Eigen::Matrix3d::Identity(), {13, 14, 0})}};
  BOOST_TEST(
      refuses([&] { detail::offset_objects(pair, 3, {}); }, "at (11.5, 12, 0); keep its size below 2.5 mm"));
  BOOST_TEST(detail::offset_objects(pair, 2.4, {}).size() == 2U);
}

/// Every point of the offset is at the distance, and every point at the distance is on the offset.
void check_offset(const Contour& contour, double distance) {
  const auto [form, deviation] = offset_contour(contour, distance);
  BOOST_TEST(deviation < 1e-5);
  const Points source = polygon_of(contour, 300);
  const Points result = polygon_of(form, 300);
  constexpr double sag = 5e-5;
  double worst = 0;
  for (Eigen::Index i = 0; i < result.rows(); i += 77)
    worst = std::max(worst, std::abs(distance_to_polygon(source, result.row(i)) - std::abs(distance)));
  BOOST_TEST(worst < sag);

  double twice_area = 0;
  for (Eigen::Index i = 1; i < source.rows(); ++i)
    twice_area += source(i - 1, 0) * source(i, 1) - source(i - 1, 1) * source(i, 0);
  worst = 0;
  for (double t = 0.05; t < contour.domain().high; t += 0.2) {
    const Vector point = contour.evaluate(t) - std::copysign(1.0, twice_area) * distance * contour.normal(t);
    if (distance_to_polygon(source, point) > std::abs(distance) - 1e-9)
      worst = std::max(worst, distance_to_polygon(result, point));
  }
  BOOST_TEST(worst < 10 * sag);
  BOOST_TEST((form.area() > contour.area()) == (distance > 0));
}

BOOST_AUTO_TEST_CASE(random_contours_keep_their_distance) {
  int offered = 0;
  for (int seed = 0; seed < offset_seeds; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const Contour contour = random_contour(random);
      if (refuses([&] { offset_contour(contour, 0); }, "meets itself")) continue;
      const double asked = (seed % 2 == 0 ? 1 : -1) * std::pow(10, random.real(-2.5, 0));
      const double distance = working_distance(contour, asked);
      offered += static_cast<int>(distance != asked);
      // None is so thin that a small offset fails.
      BOOST_TEST(std::abs(distance) >= std::min(std::abs(asked), 0.01));
      check_offset(contour, distance);
    }
  }
  BOOST_TEST(offered < offset_seeds / 4);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
