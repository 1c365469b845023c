#include <cmath>

#include "epicycle/shapes.hpp"
#include "modelling/revolution.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(open_revolution_test)

namespace tt = boost::test_tools;
namespace brep = detail::brep;
using detail::Part;

RationalCurve bezier(const Points& points, const Values& weights = {}) {
  return RationalCurve::from_bezier(points, weights);
}

std::vector<Part> turned(const std::vector<Geometry>& curves, const Revolution& revolution = {},
                         const NurbsOptions& options = {}, const std::optional<Interval>& sector = {}) {
  std::vector<Object> objects;
  objects.reserve(curves.size());
  for (const Geometry& curve : curves) objects.push_back({"", curve});
  std::vector<Part> parts = detail::planar_parts(objects, revolution, options, sector);
  for (const Part& part : parts) brep::check(part.brep);
  return parts;
}

/// A grid of points on each of its patches.
Points points_of(const Part& part) {
  Points all(0, 3);
  for (const brep::Face& face : part.brep.faces) {
    const auto* patch = std::get_if<brep::Patch>(&face.surface);
    if (patch == nullptr) continue;
    const Points own = grid_on(*patch, brep::stepped(range_of(*patch, true), 40),
                               brep::stepped(range_of(*patch, false), 20));
    all.conservativeResize(all.rows() + own.rows(), 3);
    all.bottomRows(own.rows()) = own;
  }
  return all;
}

void check_box(const Part& part) {
  const Points points = points_of(part);
  const Box& box = part.report.box;
  for (const Vector& spare : {Vector(points.colwise().minCoeff().transpose() - box.low),
                              Vector(box.high - points.colwise().maxCoeff().transpose())}) {
    BOOST_TEST(spare.minCoeff() > -part.report.nurbs.value_or(NurbsReport{}).error_bound);
    BOOST_TEST(spare.maxCoeff() < 0.01 * box.diagonal());
  }
}

BOOST_AUTO_TEST_CASE(half_an_ellipse_gives_a_spheroid_about_any_axis) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const double eccentricity = random.real(0, 0.9);
    const Vector along = random.values(3, -1, 1).normalized();
    const Plane plane{random.values(3, -50, 50), along, detail::perpendicular(along)};
    const double angle = trial % 3 == 0 ? 2 * pi : random.real(-6, 6);
    const Interval half = trial % 4 < 2 ? Interval{0, pi} : Interval{-pi, 0};
    const Part part = turned({focal_conic_arc(3, eccentricity, half, plane)}, {angle, plane.origin, along},
                             {.nurbs_only = trial % 2 == 1})
                          .at(0);
    const double a = 3 / (1 - eccentricity * eccentricity);
    const double b = std::sqrt(3 * a);
    const double skin = std::abs(angle) * (b * b + a * b * std::asin(eccentricity) / eccentricity);
    BOOST_TEST(part.report.shape == "solid");
    BOOST_TEST(part.report.volume.value_or(0) == std::abs(angle) * 2 / 3 * a * b * b, tt::tolerance(1e-11));
    BOOST_TEST(part.report.area.value_or(0) == skin + (trial % 3 == 0 ? 0 : pi * a * b),
               tt::tolerance(1e-11));
    BOOST_TEST(part.report.nurbs.value_or(NurbsReport{}).exact);
    check_box(part);
    const Points offsets = points_of(part).rowwise() - plane.origin.transpose();
    BOOST_TEST(((offsets.rowwise().norm() + eccentricity * offsets * along).array() - 3).abs().maxCoeff() <
               1e-11);
  }
}

BOOST_AUTO_TEST_CASE(a_symmetric_arc_gives_what_its_half_does) {
  const Revolution about_x{2 * pi, Vector::Zero(), Vector::UnitX()};
  const double rim = 2 * std::tan(pi / 6);
  const double dish = 8 * pi / 3 * (std::pow(1 + rim * rim / 4, 1.5) - 1);
  const RationalCurve parabola = bezier(Points{{2.0 / 3, -rim}, {4.0 / 3, 0}, {2.0 / 3, rim}});
  for (const Geometry& arc : std::vector<Geometry>{focal_conic_arc(2, 1, {-pi / 3, pi / 3}),
                                                   focal_conic_arc(2, 1, {-pi / 3, pi / 3}).with_knot(0),
                                                   focal_conic_arc(2, 1, {0, pi / 3}), parabola.reversed(),
                                                   parabola.reparametrised(0.2).elevated(3)}) {
    const Part part = turned({arc}, about_x).at(0);
    BOOST_TEST(part.report.shape == "shell");
    BOOST_TEST(!part.report.volume);
    BOOST_TEST(part.warnings.empty());
    BOOST_TEST(part.report.area.value_or(0) == dish, tt::tolerance(1e-12));
    check_box(part);
  }
  const Part quarter = turned({parabola}, {pi / 2, Vector::Zero(), Vector::UnitX()}).at(0);
  BOOST_TEST(quarter.report.box.low.y() > -1e-12);
  BOOST_TEST(quarter.warnings.at(0).ends_with("only its half along (0, 1, 0) is revolved"));
}

