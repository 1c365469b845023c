#include "wall_shapes.hpp"

namespace epicycle::test {
namespace {

/// How far the control points of the caps' edges stand off the half-planes at these angles.
double miss_of_caps(const detail::Part& part, Interval sector) {
  double miss = 0;
  for (const std::size_t cap : {0, 1}) {
    const double angle = cap == 0 ? sector.low : sector.high;
    for (const auto& loop : part.brep.faces[part.brep.solids[0][0][cap].index].loops) {
      for (const auto& use : loop) {
        const Points poles = std::get<NurbsCurve>(part.brep.edges[use.index].trace.curve).poles;
        BOOST_TEST((poles * Vector(std::cos(angle), std::sin(angle), 0)).minCoeff() > 0);
        miss = std::max(miss, (poles * Vector(-std::sin(angle), std::cos(angle), 0)).cwiseAbs().maxCoeff());
      }
    }
  }
  return miss;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(surface_sector_test)

using boost::test_tools::tolerance;

BOOST_AUTO_TEST_CASE(a_sector_of_a_torus_is_its_share_whatever_the_parameters) {
  Random random(1);
  for (const CyclicSurface& torus : tori_of_every_kind()) {
    for (const double minor : {0.0, 7.0, 12.0}) {
      const Interval sector{random.real(-pi, pi), random.real(-pi, pi)};
      const double span = detail::wrapped(sector.high - sector.low);
      const double section = pi * std::abs(100 - minor * minor);
      const detail::Part part =
          solid_from(torus, minor == 0 ? Build(AsIs{}) : Wall{minor - 10}, 1e-3, sector);
      BOOST_TEST(part.report.volume.value_or(0) == 30 * span * section, tolerance(1e-9));
      BOOST_TEST(part.report.area.value_or(0) == 60 * pi * span * (10 + minor) + 2 * section,
                 tolerance(1e-8));
      BOOST_TEST(miss_of_tori(part, 10, minor) <= error_claimed(part) + 1e-9);
      BOOST_TEST(error_claimed(part) <= 1e-3);
      BOOST_TEST(miss_of_caps(part, sector) < 1e-12);
      for (const Vector& point : points_on_skins(part)) {
        if (detail::wrapped(std::atan2(point.y(), point.x()) - sector.low + 1e-9) > span + 2e-9)
          BOOST_FAIL("a point lies outside");
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(any_two_angles_make_a_sector) {
  const double whole = 6000 * pi * pi;
  const std::vector<std::array<double, 3>> cases{{0, 90, 90},         {350, 10, 20},         {-30, -200, 190},
                                                 {0, 180, 180},       {720, 990, 270},       {5, 5.001, 1e-3},
                                                 {0, 359.99, 359.99}, {0, 45.0001, 45.0001}, {10, 370, 360}};
  for (const auto& [from, to, span] : cases) {
    const detail::Part part = solid_from(plain_torus(), AsIs{}, {}, between_degrees(from, to));
    BOOST_TEST(part.report.volume.value_or(0) == whole * span / 360, tolerance(1e-9));
    BOOST_TEST(miss_of_tori(part, 10, 10) <= error_claimed(part) + 1e-9);
    BOOST_TEST(std::holds_alternative<Plane>(part.brep.faces.back().surface) == (span < 360));
  }
  const Box box = solid_from(plain_torus(), AsIs{}, {}, between_degrees(30, 120)).report.box;
  BOOST_TEST((box.low - Vector(-20, 10, -10)).norm() +
                 (box.high - Vector(20 * std::sqrt(3.0), 40, 10)).norm() <
             1e-5);
  BOOST_TEST(refuses([] { solid_from(plain_torus(), AsIs{}, {}, between_degrees(20, 20)); }, "is empty"));
  BOOST_TEST(
      refuses([] { solid_from(plain_torus(), AsIs{}, {}, between_degrees(0, 361)); }, "more than a turn"));
  BOOST_TEST(refuses([] { solid_from(plain_torus(), AsIs{}, {}, Interval{0, NAN}); }, "not a finite number"));
}

BOOST_AUTO_TEST_CASE(sectors_of_a_stellarator_wall_add_up) {
  const CyclicSurface plasma = surface_in(data_file("input.stellarator"));
  const auto volume = [&](double from, double to) {
    const detail::Part part = solid_from(plasma, Wall{100}, 0.1, between_degrees(from, to));
    BOOST_TEST(miss_of_caps(part, between_degrees(from, to)) < 1e-11);
    BOOST_TEST(error_claimed(part) <= 0.1);
    return part.report.volume.value_or(0);
  };
  const double whole = solid_from(plasma, Wall{100}, 0.1).report.volume.value_or(0);
  BOOST_TEST(volume(10, 82) == whole / 5, tolerance(1e-9));
  BOOST_TEST(volume(0, 270) + volume(270, 0) == whole, tolerance(1e-9));
  // Each section has the same area, and its centre lies at 2000 + 150 cos 5φ.
  const double section = pi * (425 * 425 - 125 * 125);
  BOOST_TEST(solid_from(plasma, AsIs{}, 0.1, Interval{0, 0.3}).report.volume.value_or(0) ==
                 section * (600 + 30 * std::sin(1.5)),
             tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(what_is_no_ring_about_z_is_refused_with_the_place) {
  const auto refused = [](const Geometry& geometry, const Build& build, const std::string& words) {
    return refuses([&] { solid_from(geometry, build, {}, Interval{0, 1}); }, words);
  };
  const CyclicSurface torus = plain_torus();
  const Eigen::Matrix3d same = Eigen::Matrix3d::Identity();
  BOOST_TEST(refused(torus.transformed(same, {100, 0, 0}), AsIs{}, "(100, 0, 0), goes round 0 times"));
  BOOST_TEST(refused(torus.transformed(same, {25, 0, 0}), AsIs{}, "a sector needs a ring"));
  BOOST_TEST(refused(surface_in(data_file("sphere.json")), Wall{1}, "closes at the pole"));
  BOOST_TEST(refused(waisted_ring().transformed(same, {25, 0, 0}), AsIs{}, "turns back at ("));
  BOOST_TEST(refused(torus.isocurve_at_v(0), AsIs{}, "a bare curve has no `sector`"));
  BOOST_TEST(refused(torus.isocurve_at_v(0), Face{}, "a face has no"));
  BOOST_TEST(refused(torus.isocurve_at_v(0), Extrusion{1}, "an extrusion has no"));
  BOOST_TEST(refused(torus.isocurve_at_v(0), Loft{}, "no ring"));
}

BOOST_AUTO_TEST_CASE(a_wall_that_would_turn_back_is_refused_with_a_size_that_works) {
  const CyclicSurface aside = plain_torus().transformed(Eigen::Matrix3d::Identity(), {15, 0, 0});
  // The axis passes 5 from the inner equator.
  BOOST_TEST(limit_named_by([&] { solid_from(aside, Wall{6}, 1e-2, Interval{0, 1}); }) == 5, tolerance(1e-5));
  BOOST_CHECK_NO_THROW(solid_from(aside, Wall{4.5}, {}, Interval{0, 1}));
}

BOOST_AUTO_TEST_CASE(a_ring_loft_has_sectors_and_its_sections_are_offset_each_alone) {
  std::vector<Object> circles;
  circles.reserve(6);
  for (int k = 0; k < 6; ++k) circles.push_back({"", plain_torus().isocurve_at_u(k * pi / 3)});
  const detail::Part part =
      detail::parts_of(circles, Loft{.ring = true}, 2, {.tolerance = 1e-4}, Interval{1, 3}).at(0);
  BOOST_TEST(part.report.volume.value_or(0) == 60 * pi * 144, tolerance(1e-7));
  BOOST_TEST(part.objects.size() == 6);
  BOOST_TEST(miss_of_tori(part, 12, 12) <= 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
