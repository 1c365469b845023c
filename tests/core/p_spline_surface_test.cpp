#include "epicycle/nurbs.hpp"
#include "epicycle/transform.hpp"
#include "support/p_spline_surfaces.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(p_spline_surface_test)

double largest_radial_miss(const PolarNet& net, const Points& points) {
  double worst = 0;
  for (Eigen::Index i = 0; i < points.rows(); ++i) worst = std::max(worst, radial_miss(net, points.row(i)));
  return worst;
}

Points nurbs_samples(const NurbsSurface& nurbs, int count = 13) {
  const Values u = Values::LinSpaced(count, nurbs.u.domain().low, nurbs.u.domain().high);
  const Values v = Values::LinSpaced(count, nurbs.v.domain().low, nurbs.v.domain().high);
  return nurbs.evaluate(u.replicate(count, 1), Points(v.transpose().replicate(count, 1)).reshaped());
}

double random_in(Random& random, Interval range) { return random.real(range.low, range.high); }

BOOST_AUTO_TEST_CASE(a_sphere_a_cylinder_and_a_cam_are_exact_before_and_after_elevation) {
  for (const std::string name : {"sphere", "cylinder", "cam-3d"}) {
    const PSplineSurface stored = stored_polar_surface(name);
    for (const auto& [along_s, along_t] : {std::pair{1, 1}, {2, 1}, {1, 3}, {3, 2}, {6, 6}}) {
      const PSplineSurface surface = stored.elevated(along_s, along_t);
      BOOST_TEST(surface.degree_u() == along_s * stored.degree_u());
      BOOST_TEST(surface.degree_v() == along_t * stored.degree_v());
      const NurbsSurface nurbs = to_nurbs(surface, {.exact = true});
      for (const Points& points : {surface.sample(23, 11), nurbs_samples(nurbs, 17)}) {
        double miss = largest_radial_miss(stored.net(), points);
        if (name != "cam-3d") {
          const Values radii = points.leftCols(name == "sphere" ? 3 : 2).rowwise().norm();
          miss = std::max(miss, (radii.array() - 10).abs().maxCoeff());
        }
        BOOST_TEST(miss < 1e-12, name << " by " << along_s << ", " << along_t << " misses by " << miss);
      }
      BOOST_TEST(surface.volume() / stored.volume() == 1, boost::test_tools::tolerance(1e-12));
      BOOST_TEST(!surface.solid_defect());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sphere_and_a_cylinder_have_their_measures) {
  const PSplineSurface sphere = stored_polar_surface("sphere");
  const PSplineSurface cylinder = stored_polar_surface("cylinder");
  const auto close = boost::test_tools::tolerance(1e-13);
  BOOST_TEST(sphere.area() == 400 * pi, close);
  BOOST_TEST(sphere.volume() == 4000 * pi / 3, close);
  BOOST_TEST(cylinder.area() == 600 * pi, close);
  BOOST_TEST(cylinder.volume() == 3000 * pi, close);
  const Box box = as_surface(rotated(sphere, 0.05, {1, 2, 0.3}))->bounding_box();
  BOOST_TEST((box.high - Vector::Constant(10)).norm() + (box.low + Vector::Constant(10)).norm() < 1e-12);
  const Box leaning = as_surface(rotated(cylinder, 0.4, Vector::UnitX()))->bounding_box();
  BOOST_TEST(leaning.high.z() == 30 * std::cos(0.4) + 10 * std::sin(0.4), close);
  for (const double side : {-1, 1})
    BOOST_TEST((sphere.normal(0.3, side * pi / 4) - side * Vector::UnitZ()).norm() < 1e-13);
  BOOST_TEST(sphere.curvature(0.3, 0.2).gaussian == 0.01, close);
  BOOST_TEST(cylinder.curvature(0.3, 2).mean == -0.05, close);
}

BOOST_AUTO_TEST_CASE(a_long_ellipsoid_about_its_focus_has_its_measures) {
  constexpr double e = 0.999;  // r = 10/(1 + e sin φ)
  PolarNet net = stored_polar_surface("sphere").net();
  const Eigen::RowVector4d reciprocals(1 - e, (1 - e) / std::sqrt(2), (1 + e) / std::sqrt(2), 1 + e);
  net.radii.rowwise() = 10 * std::sqrt(2) * reciprocals.cwiseInverse();
  const PSplineSurface surface = PSplineSurface::from_net(net);
  const double a = 10 / (1 - e * e);
  const double b = a * std::sqrt(1 - e * e);
  const auto close = boost::test_tools::tolerance(1e-11);
  BOOST_TEST(surface.volume() == 4 * pi * a * b * b / 3, close);
  BOOST_TEST(surface.area() == 2 * pi * b * (b + a * std::asin(e) / e), close);
  BOOST_TEST(surface.bounding_box().high.x() == b, close);
}

BOOST_AUTO_TEST_CASE(random_surfaces_follow_the_definition_with_their_derivatives) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const PolarNet net = random_polar_net(random);
    const PSplineSurface surface = PSplineSurface::from_net(net);
    const double s = net.closed ? random.real(-9, 9) : random_in(random, surface.domain_u());
    const double t = random_in(random, surface.domain_v());
    BOOST_TEST((surface.evaluate(s, t) - defined_point(net, s, t)).norm() < 1e-12);
    constexpr double h = 1e-6;
    for (const auto& [du, dv] : {std::pair{0, 0}, {1, 0}, {0, 1}, {2, 1}, {1, 3}, {7, 0}, {0, 7}}) {
      const Vector by_s = (surface.evaluate(s + h, t, du, dv) - surface.evaluate(s - h, t, du, dv)) / (2 * h);
      const Vector by_t = (surface.evaluate(s, t + h, du, dv) - surface.evaluate(s, t - h, du, dv)) / (2 * h);
      const double size = 1e-6 * (1 + by_s.norm() + by_t.norm());
      BOOST_TEST((surface.evaluate(s, t, du + 1, dv) - by_s).norm() < size);
      BOOST_TEST((surface.evaluate(s, t, du, dv + 1) - by_t).norm() < size);
    }
  }
}

