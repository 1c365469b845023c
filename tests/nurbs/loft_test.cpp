#include <algorithm>

#include "epicycle/shapes.hpp"
#include "epicycle/transform.hpp"
#include "modelling/build.hpp"
#include "support/contours.hpp"
#include "support/skin.hpp"

BOOST_AUTO_TEST_SUITE(loft_test)

using namespace epicycle;
using namespace epicycle::test;
using detail::Part;
namespace tt = boost::test_tools;

namespace {

Geometry lifted(const Geometry& section, double z) { return translated(section, {0, 0, z}); }

/// In the half-plane at this angle about z, with its x pointing outward and its y along z.
Geometry round_z(const Geometry& section, double radius, double angle) {
  return rotated(translated(rotated(section, pi / 2, Vector::UnitX()), {radius, 0, 0}), angle);
}

Geometry oblong(double width, double height, double radius = 0) {
  return translated(rounded_rectangle(width, height, radius), {-width / 2, -height / 2, 0});
}

Geometry regular_polygon(int sides, double radius) {
  return Contour::from_polygon(circle(radius).sample(sides));
}

/// With a tolerance, its flat faces stay on patches, which can be measured.
Part loft_of(const std::vector<Geometry>& sections, const Loft& loft = {}, NurbsOptions options = {}) {
  std::vector<Object> objects;
  objects.reserve(sections.size());
  for (const Geometry& section : sections) objects.push_back({"", section});
  options.nurbs_only = options.tolerance.has_value();
  Part part = detail::parts_of(objects, loft, 0, options).at(0);
  detail::brep::check(part.brep);
  return part;
}

double volume_of_loft(const std::vector<Geometry>& sections, const Loft& loft = {}) {
  return loft_of(sections, loft).report.volume.value();
}

double tolerance_offered_by(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return std::get<double>(error.fault().working_value);
  }
  return 0;
}

