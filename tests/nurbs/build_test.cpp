#include "modelling/build.hpp"

#include <array>
#include <cmath>

#include "epicycle/model.hpp"
#include "epicycle/shapes.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(build_test)

namespace tt = boost::test_tools;
using detail::Part;
using detail::parts_of;

TrigCurve placed(const TrigCurve& curve, double x, double y = 0, double z = 0) {
  return curve.transformed(Eigen::Matrix3d::Identity(), Vector(x, y, z));
}

BOOST_AUTO_TEST_CASE(curves_nest_to_any_depth_in_any_order) {
  const std::vector<Object> rings{
      {"pin hole", circle(1)}, {"bore", circle(6).reversed()}, {"apart", placed(circle(2), 30)},
      {"plate", circle(10)},   {"island", circle(3)},          {"vent", placed(circle(1), 8)}};
  const std::vector<Part> parts = parts_of(rings, Extrusion{-2}, 0, {});
  BOOST_TEST_REQUIRE(parts.size() == 3U);
  BOOST_TEST(parts[1].report.name == "plate");
  BOOST_TEST(parts[1].objects == (std::vector<std::size_t>{3, 1, 5}));
  BOOST_TEST(parts[2].objects == (std::vector<std::size_t>{4, 0}));
  BOOST_TEST(parts[1].report.area.value_or(0) == 63 * pi, tt::tolerance(1e-12));
  BOOST_TEST(parts[1].report.length.value_or(0) == 34 * pi, tt::tolerance(1e-12));
  BOOST_TEST(parts[2].report.volume.value_or(0) == 16 * pi, tt::tolerance(1e-12));
  BOOST_TEST(parts[0].report.box.low.z() == -2);
}

BOOST_AUTO_TEST_CASE(curves_that_meet_or_leave_the_plane_are_refused) {
  const auto with = [](const Geometry& other) { parts_of({{"a", circle(5)}, {"b", other}}, Face{}, 0, {}); };
  BOOST_TEST(refuses([&] { with(placed(circle(5), 6)); }, "cross or touch at (3, "));
  BOOST_TEST(refuses([&] { with(placed(circle(2), 3)); }, "cross or touch"));
  BOOST_TEST(refuses([&] { with(circle(5)); }, "cross or touch"));
  BOOST_TEST(refuses([&] { with(placed(circle(2), 0, 0, 1e-4)); }, "does not lie in the plane"));
  BOOST_TEST(refuses([&] { with(torus(3, 1)); }, "not a surface"));
}

BOOST_AUTO_TEST_CASE(a_coarse_tolerance_cannot_break_a_thin_wall) {
  const Part part = parts_of({{"", circle(5)}, {"", placed(circle(2), 2.999)}}, Face{}, 0,
                             {.tolerance = 0.5, .nurbs_only = true})
                        .at(0);
  BOOST_TEST(part.report.nurbs.value().error_bound < 0.0005);
}