BOOST_AUTO_TEST_CASE(edits_keep_random_surfaces_and_the_nurbs_keeps_its_bound) {
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const PolarNet net = random_polar_net(random);
    const PSplineSurface surface = PSplineSurface::from_net(net);
    const PSplineSurface finer = surface.with_knot_s(random_in(random, surface.domain_u()))
                                     .with_knot_t(random_in(random, surface.domain_v()));
    BOOST_TEST(finer.net().radii.size() == (net.radii.rows() + 1) * (net.radii.cols() + 1));
    BOOST_TEST(distance(finer.evaluate(Values::Constant(1, surface.domain_u().low), Values::Zero(1)),
                        surface.evaluate(surface.domain_u().low, 0).transpose()) < 1e-12);
    BOOST_TEST(largest_radial_miss(net, finer.sample(7, 7)) < 1e-12);
    const PSplineSurface raised = surface.elevated(random.integer(1, 3), random.integer(1, 3));
    BOOST_TEST(largest_radial_miss(net, raised.sample(7, 7)) < 1e-12);
    BOOST_TEST(raised.area() == surface.area(), boost::test_tools::tolerance(1e-11));
    const NurbsSurface nurbs = to_nurbs(surface);
    BOOST_TEST((nurbs.exact && nurbs.error_bound < 1e-9));
    BOOST_TEST(largest_radial_miss(net, nurbs_samples(nurbs)) < std::min(nurbs.error_bound, 1e-12));
    BOOST_TEST(distance(nurbs.poles.topRows(1), surface.sample(2, 2).topRows(1)) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(the_box_is_tight) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const Geometry turned =
        rotated(PSplineSurface::from_net(random_polar_net(random)), 1, random.values(3, -1, 1));
    const Box box = as_surface(turned)->bounding_box();
    const Points points = as_surface(turned)->sample(300, 200);
    Values margins(6);
    margins << box.high - points.colwise().maxCoeff().transpose(),
        points.colwise().minCoeff().transpose() - box.low;
    BOOST_TEST(margins.minCoeff() > -1e-12);
    BOOST_TEST(margins.maxCoeff() < 0.2);  // a step of the samples, beside a crease
  }
}

