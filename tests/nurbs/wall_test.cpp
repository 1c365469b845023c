#include "numeric/bounded_wave.hpp"
#include "wall_shapes.hpp"

namespace epicycle::test {
namespace {

using boost::test_tools::tolerance;

Thickness thickness_of_rows(std::initializer_list<std::initializer_list<double>> rows, int periods = 1) {
  Thickness thickness;
  thickness.table = Eigen::MatrixXd(rows);
  thickness.periods = periods;
  return thickness;
}

/// The signed distance along the outward normal from each point to that of the offset, which must lie on it.
double height_of_offset(const CyclicSurface& surface, const CyclicSurface& moved, double u, double v) {
  const Vector step = moved.evaluate(u, v) - surface.evaluate(u, v);
  BOOST_TEST(detail::cross(step, surface.normal(u, v)).norm() < 1e-5);
  return step.dot(surface.normal(u, v));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(wall_test)

BOOST_AUTO_TEST_CASE(a_bounded_wave_meets_its_values_and_stays_in_their_range) {
  Random random(1);
  for (int count = 1; count < 12; ++count) {
    const Values values = random.values(count, 1, 3).array().round();
    const detail::BoundedWave wave(values);
    BOOST_TEST((wave.at(detail::uniform_angles(count)) - values).norm() < 1e-12);
    const Values t = random.values(500, -7, 7);
    BOOST_TEST(wave.at(t).minCoeff() >= values.minCoeff());
    BOOST_TEST(wave.at(t).maxCoeff() <= values.maxCoeff());
    for (const int order : {1, 2}) {
      const Values slope =
          (wave.at(t.array() + 1e-6, order - 1) - wave.at(t.array() - 1e-6, order - 1)) / 2e-6;
      BOOST_TEST((wave.at(t, order) - slope).cwiseAbs().maxCoeff() < 1e-5);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_wall_on_a_torus_lies_between_two_tori) {
  for (const CyclicSurface& torus : tori_of_every_kind()) {
    for (const double thickness : {3.0, -4.0}) {
      const detail::Part part = solid_from(torus, Wall{thickness}, 1e-4);
      const double minor = 10 + thickness;
      BOOST_TEST(part.brep.solids.size() == 1);
      BOOST_TEST(part.brep.solids[0].size() == 2);
      BOOST_TEST(part.report.volume.value_or(0) == 60 * pi * pi * std::abs(minor * minor - 100),
                 tolerance(1e-9));
      BOOST_TEST(part.report.area.value_or(0) == 120 * pi * pi * (minor + 10), tolerance(1e-8));
      BOOST_TEST(part.report.box.high.x() == 30 + std::max(minor, 10.0), tolerance(1e-6));
      BOOST_TEST(miss_of_tori(part, 10, minor) <= error_claimed(part) + 1e-9);
      BOOST_TEST(error_claimed(part) <= 1e-4);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_wall_starts_from_the_offset) {
  const detail::Part part = solid_from(plain_torus(), Wall{-3}, 1e-5, {}, 5);
  BOOST_TEST(part.report.volume.value_or(0) == 60 * pi * pi * (225 - 144), tolerance(1e-10));
  BOOST_TEST(miss_of_tori(part, 15, 12) <= 1e-5);
  BOOST_TEST(limit_named_by([] { solid_from(plain_torus(), Wall{16}, {}, {}, 5); }) == 15, tolerance(1e-5));
}

BOOST_AUTO_TEST_CASE(a_wall_has_the_volume_of_steiners_formula) {
  const CyclicSurface plasma = surface_in(data_file("input.stellarator"));
  const Values u = detail::uniform_angles(101) / 5;
  const Values v = detail::uniform_angles(103);
  double mean_curvature = 0;
  for (const double at_u : u) {
    for (const double at_v : v) {
      mean_curvature +=
          plasma.curvature(at_u, at_v).mean *
          detail::cross(plasma.evaluate(at_u, at_v, 1, 0), plasma.evaluate(at_u, at_v, 0, 1)).norm();
    }
  }
  mean_curvature = std::abs(mean_curvature) * 4 * pi * pi / (101 * 103);
  for (const double d : {150.0, -40.0}) {
    BOOST_TEST(solid_from(plasma, Wall{d}, 0.1).report.volume.value_or(0) ==
                   std::abs(plasma.area() * d + mean_curvature * d * d),
               tolerance(1e-9));
  }
}

BOOST_AUTO_TEST_CASE(an_offset_keeps_the_parameters_and_meets_its_tolerance) {
  Random random(2);
  const CyclicSurface plasma = surface_in(data_file("input.stellarator"));
  const CyclicSurface far =
      plasma.transformed(Eigen::Matrix3d({{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}), {9e4, 0, 0});
  for (const CyclicSurface& surface : {plasma, plasma.reversed_u(), far, tori_of_every_kind()[4]}) {
    const double d = surface.bounding_box().diagonal() / 50;
    const auto [moved, deviation] = offset_surface(surface, d, 1e-3);
    BOOST_TEST(moved.volume() > surface.volume());
    const double side =
        std::copysign(d, (moved.evaluate(0, 0) - surface.evaluate(0, 0)).dot(surface.normal(0, 0)));
    double miss = 0;
    for (int i = 0; i < 500; ++i) {
      const double u = random.real(0, 7);
      const double v = random.real(0, 7);
      miss = std::max(miss,
                      (moved.evaluate(u, v) - surface.evaluate(u, v) - side * surface.normal(u, v)).norm());
    }
    BOOST_TEST(miss <= 1e-3);
    BOOST_TEST(miss <= 1.5 * deviation + 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(spheres_and_ellipsoids_have_walls) {
  const CyclicSurface sphere = surface_in(data_file("sphere.json"));
  const auto ellipsoid = [](double v, double u) {
    return Vector(30 * std::cos(v) * std::cos(u), 20 * std::cos(v) * std::sin(u), 15 * std::sin(v));
  };
  const Geometry p_spline = read(data_file("p-spline-sphere.json")).objects.at(0).geometry;
  for (const Geometry& ball : {Geometry(sphere), Geometry(sphere.reversed_v().shifted(1, 2)), p_spline}) {
    const double radius = as_surface(ball)->bounding_box().diagonal() / std::sqrt(12.0);
    for (const double share : {0.5, -0.5}) {
      BOOST_TEST(solid_from(ball, Wall{share * radius}).report.volume.value_or(0) ==
                     4 * pi / 3 * std::pow(radius, 3) * std::abs(std::pow(1 + share, 3) - 1),
                 tolerance(1e-9));
    }
  }
  const CyclicSurface egg = fit_surface(ellipsoid).form;
  BOOST_TEST(limit_named_by([&] { offset_surface(egg, -8); }) == 15.0 * 15 / 30, tolerance(1e-5));
  const CyclicSurface moved = offset_surface(egg, 4, 1e-3).form;
  BOOST_TEST(!moved.solid_defect());
  BOOST_TEST(moved.volume() - egg.volume() == solid_from(egg, Wall{4}).report.volume.value_or(0),
             tolerance(1e-4));
  BOOST_TEST(moved.bounding_box().high.z() == 19, tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(a_wall_on_a_p_spline_surface_has_steiners_volume_across_its_knots) {
  const auto ball = std::get<PSplineSurface>(read(data_file("p-spline-sphere.json")).objects.at(0).geometry);
  const PSplineSurface bulged = ball.with_knot_t(-0.4).with_knot_t(0.4).with_radius(0, 2, 17);
  const auto volume = [&](double d) { return solid_from(bulged, Wall{d}, 0.1).report.volume.value_or(0); };
  // The term in the mean curvature cancels.
  BOOST_TEST(volume(1) + volume(-1) == 2 * bulged.area() + 8 * pi / 3, tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_table_on_a_sphere_gives_each_point_one_thickness) {
  const CyclicSurface sphere = surface_in(data_file("sphere.json"));
  const CyclicSurface moved = offset_surface(sphere, thickness_of_rows({{1, 2, 3, 2}})).form;
  BOOST_TEST(moved.bounding_box().high.z() >= 21 - 1e-6);
  BOOST_TEST(moved.evaluate(0, pi).z() == -23, tolerance(1e-7));
  BOOST_TEST(!moved.solid_defect());
  BOOST_TEST(refuses(
      [&] {
        offset_surface(sphere, thickness_of_rows({{1}, {2}}));
      },
      "constant at the poles, v = 0 and 180"));
  BOOST_TEST(refuses(
      [&] {
        offset_surface(sphere, thickness_of_rows({{1, 2, 3, 1}}));
      },
      "covers itself twice"));
}

BOOST_AUTO_TEST_CASE(a_varying_thickness_meets_its_table_and_stays_in_its_range) {
  Thickness uneven = thickness_of_rows({{1, 1, 4}, {1, 4, 2}, {3, 1, 1}, {1, 1, 4}}, 2);
  uneven.angles_u = Eigen::Vector4d(0.2, 1, 2.5, 0.2 + pi);
  uneven.angles_v = Eigen::Vector3d(-1, 1, 4);
  Random random(3);
  for (const CyclicSurface& torus : {plain_torus(), tori_of_every_kind()[3]}) {
    const CyclicSurface moved = offset_surface(torus, uneven).form;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 3; ++j)
        BOOST_TEST(std::abs(height_of_offset(torus, moved, uneven.angles_u[i] + pi, uneven.angles_v[j])) ==
                       uneven.table(i, j),
                   tolerance(1e-5));
    }
    for (int i = 0; i < 300; ++i)
      BOOST_TEST(std::abs(std::abs(height_of_offset(torus, moved, random.real(0, 7), random.real(0, 7))) -
                          2.5) <= 1.5 + 1e-5);
    BOOST_TEST(
        solid_from(torus, Wall{uneven}, 1e-2).report.volume.value_or(0) == moved.volume() - torus.volume(),
        tolerance(1e-7));
  }
}

BOOST_AUTO_TEST_CASE(a_fold_is_refused_with_a_size_that_works) {
  BOOST_TEST(limit_named_by([] { offset_surface(plain_torus(), 25); }) == 20, tolerance(1e-5));
  BOOST_TEST(limit_named_by([] { offset_surface(plain_torus(), -10); }) == 10, tolerance(1e-5));
  // Thick only on the outside, where nothing folds.
  BOOST_CHECK_NO_THROW(offset_surface(plain_torus(), thickness_of_rows({{40, 1}}), 1e-2));
  BOOST_TEST(limit_named_by([] {
               offset_surface(plain_torus(), thickness_of_rows({{1, 40}}));
             }) == 20,
             tolerance(1e-5));
  const CyclicSurface plasma = surface_in(data_file("input.stellarator"));
  for (const double thickness : {5000.0, -5000.0}) {
    try {
      solid_from(plasma, Wall{thickness});
      BOOST_ERROR("it was not refused");
    } catch (const Error& error) {
      BOOST_TEST(error.fault().parameter == "thickness");
      const double offered = std::get<double>(error.fault().working_value);
      BOOST_CHECK_NO_THROW(solid_from(plasma, Wall{offered}));
      BOOST_TEST(!offset_surface(plasma, offered, 0.1).form.solid_defect());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_neck_is_refused_where_it_closes) {
  const CyclicSurface ring = waisted_ring();
  BOOST_TEST(refuses([&] { offset_surface(ring, 1.1); }, "run into itself at (0, 0, 0)"));
  for (const double distance : {1.001, 2.5, 1e4})
    BOOST_TEST(limit_named_by([&] { offset_surface(ring, distance); }) == 1, tolerance(1e-5));
  BOOST_TEST(!offset_surface(ring, 0.99, 1e-2).form.solid_defect());
  BOOST_TEST(limit_named_by([&] {
               offset_surface(ring, thickness_of_rows({{0.5}, {1.5}, {0.5}, {1}}));
             }) == 1.5 * 0.8,
             tolerance(1e-5));

  const auto dimpled = [](double u, double v) {
    return Vector(40 * std::sin(v) * std::cos(u), 40 * std::sin(v) * std::sin(u),
                  std::cos(v) * (3 + 25 * std::pow(std::sin(v), 2)));
  };
  BOOST_TEST(limit_named_by([&] { offset_surface(fit_surface(dimpled).form, -4); }) == 3, tolerance(1e-5));
}

BOOST_AUTO_TEST_CASE(the_limit_of_a_random_table_is_where_the_offset_starts_to_cross) {
  const CyclicSurface ring = waisted_ring();
  Random random(4);
  for (int trial = 0; trial < 4; ++trial) {
    Thickness thickness;
    thickness.table = random.values(15, 0.2, 0.8).reshaped(5, 3);
    const CyclicSurface unit = offset_surface(ring, thickness, 1e-4).form;
    thickness.table *= 10;
    const double limit =
        limit_named_by([&] { offset_surface(ring, thickness); }) / thickness.table.maxCoeff() * 10;
    const auto scaled = [&](double scale) {
      const CyclicSurface base =
          ring.elevated(std::max(unit.degree_u() - ring.degree_u(), 0), unit.degree_v() - ring.degree_v());
      ControlNet net = unit.elevated(base.degree_u() - unit.degree_u(), 0).net();
      net.points = scale * net.points + (1 - scale) * base.net().points;
      return CyclicSurface::from_net(net);
    };
    BOOST_TEST(!scaled(0.995 * limit).solid_defect());
    BOOST_TEST(scaled(1.005 * limit).solid_defect().has_value());
  }
}

BOOST_AUTO_TEST_CASE(what_has_no_wall_is_refused) {
  const CyclicSurface torus = plain_torus();
  BOOST_TEST(refuses([&] { solid_from(torus, Wall{0}); }, "must not be 0"));
  BOOST_TEST(refuses([&] { solid_from(torus, Wall{NAN}); }, "not a finite number"));
  BOOST_TEST(refuses([&] { solid_from(torus, Wall{1e-12}); }, "too fine to hold"));
  BOOST_TEST(refuses(
      [&] {
        solid_from(torus, Wall{thickness_of_rows({{1, -1}})});
      },
      "all positive or all negative"));
  BOOST_TEST(refuses([&] { solid_from(torus, Wall{thickness_of_rows({{1, 2}}, 0)}); }, "`periods`"));
  BOOST_TEST(refuses([&] { solid_from(torus.isocurve_at_u(0), Wall{1}); }, "not a curve"));
  BOOST_TEST(
      refuses([&] { solid_from(read(data_file("p-spline-cylinder.json")).objects.at(0).geometry, Wall{1}); },
              "edges at its caps"));
  BOOST_TEST(refuses(
      [] { offset_surface(fit_surface([](double u, double v) { return on_torus(5, 10, u, v); }).form, 1); },
      "bounds no solid"));
  const auto creased = [](double u, double v) {
    const double radius = 30 + 10 * std::cos(v);
    return Vector(radius * std::cos(u), radius * std::sin(u), 5 * std::sin(v) * (1 - std::cos(v)));
  };
  BOOST_TEST(refuses([&] { offset_surface(fit_surface(creased).form, 1); }, "crease"));
  const auto pointed = [](double u, double v) {
    const double radius = 1 - std::cos(2 * v);
    return Vector(radius * std::cos(u), radius * std::sin(u), 5 * std::cos(v));
  };
  BOOST_TEST(refuses([&] { offset_surface(fit_surface(pointed).form, 1); }, "tip"));

  Thickness table = thickness_of_rows({{1}, {2}, {3}}, 4);
  const auto refuses_angles = [&](const Values& angles, const std::string& words) {
    table.angles_u = angles;
    return refuses([&] { offset_surface(torus, table); }, words);
  };
  BOOST_TEST(refuses_angles(Eigen::Vector2d(0, 1), "2 angles"));
  BOOST_TEST(refuses_angles(Vector(0, 1, 0.5), "must rise"));
  BOOST_TEST(refuses_angles(Vector(0, 1, 2), "more than their period of 90"));
  BOOST_TEST(refuses_angles(Vector(0, 1, pi / 2), "other thicknesses"));
  BOOST_TEST(refuses_angles(Vector(0, 1e-3, 3e-3), "too uneven"));
}

BOOST_AUTO_TEST_CASE(an_offered_tolerance_works) {
  try {
    solid_from(plain_torus(), Wall{2}, 1e-15);
    BOOST_ERROR("it was not refused");
  } catch (const Error& error) {
    const double offered = std::get<double>(error.fault().working_value);
    BOOST_TEST(offered < 1e-8);
    BOOST_TEST(error_claimed(solid_from(plain_torus(), Wall{2}, offered)) <= offered);
  }
}

BOOST_AUTO_TEST_CASE(curves_and_surfaces_are_offset_together) {
  const std::vector<Object> objects{{"", plain_torus()}, {"", plain_torus().isocurve_at_u(0)}};
  const auto moved = detail::offset_objects(objects, 2, {});
  BOOST_TEST(as_surface(moved[0].form.geometry)->volume() == 60 * pi * pi * 144, tolerance(1e-9));
  BOOST_TEST(as_curve(moved[1].form.geometry)->length() == 24 * pi, tolerance(1e-9));
  const auto parts = detail::parts_of(objects, AsIs{}, 2, {});
  BOOST_TEST(parts[0].report.volume.value_or(0) == 60 * pi * pi * 144, tolerance(1e-9));
  BOOST_TEST(parts[1].report.length.value_or(0) == 24 * pi, tolerance(1e-9));
  BOOST_TEST(refuses([&] { detail::offset_objects(objects, -11, {}); }, "object 1"));
}

BOOST_AUTO_TEST_CASE(the_wall_of_w7x, *boost::unit_test::precondition(samples_present)) {
  const CyclicSurface w7x = surface_in(sample_file("vmec/input.W7-X_standard_configuration"));
  BOOST_TEST(solid_from(w7x, Wall{100}, 0.1).report.volume.value_or(0) == 14.8047597e9, tolerance(1e-8));
  BOOST_TEST(limit_named_by([&] { solid_from(w7x, Wall{850}); }) == 809, tolerance(1e-3));
  BOOST_TEST(limit_named_by([&] { solid_from(w7x, Wall{-60}); }) == 54, tolerance(1e-3));
  const CyclicSurface li383 = surface_in(sample_file("vmec/input.li383_low_res"));
  BOOST_TEST(limit_named_by([&] { offset_surface(li383, 400); }) == 376, tolerance(2e-3));
  BOOST_TEST(limit_named_by([&] { offset_surface(li383, -20); }) == 12.3, tolerance(5e-3));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