BOOST_AUTO_TEST_CASE(an_offset_goes_away_from_the_material) {
  const std::vector<Object> washer{
      {"rim", circle(10)}, {"bore", placed(circle(4), 3)}, {"pin", placed(circle(1), 3)}};
  const auto grown = detail::offset_objects(washer, 0.5, {});
  const std::array radii{10.5, 3.5, 1.5};
  for (std::size_t i = 0; i < radii.size(); ++i) {
    BOOST_TEST(grown.at(i).form.name == washer[i].name);
    BOOST_TEST(as_curve(grown[i].form.geometry)->length() == 2 * pi * radii[i], tt::tolerance(1e-12));
  }
  for (const char* words : {"meet that of", "below 1.5 mm"}) {
    BOOST_TEST(refuses([&] { detail::offset_objects(washer, 5, {}); }, words));
  }
  BOOST_TEST(refuses([&] { detail::offset_objects(washer, -2, {}); }, "below 1 mm"));
  BOOST_TEST(refuses([&] { detail::offset_objects({washer[0], washer[1]}, -2, {}); }, "at (8.5, "));
  const std::vector<Object> pair{{"", circle(1)}, {"", placed(circle(2), 3, 4)}};
  BOOST_TEST(refuses([&] { detail::offset_objects(pair, 1.01, {}); }, "below 1 mm"));
  // Curves in different planes know nothing of each other.
  const auto ribs = detail::offset_objects({{"", circle(3)}, {"", placed(circle(2), 0, 0, 1)}}, 1, {});
  BOOST_TEST(as_curve(ribs.at(1).form.geometry)->length() == 6 * pi, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(the_tolerance_covers_the_offset_and_the_spline) {
  for (const double tolerance : {1e-2, 1e-6}) {
    const ObjectReport report =
        parts_of({{"", ellipse(20, 10)}}, AsIs{}, -4, {.tolerance = tolerance}).at(0).report;
    BOOST_TEST(report.deviation.value() > 0);
    BOOST_TEST(report.deviation.value() + report.nurbs.value().error_bound <= tolerance);
  }
}

BOOST_AUTO_TEST_CASE(a_refused_tolerance_names_the_offsets_share) {
  BOOST_TEST(refuses([] { parts_of({{"", ellipse(20, 10)}}, AsIs{}, -4, {.tolerance = 1e-15}); }, "a tenth"));
}

BOOST_AUTO_TEST_CASE(a_p_spline_has_an_offset) {
  const Object cam = read(data_file("p-spline-cam.json")).objects.at(0);
  const Curve& curve = *as_curve(cam.geometry);
  BOOST_TEST(offset(curve, 1).form.area() == curve.area() + curve.length() + pi, tt::tolerance(1e-7));
}

BOOST_AUTO_TEST_CASE(a_revolution_has_the_volume_and_the_box_of_its_ring) {
  for (const double side : {1.0, -1.0}) {
    const std::vector<Object> pipe{{"", placed(circle(3), 10 * side)},
                                   {"", placed(circle(1), 11 * side).reversed()}};
    const ObjectReport full = parts_of(pipe, Revolution{}, 0, {}).at(0).report;
    BOOST_TEST(full.volume.value() == 2 * pi * pi * (90 - 11), tt::tolerance(1e-12));
    BOOST_TEST((full.box.high - Vector(13, 3, 13)).norm() + (full.box.low + full.box.high).norm() < 1e-9);
    const ObjectReport quarter = parts_of(pipe, Revolution{-side * pi / 2}, 0, {}).at(0).report;
    BOOST_TEST(quarter.volume.value() == full.volume.value() / 4, tt::tolerance(1e-12));
    BOOST_TEST(std::abs(quarter.box.low.z()) + std::abs(quarter.box.high.z() - 13) < 1e-9);
  }
  // The centroid of a cardioid lies 5/6 of 2r from its cusp, and so 2r/3 from the fixed circle's centre.
  const TrigCurve cardioid = epicycloid(3, 1);
  const Revolution about{2 * pi, Vector(20, 1, 0), Vector(0, -2, 0)};
  BOOST_TEST(parts_of({{"", cardioid}}, about, 0, {}).at(0).report.volume.value() == 2 * pi * 22 * 54 * pi,
             tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_profile_keeps_clear_of_its_axis) {
  const auto revolve = [](double x, const Revolution& revolution = {}) {
    parts_of({{"", placed(ellipse(3, 1), x, 7)}}, revolution, 0, {});
  };
  BOOST_TEST(refuses([&] { revolve(1); }, "more than 2 mm along (1, 0, 0)"));
  BOOST_TEST(refuses([&] { revolve(-2.5); }, "more than 0.5 mm along (-1, 0, 0)"));
  BOOST_TEST(refuses([&] { revolve(3); }, "touches its axis at"));
  BOOST_TEST(
      refuses([&] { revolve(5, {.direction = Vector::UnitZ()}); }, "does not lie in the curve's plane"));
  BOOST_TEST(refuses([&] { revolve(5, {.origin = Vector::UnitZ()}); }, "does not lie in the curve's plane"));
  BOOST_TEST(refuses([&] { revolve(5, {.direction = Vector::Zero()}); }, "must not be 0"));
  for (const double angle : {0.0, 6.3, -7.0})
    BOOST_TEST(refuses([&] { revolve(5, {angle}); }, "360 degrees"));
  const std::vector<Object> both{{"", placed(circle(1), 5)}, {"", placed(circle(1), -5)}};
  BOOST_TEST(refuses([&] { parts_of(both, Revolution{}, 0, {}); }, "opposite sides"));
  BOOST_TEST(parts_of(both, Revolution{1}, 0, {}).size() == 2U);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