BOOST_AUTO_TEST_CASE(past_degree_25_the_nurbs_is_approximated_within_its_bound) {
  for (const std::string name : {"sphere", "cam-3d"}) {
    const PSplineSurface stored = stored_polar_surface(name);
    const PSplineSurface surface = stored.elevated(name == "sphere" ? 13 : 7, 13);
    BOOST_TEST(refuses([&] { to_nurbs(surface, {.exact = true}); }, "give a tolerance instead"));
    for (const auto& [degree, tolerance] : {std::pair{2, 1e-1}, {3, 1e-3}, {7, 1e-6}}) {
      const NurbsSurface nurbs = to_nurbs(surface, {tolerance, degree});
      BOOST_TEST((!nurbs.exact && nurbs.u.degree == degree && nurbs.error_bound <= tolerance));
      BOOST_TEST(largest_radial_miss(stored.net(), nurbs_samples(nurbs, 23)) <= nurbs.error_bound);
    }
    try {
      to_nurbs(surface, {1e-14});
      BOOST_FAIL("a tolerance below rounding must be refused");
    } catch (const Error& error) {
      const double offered = std::get<double>(error.fault().working_value);
      BOOST_TEST(to_nurbs(surface, {offered, 12}).error_bound <= offered);
    }
  }
}

BOOST_AUTO_TEST_CASE(maps_that_keep_angles_move_every_point) {
  Random random(4);
  for (int trial = 0; trial < 20; ++trial) {
    const PSplineSurface surface = PSplineSurface::from_net(random_polar_net(random));
    const bool spherical = surface.net().basis == PolarBasis::spherical;
    const Vector axis = random.values(3, -1, 1).normalized();
    const double side = trial % 2 == 0 ? 1 : -1;
    const Eigen::Matrix3d linear = 2.5 * side * (2 * axis * axis.transpose() - Eigen::Matrix3d::Identity()) *
                                   Vector(1, 1, spherical ? 1 : 3).asDiagonal();
    const PSplineSurface image = surface.transformed(linear, {1, 2, 3});
    const double s = random_in(random, surface.domain_u());
    const double t = random_in(random, surface.domain_v());
    const Vector expected = linear * surface.evaluate(s, t) + Vector(1, 2, 3);
    BOOST_TEST((image.evaluate(s, side * t * (spherical ? 1 : 7.5)) - expected).norm() < 1e-11);
    BOOST_TEST(distance(to_nurbs(image).poles.topRows(1), image.sample(2, 2).topRows(1)) < 1e-11);
    BOOST_TEST(
        refuses([&] { surface.transformed(Vector(1, 2, 1).asDiagonal()); }, "not sheared or stretched"));
  }
  BOOST_TEST(
      refuses([] { stored_polar_surface("sphere").transformed(Vector(1, 1, 2).asDiagonal()); }, "stretched"));
}

BOOST_AUTO_TEST_CASE(a_control_point_moves_along_its_ray_and_a_pole_stays_a_point) {
  const PSplineSurface cam = stored_polar_surface("cam-3d");
  const Points moved = cam.with_radius(2, 3, 50).points() - cam.points();
  BOOST_TEST(distance(moved.row(13), 21 * cam.ray_directions().row(13)) < 1e-13);
  BOOST_TEST(moved.norm() == 21, boost::test_tools::tolerance(1e-14));
  BOOST_TEST(cam.angles()[2] == (3 + 4 + 5 + 6) * pi / 24, boost::test_tools::tolerance(1e-15));
  BOOST_TEST(cam.ray_origins()(13, 2) == 100.0 / 3, boost::test_tools::tolerance(1e-15));
  const PSplineSurface egg = stored_polar_surface("sphere").with_knot_s(0.3);
  const PSplineSurface taller = egg.with_radius(1, 3, 1.5 * egg.net().radii(1, 3));
  BOOST_TEST(!taller.solid_defect());
  BOOST_TEST((taller.evaluate(2, pi / 4) - Vector(0, 0, 15)).norm() < 1e-13);
  BOOST_TEST(refuses([&] { cam.with_radius(12, 0, 1); }, "count from 0 to 11"));
}

