#include "modelling/joints.hpp"

#include "epicycle/shapes.hpp"
#include "nurbs/brep_pieces.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(joints_test)

using detail::jointed_part;
using detail::natural_joints;

/// Each edge's first point, after a check that the edges follow one another.
Points starts_of(const detail::Part& part) {
  const std::vector<NurbsCurve> edges = splines_along(part);
  Points starts(edges.size(), 3);
  for (size_t i = 0; i < edges.size(); ++i) {
    starts.row(i) = edges[i].poles.topRows(1);
    BOOST_TEST(distance(edges[i].poles.bottomRows(1), edges[(i + 1) % edges.size()].poles.topRows(1)) == 0);
  }
  return starts;
}

PSpline polygon(int corners) {
  return PSpline::from_period(1, Values::LinSpaced(corners + 1, 0, 2 * pi).head(corners),
                              Values::Constant(corners, 10));
}

BOOST_AUTO_TEST_CASE(any_edit_keeps_each_edge_on_its_stretch_of_the_curve) {
  Random random(91);
  const std::vector<double> joints = natural_joints({"", circle(20)}, {}, 8);
  BOOST_TEST_REQUIRE(joints.size() == 8U);
  const Values t = 2 * pi * Eigen::Map<const Values>(joints.data(), 8);
  for (int round = 0; round < 12; ++round) {
    const TrigCurve round_one = circle(20, Basis::lagrange).elevated(1 + round);
    // Some leave the plane, and some cross themselves.
    const int count = static_cast<int>(round_one.points().rows());
    Points points = Points::Zero(count, 3);
    points.leftCols(2) = round_one.points().leftCols(2) + round * random.points(count, 2);
    if (round % 3 == 2) points.col(2) = random.values(count, -1, 1);
    const TrigCurve edited = TrigCurve::from_polygon(points, Basis::lagrange);
    const detail::Part part = jointed_part({"", edited}, {}, joints, false);
    BOOST_TEST((part.brep.faces.empty() && part.brep.wire.size() == 8U));
    // A joint may move a little, onto a knot.
    BOOST_TEST(distance(starts_of(part), edited.evaluate(t)) < 0.1, "round " << round);
  }
}

BOOST_AUTO_TEST_CASE(a_clockwise_curve_keeps_its_order_when_it_leaves_its_plane) {
  const TrigCurve flat = ellipse(30, 10, Basis::lagrange).elevated(2).reversed();
  const std::vector<double> joints{0, 0.1, 0.5};
  const Points before = starts_of(jointed_part({"", flat}, {}, joints, true));
  BOOST_TEST(distance(before, flat.evaluate(Values{{0, pi, 0.2 * pi}})) < 0.1);
  const TrigCurve bent = flat.moved(2, flat.evaluate(4 * pi / 7) + Vector(0, 0, 0.2));
  BOOST_TEST(!bent.plane());
  BOOST_TEST(distance(starts_of(jointed_part({"", bent}, {}, joints, false)), before) < 0.3);
}

BOOST_AUTO_TEST_CASE(corners_take_the_nearest_joints_and_add_edges_only_with_a_warning) {
  const std::vector<double> joints = natural_joints({"", polygon(4)}, {}, 8);
  for (const int corners : {4, 5, 7, 8, 9}) {
    const detail::Part part = jointed_part({"nut", polygon(corners)}, {}, joints, true);
    const Points starts = starts_of(part);
    BOOST_TEST(starts.rows() == std::max(corners, 8));
    BOOST_TEST((starts.rowwise().norm().array() > 10 - 1e-9).count() == corners);
    BOOST_TEST(part.warnings.size() == (corners > 8 ? 1U : 0U));
  }
}

BOOST_AUTO_TEST_CASE(too_few_edges_to_measure_get_a_warning_whose_remedy_works) {
  const Object gear{"gear", epitrochoid(50, 30, 1)};
  const std::vector<std::string> warnings = jointed_part(gear, {}, {0, 0.5}, true).warnings;
  BOOST_TEST(warnings.at(0).find("on only 2 edges") != std::string::npos);
  BOOST_TEST(jointed_part(gear, {}, natural_joints(gear, {}, 8), true).warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_curve_that_bounds_no_face_is_one_edge) {
  const Object knot{"", torus_knot(2, 3, 10, 3)};
  BOOST_TEST(natural_joints(knot, {}, 8) == std::vector<double>{0});
  BOOST_TEST(splines_along(jointed_part(knot, {}, {0}, false)).at(0).periodic);
  BOOST_TEST(refuses([&] { jointed_part(knot, {}, {0}, true); }, "plane"));
}

BOOST_AUTO_TEST_CASE(joints_out_of_order_are_refused) {
  const Object round{"", circle(1)};
  BOOST_TEST(refuses([&] { jointed_part(round, {}, {0.1, 0.5}, false); }, "must be 0"));
  for (const double last : {0.5, 1.0, std::nan("")})
    BOOST_TEST(refuses([&] { jointed_part(round, {}, {0, 0.5, last}, false); }, "joint 2"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