BOOST_AUTO_TEST_CASE(curves_that_join_make_one_profile_in_any_order_and_direction) {
  Random random(2);
  for (int trial = 0; trial < 24; ++trial) {
    const double side = trial % 2 == 0 ? 1 : -1;
    std::vector<RationalCurve> pieces{bezier(Points{{-4, 0}, {0, -2}, {4, 0}}),
                                      bezier(Points{{4 * side, 0}, {4 * side, 1}}),
                                      bezier(Points{{4 * side, 1}, {2 * side, 3}, {0, 3}})};
    if (trial % 3 == 0) pieces.push_back(bezier(Points{{0, -1}, {0, 3}}));
    std::vector<Geometry> curves;
    for (const RationalCurve& piece : pieces) {
      curves.insert(curves.begin() + random.integer(0, static_cast<int>(curves.size())),
                    random.integer(0, 1) == 0 ? piece : piece.reversed());
    }
    const double angle = trial % 4 < 2 ? 2 * pi : random.real(0.1, 6);
    const std::vector<Part> parts = turned(curves, {angle}, {.nurbs_only = trial % 5 == 0});
    BOOST_TEST_REQUIRE(parts.size() == 1U);
    BOOST_TEST(parts[0].objects.size() == curves.size());
    BOOST_TEST(parts[0].report.volume.value_or(0) == angle * 8 * (0.5 + 1 + 1), tt::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(a_closed_run_gives_a_ring) {
  const Part ring = turned({bezier(Points{{4, 0}, {5, 3}, {6, 0}}), bezier(Points{{4, 0}, {6, 0}})}).at(0);
  BOOST_TEST(ring.report.volume.value_or(0) == 2 * pi * 5 * 2, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_line_gives_a_shell_in_whatever_plane_it_shares_with_the_axis) {
  const auto area = [](const Points& ends) { return turned({bezier(ends)}).at(0).report.area.value_or(0); };
  BOOST_TEST(area(Points{{0, 4, 0}, {1.8, 0, 2.4}}) == 15 * pi, tt::tolerance(1e-12));
  BOOST_TEST(area(Points{{0, 0, 2}, {0, 5, 2}}) == 20 * pi, tt::tolerance(1e-12));
  BOOST_TEST(area(Points{{-2, 1}, {2, 1}}) == 4 * pi, tt::tolerance(1e-12));
  BOOST_TEST(refuses([&] { area(Points{{1, 0, 0}, {0, 1, 2}}); }, "at (1, 0, 0) it is 1 mm out of it"));
  BOOST_TEST(refuses([&] { area(Points{{0, 0}, {0, 1}}); }, "lies on the axis, from (0, 0, 0) to (0, 1, 0)"));
}

BOOST_AUTO_TEST_CASE(an_end_moves_only_by_rounding_and_a_near_miss_gets_a_warning) {
  const auto cap = [](double gap) { return bezier(Points{{gap, 0}, {5, 1}, {0, 4}}); };
  const Part closed = turned({cap(1e-8)}).at(0);
  BOOST_TEST(closed.report.shape == "solid");
  BOOST_TEST(closed.report.nurbs.value_or(NurbsReport{}).error_bound >= 1e-8);
  const Part open = turned({cap(1e-4)}, {}, {.tolerance = 0.1}).at(0);
  BOOST_TEST(open.report.shape == "shell");
  BOOST_TEST(open.warnings.at(0).starts_with("object 0 ends 0.0001 mm from the axis"));
  const auto halves = [](double gap) {
    return turned({bezier(Points{{0, 0}, {3, 1}}), bezier(Points{{3 + gap, 1}, {0, 2}})});
  };
  BOOST_TEST(halves(1e-8).at(0).report.shape == "solid");
  BOOST_TEST(halves(1e-4).at(0).warnings.at(0).starts_with("object 0 ends 0.0001 mm from another end"));
}

BOOST_AUTO_TEST_CASE(profiles_that_sweep_no_simple_surface_are_refused_with_the_place) {
  const auto refused = [](const std::vector<Geometry>& curves, const std::string& words) {
    return refuses([&] { turned(curves); }, words);
  };
  const RationalCurve lopsided = bezier(Points{{-1, 0}, {3, 2}});
  BOOST_TEST(refused({lopsided}, "past it to (-1, 0, 0)"));
  BOOST_TEST(refused({lopsided}, "move it by more than 1 mm along (1, 0, 0)"));
  BOOST_TEST(turned({lopsided.transformed(Eigen::Matrix3d::Identity(), Vector(1.01, 0, 0))}).size() == 1U);
  BOOST_TEST(refused({bezier(Points{{-2, 0}, {1e-4, 1}, {2, 0}})}, "crosses its axis"));
  BOOST_TEST(refused({bezier(Points{{1, 0}, {-1, 1}, {1, 2}})}, "touches its axis at (0, 1, 0)"));
  BOOST_TEST(refused({bezier(Points{{-1, 0}, {6, 3}, {-6, 3}, {1, 0}})}, "crosses its axis"));
  BOOST_TEST(refused({bezier(Points{{4, 0}, {9, 3}, {1, 3}, {6, 0}})}, "meets itself at (5, "));
  BOOST_TEST(refused({bezier(Points{{1, 0}, {9, 0}, {3, 0}})}, "meets itself"));
  const RationalCurve slope = bezier(Points{{0, 0}, {4, 4}});
  BOOST_TEST(refused({slope, bezier(Points{{4, 4}, {4, 0}, {0, 2}})}, "meets itself"));
  BOOST_TEST(refused({slope, bezier(Points{{4, 4}, {4, 0}, {0, 0}})}, "meets itself at (0, 0, 0)"));
  BOOST_TEST(refused({slope, bezier(Points{{4, 4}, {0, 5}}), bezier(Points{{4, 4}, {0, 6}})},
                     "all end at (4, 4, 0)"));
  BOOST_TEST(refused({slope, bezier(Points{{0, 0}, {-4, 4}})}, "opposite sides"));
  BOOST_TEST(refused({slope, circle(1)}, "object 0 is open and object 1 is closed"));
}

BOOST_AUTO_TEST_CASE(a_sector_lies_between_its_half_planes) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const double azimuth = random.real(-pi, pi);
    Eigen::Matrix3d upright;
    upright << std::cos(azimuth), 0, std::sin(azimuth), std::sin(azimuth), 0, -std::cos(azimuth), 0, 1, 0;
    const double from = random.real(-7, 7);
    const double span = random.real(0.1, 6);
    const Geometry profile =
        trial % 2 == 0 ? Geometry(ellipse(2, 1).transformed(upright, 5 * upright.col(0)))
                       : bezier(Points{{0, -3}, {3, 0}, {0, 3}}, Values{{1, 0, 1}}).transformed(upright);
    const Revolution full{trial % 3 == 0 ? -2 * pi : 2 * pi, Vector(0, 0, 4), Vector::UnitZ()};
    const Part part = turned({profile}, full, {}, Interval{from, from + span}).at(0);
    BOOST_TEST(part.report.volume.value_or(0) == span * (trial % 2 == 0 ? 10 * pi : 18),
               tt::tolerance(1e-11));
    check_box(part);
    Interval reached{pi, -pi};
    const Points points = points_of(part);
    for (detail::Index i = 0; i < points.rows(); ++i) {
      if (points.row(i).head(2).norm() < 0.01) continue;
      const double off = std::remainder(std::atan2(points(i, 1), points(i, 0)) - from - span / 2, 2 * pi);
      reached = {std::min(reached.low, off), std::max(reached.high, off)};
    }
    BOOST_TEST(reached.low == -span / 2, tt::tolerance(1e-10));
    BOOST_TEST(reached.high == span / 2, tt::tolerance(1e-10));
  }
  const auto cut = [](const Revolution& revolution) {
    turned({bezier(Points{{3, 0, 0}, {3, 0, 1}})}, revolution, {}, Interval{0, 1});
  };
  BOOST_TEST(refuses([&] { cut({}); }, "about the z axis"));
  BOOST_TEST(refuses([&] { cut({2 * pi, Vector::UnitX(), Vector::UnitZ()}); }, "about the z axis"));
  BOOST_TEST(refuses([&] { cut({pi, Vector::Zero(), Vector::UnitZ()}); }, "one of 180 degrees"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