BOOST_AUTO_TEST_CASE(knots_typed_with_eight_decimals_close_within_the_bound) {
  for (const double pole : {0.78539816, 0.78539817}) {
    PolarNet net = stored_polar_surface("sphere").net();
    net.knots_s = Values{{0, 0.78539816, 1.57079633, 2.35619449}};
    net.knots_t *= pole / (pi / 4);
    const PSplineSurface surface = PSplineSurface::from_net(net);
    BOOST_TEST((surface.normal(1, pole) - Vector::UnitZ()).norm() < 1e-6);
    const NurbsSurface nurbs = to_nurbs(surface);
    const double moved = (nurbs.poles.row(0).transpose() - surface.evaluate(pi / 2, -pole)).norm();
    BOOST_TEST((moved > 1e-8 && moved <= nurbs.error_bound));
    BOOST_TEST(refuses([&] { to_nurbs(surface, {1e-9}); }, "closes only to"));
  }
}

BOOST_AUTO_TEST_CASE(sections_and_meridians_are_p_splines) {
  const PSplineSurface cam = stored_polar_surface("cam-3d");
  BOOST_TEST((cam.isocurve_at_v(13).evaluate(0.7) - cam.evaluate(0.7, 13)).norm() < 1e-13);
  const PSplineSurface lump = stored_polar_surface("sphere").with_radius(0, 2, 30);
  BOOST_TEST((lump.isocurve_at_u(1).evaluate(0.3) - lump.evaluate(1, 0.3)).norm() < 1e-13);
  BOOST_TEST((lump.isocurve_at_v(0).evaluate(1) - lump.evaluate(1, 0)).norm() < 1e-13);
  BOOST_TEST(refuses([&] { cam.isocurve_at_u(0); }, "hold t"));
  BOOST_TEST(refuses([&] { lump.isocurve_at_v(0.1); }, "hold s"));
}

BOOST_AUTO_TEST_CASE(a_shell_says_why_it_is_no_solid_and_a_bad_net_is_refused) {
  const auto outcome = [](const std::function<void(PolarNet&)>& change, const std::string& words) {
    PolarNet net = stored_polar_surface("sphere").net();
    change(net);
    return refuses([&] { throw Error(PSplineSurface::from_net(net).solid_defect().value_or("a solid")); },
                   words);
  };
  BOOST_TEST(outcome([](PolarNet& net) { net.knots_t *= 1 - 1e-8; }, "a solid"));
  BOOST_TEST(outcome([](PolarNet& net) { net.knots_t /= 2; }, "-45 degrees, short of the south pole"));
  BOOST_TEST(outcome([](PolarNet& net) { net.radii(1, 3) = 15; }, "north pole is no single point"));
  BOOST_TEST(outcome([](PolarNet& net) { net.degree_s = 1, net.knots_s *= 2; }, "only an even degree"));
  const auto opened = [](PolarNet& net) {
    net.closed = false, net.knots_s = Values{{0, 0, 0, 0.5, 1, 1, 1}};
  };
  BOOST_TEST(outcome(opened, "not closed along s"));
  BOOST_TEST(outcome([](PolarNet& net) { net.knots_t *= 1.01; }, "along t: the knot"));
  BOOST_TEST(outcome([](PolarNet& net) { net.radii(2, 1) = 0; }, "radii[2][1]"));
  BOOST_TEST(outcome([](PolarNet& net) { net.closed = false; }, "along s: 4 radii of degree 2 need 7 knots"));
  BOOST_TEST(refuses([] { stored_polar_surface("sphere").elevated(1, 31); }, "along t must be from 1 to 30"));
  BOOST_TEST(refuses([] { stored_polar_surface("cylinder").with_knot_t(30); }, "strictly inside"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