Geometry random_section(Random& random) {
  const double start = random.real(0, 2 * pi);
  switch (random.integer(0, 5)) {
    case 0:
      return ellipse(1, random.real(0.2, 1)).shifted(start).reversed();
    case 1:
      return epitrochoid(0.7, random.integer(2, 7), 0.04, Basis::cyclic).shifted(start);
    case 2:
      return rotated(focal_conic(0.8, random.real(0, 0.4)), start);
    case 3:
      return oblong(random.real(1, 2), random.real(1, 2), random.integer(0, 1) * 0.3);
    case 4:
      return TrigCurve::from_polygon(circle(1).sample(5), Basis::bezier, random.values(5, 0.7, 1.4));
    default:
      return random_contour(random);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(copies_give_a_straight_prism_whatever_their_start_direction_and_form) {
  const TrigCurve oval = ellipse(5, 3);
  const std::vector<Geometry> copies{
      oval.reversed().shifted(1.234), oval.with_basis(Basis::cyclic).elevated(3),
      by_arc_length(oval.shifted(2), 1e-10).form, translated(focal_conic(1.8, 0.8), {4, 0, 0}),
      transformed(Contour::from_polygon(plane_points({{0, 1}, {0, -1}}), Values{{-pi, -pi}}),
                  Vector(5, 3, 1).asDiagonal())};
  for (const Geometry& copy : copies) {
    const Part part = loft_of({oval, lifted(copy, 10)}, {}, {.tolerance = 1e-8});
    BOOST_TEST(part.report.volume.value() == 150 * pi, tt::tolerance(1e-8));
    BOOST_TEST(farthest_from_skin(part.brep, as_curve(lifted(oval, 4.3))->sample(13)) < 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(a_radius_up_to_a_cubic_is_met_between_uneven_sections) {
  const auto radius = [](double z) { return 3 + z - 0.3 * z * z + 0.02 * z * z * z; };
  std::vector<Geometry> sections;
  for (const double z : {0.0, 0.5, 3.0, 4.0, 7.5, 9.0})
    sections.push_back(lifted(circle(radius(z)).shifted(z), z));
  const Part part = loft_of(sections, {}, {.tolerance = 1e-9});
  for (const double z : {0.2, 1.7, 6.0, 8.8})
    BOOST_TEST(farthest_from_skin(part.brep, as_curve(lifted(circle(radius(z)), z))->sample(5)) <=
               part.report.nurbs->error_bound);
  BOOST_TEST(part.report.nurbs->error_bound <= 1e-9);
  BOOST_TEST(part.report.box.high.x() == radius(5 - std::sqrt(25.0 / 3)), tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(every_section_is_met_within_the_tolerance) {
  Random random(12);
  int built = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const double tolerance = std::pow(10.0, random.real(-7, -3));
    std::vector<Geometry> sections(random.integer(2, 5), circle(1));
    const Vector axis = detail::row_of(random.points(1, 3), 0);
    for (std::size_t i = 0; i < sections.size(); ++i)
      sections[i] = rotated(
          lifted(rotated(random_section(random), random.real(-0.3, 0.3), Vector::UnitX()), 4.0 * i), 1, axis);
    try {
      const Part part = loft_of(sections, {.ruled = trial % 2 == 0}, {.tolerance = tolerance});
      ++built;
      BOOST_TEST(part.report.nurbs->error_bound + part.report.deviation.value_or(0) <= tolerance);
      for (const Geometry& section : sections) {
        const auto [low, high] = as_curve(section)->domain();
        BOOST_TEST(farthest_from_skin(part.brep, as_curve(section)->evaluate(random.values(4, low, high))) <=
                   tolerance);
      }
    } catch (const Error& error) {
      BOOST_TEST(std::string(error.what()).find("itself") != std::string::npos, error.what());
    }
  }
  BOOST_TEST(built >= 21);
}

BOOST_AUTO_TEST_CASE(corners_lead_to_corners) {
  // A prismatoid's volume follows from its ends and its middle.
  const Part upright = loft_of({oblong(10, 1), lifted(std::get<Contour>(oblong(1, 10)).reversed(), 6)});
  BOOST_TEST(upright.report.volume.value() == 10 + 4 * 5.5 * 5.5 + 10, tt::tolerance(1e-12));
  BOOST_TEST(upright.brep.faces.size() == 6U);
  BOOST_TEST(upright.report.nurbs->exact);
  const double rounded = (4 - pi) * (1 + 4 * 1.5 * 1.5 + 4);
  BOOST_TEST(volume_of_loft({oblong(10, 6, 1), lifted(oblong(6, 8, 2), 6)}) == 60 + 4 * 56 + 48 - rounded,
             tt::tolerance(1e-9));

  for (const Geometry& other : {Geometry(circle(3)), regular_polygon(3, 4), regular_polygon(7, 4)}) {
    const Part part = loft_of({lifted(other, -5), oblong(8, 4), lifted(other, 5)});
    for (const Vector& corner : {Vector(4, 2, 0), Vector(-4, 2, 0), Vector(-4, -2, 0), Vector(4, -2, 0)})
      BOOST_TEST(distance_to_edges(part.brep, corner) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(an_edge_that_is_blunt_and_then_sharp_does_not_overshoot) {
  const Geometry blunt = Contour::from_polygon(plane_points({{0, -1}, {10, -0.05}, {10, 0.05}, {0, 1}}));
  const Geometry sharp = Contour::from_polygon(plane_points({{0, -1}, {10, 0}, {0, 1}}));
  const std::vector<Geometry> ribs{blunt, lifted(scaled(sharp, 0.9), 10), lifted(scaled(sharp, 0.5), 20)};
  const Part part = loft_of(ribs, {}, {.tolerance = 1e-7});
  for (const Geometry& rib : ribs) BOOST_TEST(farthest_from_skin(part.brep, as_curve(rib)->sample(7)) < 1e-7);
  // The size still follows the parabola through 1, 0.9 and 0.5.
  BOOST_TEST(farthest_from_skin(part.brep, Points{{0, 0, 15}}) < 0.01);
  BOOST_TEST(distance_to_edges(part.brep, {7.375, 0, 15}) < 0.01);
}

BOOST_AUTO_TEST_CASE(smooth_joints_stay_smooth_between_turned_sections) {
  const Part part =
      loft_of({oblong(10, 4, 1.5), lifted(rotated(oblong(6, 5, 1), 0.4), 5), lifted(ellipse(4, 3), 9)});
  BOOST_TEST(widest_crease(part.brep) < 1e-4);
  BOOST_TEST(widest_crease(loft_of({oblong(10, 4), lifted(ellipse(4, 3), 9)}).brep) > 0.5);
}

BOOST_AUTO_TEST_CASE(circles_round_an_axis_give_the_torus) {
  Random random(3);
  for (const int count : {3, 4, 7, 12}) {
    for (const double unevenness : {0.0, 0.2}) {
      std::vector<Geometry> sections;
      for (int k = 0; k < count; ++k) {
        const TrigCurve hoop = circle(8).shifted(random.real(0, 6));
        sections.push_back(round_z(k % 2 == 0 ? hoop : hoop.reversed(), 30,
                                   2 * pi * (k + unevenness * random.real(-1, 1)) / count));
      }
      const CyclicSurface ring = ring_loft(sections).form;
      const Points points = ring.evaluate(random.values(200, 0, 7), random.values(200, 0, 7));
      const Eigen::ArrayXd out = points.leftCols(2).rowwise().norm().array() - 30;
      BOOST_TEST(((out.square() + points.col(2).array().square()).sqrt() - 8).abs().maxCoeff() < 1e-12);
      BOOST_TEST(volume_of_loft(sections, {.ring = true}) == 2 * pi * pi * 30 * 64, tt::tolerance(1e-11));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_ring_follows_a_section_that_turns_half_round) {
  std::vector<Geometry> ovals;
  std::vector<Geometry> bars;
  for (int k = 0; k < 9; ++k) {
    ovals.push_back(round_z(rotated(ellipse(6, 3), pi * k / 9), 30, 2 * pi * k / 9));
    bars.push_back(round_z(rotated(oblong(6, 3), pi * k / 9), 30, 2 * pi * k / 9));
  }
  BOOST_TEST(ring_loft(ovals).form.volume() == 2 * pi * 30 * 18 * pi, tt::tolerance(1e-10));
  BOOST_TEST(refuses([&] { loft_of(bars, {.ring = true}); }, "do not come back"));
  BOOST_TEST(refuses([&] { ring_loft(bars); }, "object 0 has a corner at"));
}

BOOST_AUTO_TEST_CASE(a_ring_of_slots_offers_a_tolerance_that_works) {
  std::vector<Geometry> slots;
  slots.reserve(5);
  for (int k = 0; k < 5; ++k) slots.push_back(round_z(oblong(8, 5, 2), 30, 2 * pi * k / 5));
  const double volume = 2 * pi * 30 * (40 - 4 * (4 - pi));
  BOOST_TEST(volume_of_loft(slots, {.ring = true}) == volume, tt::tolerance(1e-7));
  const double offered = tolerance_offered_by([&] { ring_loft(slots, 1e-7); });
  BOOST_TEST(ring_loft(slots, offered).form.volume() == volume, tt::tolerance(offered));
}

BOOST_AUTO_TEST_CASE(a_ring_with_corners_has_sectors) {
  const auto sector_of = [](double shift, int sense, Interval sector) {
    std::vector<Object> panes;
    panes.reserve(5);
    for (int k = 0; k < 5; ++k)
      panes.push_back({"", translated(round_z(oblong(8, 5), 30, sense * 2 * pi * k / 5), {shift, 0, 0})});
    return detail::parts_of(panes, Loft{.ring = true}, 0, {.tolerance = 1e-7}, sector).at(0);
  };
  // The area of a disc about (5, 0) on the side y > 0 is half of it, and on the side x < 0 a segment.
  const auto segment = [](double r) { return r * r * std::acos(5 / r) - 5 * std::sqrt(r * r - 25); };
  for (const int sense : {1, -1}) {
    const Part left = sector_of(5, sense, {pi / 2, -pi / 2});
    detail::brep::check(left.brep);
    BOOST_TEST(left.report.volume.value() == 5 * (segment(34) - segment(26)), tt::tolerance(1e-8));
    BOOST_TEST(std::abs(left.report.box.high.x()) < 1e-12);
    BOOST_TEST(left.report.nurbs->error_bound + left.report.deviation.value() <= 1e-7);
    BOOST_TEST(sector_of(0, sense, {1, 6}).report.volume.value() == 5 * 30 * 40, tt::tolerance(1e-8));
  }
  BOOST_TEST(refuses([&] { sector_of(40, 1, {0, 1}); }, "once round the z axis"));
}

BOOST_AUTO_TEST_CASE(what_is_no_stack_of_sections_is_refused) {
  const Geometry disc = circle(2);
  const auto refused = [](const std::vector<Geometry>& sections, const std::string& words,
                          const Loft& loft = {}) { return refuses([&] { loft_of(sections, loft); }, words); };
  BOOST_TEST(refused({disc}, "two or more"));
  BOOST_TEST(refused({disc, lifted(disc, 1)}, "three or more", {.ring = true}));
  BOOST_TEST(refused({disc, lifted(disc, 1), lifted(disc, 2)}, "turns back", {.ring = true}));
  BOOST_TEST(refused({disc, lifted(disc, 1)}, "not both", {true, true}));
  BOOST_TEST(refused({disc, torus(3, 1)}, "object 1: a loft's section"));
  BOOST_TEST(refused({disc, lifted(focal_conic_arc(1, 0, {0, 1}), 1)}, "ends do not meet"));
  BOOST_TEST(refused({disc, circle(1)}, "object 0 and object 1 lie level"));
  BOOST_TEST(refused({disc, lifted(disc, 2), lifted(disc, 1)}, "turns back"));
  BOOST_TEST(refused({disc, lifted(lissajous({1, 1, 0}, {1, 2, 0}, {0, 0, 0}), 1)}, "as an 8"));
  BOOST_TEST(refused({disc, lifted(epitrochoid(1, 3, 0.8), 3), lifted(disc, 6)}, "object 1 crosses itself"));
  BOOST_TEST(refused({disc, lifted(lissajous({2, 2, 0.5}, {1, 1, 2}, {pi / 2, 0, 0}), 5)},
                     "object 1 stands 0.5 mm out"));
  BOOST_TEST(refuses([&] { loft_of({disc, lifted(disc, 1)}, {}, {.exact = true}); }, "no exact"));
}

BOOST_AUTO_TEST_CASE(a_fold_is_refused_with_a_remedy_that_works) {
  const auto bend = [](double size, double turns, int count) {
    std::vector<Geometry> sections;
    sections.reserve(count);
    for (int k = 0; k < count; ++k) sections.push_back(round_z(circle(size), 4, 2 * pi * turns * k / count));
    return sections;
  };
  for (const bool ring : {false, true}) {
    BOOST_TEST(refuses([&] { loft_of(bend(8, ring ? 1 : 0.3, 6), {ring}); }, "they fit at 0.4"));
    BOOST_TEST(loft_of(bend(8 * 0.47, ring ? 1 : 0.3, 6), {ring}).warnings.empty());
  }
  BOOST_TEST(refuses([&] { loft_of(bend(1, 1.3, 12)); }, "runs into itself"));

  const std::vector<Geometry> step{circle(9), lifted(circle(1), 1), lifted(circle(1), 10)};
  BOOST_TEST(refuses([&] { loft_of(step); }, "(`ruled`), it does not"));
  BOOST_TEST(volume_of_loft(step, {.ruled = true}) == pi * (91.0 / 3 + 9), tt::tolerance(1e-7));
  const Part bulging = loft_of({circle(1), lifted(circle(3), 1), lifted(circle(3), 10)});
  BOOST_TEST(bulging.warnings.at(0).find("swings far beyond") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(an_end_that_is_nearly_flat_offers_a_tolerance_that_works) {
  const std::vector<Geometry> sections{circle(2),
                                       lifted(lissajous({2, 2, 1e-5}, {1, 1, 2}, {pi / 2, 0, 0}), 5)};
  BOOST_TEST(refuses([&] { loft_of(sections); }, "1e-05 mm out of its plane"));
  const double offered = tolerance_offered_by([&] { loft_of(sections); });
  BOOST_TEST(loft_of(sections, {}, {.tolerance = offered}).report.nurbs->error_bound > 1e-5);
}

BOOST_AUTO_TEST_SUITE_END()
