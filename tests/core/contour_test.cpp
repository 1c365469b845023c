#include "epicycle/model.hpp"
#include "epicycle/transform.hpp"
#include "support/contours.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(contour_test)

namespace tt = boost::test_tools;

Contour half_disc() { return Contour::from_polygon(plane_points({{10, 0}, {-10, 0}}), Values{{pi, 0}}); }

BOOST_AUTO_TEST_CASE(measures_match_closed_forms) {
  const Contour plate = rounded_rectangle(40, 20, 3);
  BOOST_TEST(plate.area() == 800 - (4 - pi) * 9, tt::tolerance(1e-13));
  BOOST_TEST(plate.length() == 120 - (8 - 2 * pi) * 3, tt::tolerance(1e-13));
  BOOST_TEST(plate.corners().size() == 0);
  BOOST_TEST(plate.curvature(1.5) == 1.0 / 3, tt::tolerance(1e-13));
  BOOST_TEST(half_disc().area() == 50 * pi, tt::tolerance(1e-13));
  BOOST_TEST(half_disc().corners().size() == 2);
  BOOST_TEST((half_disc().bounding_box().high - Vector(10, 10, 0)).norm() < 1e-12);
  BOOST_TEST((half_disc().evaluate(-1.75) - 10 * Vector(1, 1, 0).normalized()).norm() < 1e-13);
  // Archimedes: a parabola's segment is two thirds of its box.
  const Contour dome = Contour::from_pieces(
      {{.spline = NurbsCurve{{2, Values{{2.0, 5.0}}, {3, 3}}, plane_points({{1, 0}, {0, 2}, {-1, 0}})}},
       {{-1, 0, 0}}});
  BOOST_TEST(dome.area() == 4.0 / 3, tt::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(derivatives_match_differences) {
  Random random(5);
  Eigen::Matrix3d shear = Eigen::Matrix3d::Identity();
  shear(0, 1) = 0.7;  // makes the arcs rational splines
  for (int trial = 0; trial < 10; ++trial) {
    const Contour plain = random_contour(random);
    const Contour contour = trial % 2 == 0 ? plain : plain.transformed(shear);
    const double t = random.integer(0, 2) + random.real(0.1, 0.9);
    for (int order = 0; order < 5; ++order) {
      const Vector slope = (contour.evaluate(t + 1e-5, order) - contour.evaluate(t - 1e-5, order)) / 2e-5;
      BOOST_TEST((slope - contour.evaluate(t, order + 1)).norm() < 1e-6 * (1 + slope.norm()));
    }
  }
}

BOOST_AUTO_TEST_CASE(maps_files_and_nurbs_keep_the_shape) {
  Random random(6);
  for (int trial = 0; trial < 12; ++trial) {
    const Contour contour = random_contour(random);
    const Points polygon = polygon_of(contour, 400);
    const NurbsCurve nurbs = to_nurbs(contour);
    const Points points = nurbs.evaluate(random.values(10, 0, contour.domain().high));
    for (int i = 0; i < 10; ++i) BOOST_TEST(distance_to_polygon(polygon, points.row(i)) < 2e-5);

    const Eigen::Matrix3d linear = random.points(3, 3);
    const Contour image = contour.transformed(linear, {1, 2, 3});
    const Eigen::Matrix2d gram = linear.leftCols(2).transpose() * linear.leftCols(2);
    const double stretch = std::sqrt(gram(0, 0) * gram(1, 1) - gram(0, 1) * gram(0, 1));
    BOOST_TEST(image.area() == stretch * contour.area(), tt::tolerance(1e-11));
    BOOST_TEST((image.evaluate(0) - linear * contour.evaluate(0) - Vector(1, 2, 3)).norm() < 1e-14);

    const auto turned = std::get<Contour>(rotated(contour, 1, {1, 2, 3}));
    BOOST_TEST(kinds_of(turned) == kinds_of(contour));
    const std::string text = to_json({{"part", turned}});
    BOOST_TEST(to_json(from_json(text)) == text);
    BOOST_TEST(distance(std::get<Contour>(from_json(text)[0].geometry).sample(50), turned.sample(50)) == 0);
    BOOST_TEST((contour.reversed().evaluate(-0.3) - contour.evaluate(0.3)).norm() < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_mirror_keeps_arcs) {
  const Contour image = half_disc().transformed(Vector(1, -1, 1).asDiagonal());
  BOOST_TEST(kinds_of(image) == "al");
  BOOST_TEST(image.dimension() == 2);
  BOOST_TEST((image.evaluate(0.5) - Vector(0, -10, 0)).norm() < 1e-13);
}

BOOST_AUTO_TEST_CASE(a_spline_is_cut_at_its_corners) {
  const NurbsCurve square{{1, Values::LinSpaced(5, 0, 4), {1, 1, 1, 1, 1}, true},
                          plane_points({{0, 0}, {2, 0}, {2, 2}, {0, 2}})};
  const Contour contour = Contour::from_pieces({{.spline = square}});
  BOOST_TEST(kinds_of(contour) == "llll");
  BOOST_TEST(contour.area() == 4.0, tt::tolerance(1e-14));
}

BOOST_AUTO_TEST_CASE(faulty_pieces_are_named) {
  const Points repeated = plane_points({{0, 0}, {1, 0}, {1, 0}, {0, 1}});
  BOOST_TEST(refuses([&] { Contour::from_polygon(repeated); }, "piece 1 has no length at (1, 0, 0)"));
  BOOST_TEST(refuses(
      [] {
        Contour::from_polygon(plane_points({{0, 0}, {1, 0}}), Values{{0, 90}});
      },
      "piece 1: an arc's angle is in radians"));
  BOOST_TEST(refuses(
      [] {
        Contour::from_pieces({cubic_piece(plane_points({{0, 0}, {1, 0}, {1, 1}, {0, 1}}))});
      },
      "piece 0 ends at (0, 1, 0)"));
  BOOST_TEST(refuses(
      [] {
        Contour::from_pieces({cubic_piece(plane_points({{0, 0}, {1, 0}, {0, 0}}))});
      },
      "need 4 control points"));
  BOOST_TEST(refuses([] { Contour::from_pieces({}); }, "from 1 piece"));
  BOOST_TEST(refuses([] { half_disc().transformed(Vector(1, 0, 1).asDiagonal()); }, "flattens"));
  const std::string head = R"({"epicycle": 1, "objects": [{"type": "contour", "pieces": [)";
  BOOST_TEST(refuses([&] { from_json(head + R"({"kind": "bow"}]}]})"); },
                     "objects[0].pieces[0].kind: unknown kind"));
  BOOST_TEST(refuses(
      [&] { from_json(head + R"({"kind": "spline", "degree": 2, "knots": [0, 1], "points": []}]}]})"); },
      "must each stand 3 times"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
