#include <cmath>

#include "core/reference.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(solid_test)

namespace tt = boost::test_tools;

/// Turns the section (radius, height) about the z axis.
Vector turned(double u, double radius, double height) {
  return {radius * std::cos(u), radius * std::sin(u), height};
}

bool has_defect(const CyclicSurface& surface, const std::string& words) {
  return surface.solid_defect().value_or("").find(words) != std::string::npos;
}

void check_solid(const CyclicSurface& surface, double volume) {
  BOOST_TEST(surface.solid_defect().value_or("none") == "none");
  BOOST_TEST(surface.volume() == volume, tt::tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(a_torus_of_any_proportions) {
  for (const double minor : {1e-3, 1.0, 2.9, 2.999}) {
    BOOST_TEST_INFO_SCOPE(minor);
    const CyclicSurface ring = torus(3, minor, Basis::cyclic).shifted(0.3, 0.4);
    check_solid(ring, 6 * pi * pi * minor * minor);
    check_solid(ring.reversed_v(), 6 * pi * pi * minor * minor);
    BOOST_TEST(ring.area() == 12 * pi * pi * minor, tt::tolerance(1e-11));
    BOOST_TEST((ring.bounding_box().high - Vector(3 + minor, 3 + minor, minor)).norm() <= 1e-11);
  }
  check_solid(torus(3e-3, 1e-3).transformed(Eigen::Matrix3d::Identity(), {1e6, 0, 0}), 6e-9 * pi * pi);
}

BOOST_AUTO_TEST_CASE(a_sphere_counts_one_of_its_two_sheets) {
  for (const Basis basis : all_bases) {
    const CyclicSurface ball = sphere(2, basis);
    for (const CyclicSurface& same : {ball, ball.shifted(1, 2), ball.elevated(2, 5), ball.reversed_v()}) {
      check_solid(same, 32 * pi / 3);
      BOOST_TEST(same.area() == 16 * pi, tt::tolerance(1e-11));
      BOOST_TEST((same.bounding_box().low + Vector(2, 2, 2)).norm() <= 1e-11);
    }
  }
  check_solid(surface_through(3, 3, [](double u, double v) { return turned(v, std::cos(u), std::sin(u)); }),
              4 * pi / 3);
  check_solid(sphere(1).transformed(Eigen::Matrix3d{{30, 1, 2}, {0, 2, 1}, {0, 0, 0.1}}, {5, 6, 7}), 8 * pi);
  check_solid(sphere(1).transformed(Vector(1e-6, 1e-6, 1).asDiagonal()), 4e-12 * pi / 3);
}

// The weights only change the speed round the tube, whose radius is a/(1 - a²).
BOOST_AUTO_TEST_CASE(a_rational_torus) {
  for (const double a : {0.3, 0.8}) {
    ControlNet net{Basis::lagrange, 3, 3, Points(9, 3), Values(9)};
    for (int i = 0; i < 9; ++i) {
      const int row = i / 3;
      const double v = 2 * pi * (i % 3) / 3;
      net.weights[i] = 1 + a * a - 2 * a * std::cos(v);
      net.points.row(i) = turned(2 * pi * row / 3, 2 + (1 - a * std::cos(v)) / net.weights[i],
                                 a * std::sin(v) / net.weights[i]);
    }
    const CyclicSurface ring = CyclicSurface::from_net(net);
    const double minor = a / (1 - a * a);
    const double major = 2 + 1 / (1 - a * a);
    check_solid(ring, 2 * pi * pi * major * minor * minor);
    BOOST_TEST(ring.area() == 4 * pi * pi * major * minor, tt::tolerance(1e-10));
    BOOST_TEST((ring.bounding_box().high - Vector(major + minor, major + minor, minor)).norm() <= 1e-10);
  }
}

// By Pappus's theorem: each section has the same area, and its centre's mean radius is 5500.
BOOST_AUTO_TEST_CASE(a_stellarator_with_five_field_periods) {
  const CyclicSurface plasma = surface_through(123, 25, [](double u, double v) {
    return turned(
        u,
        5500 + 300 * std::cos(5 * u) + 5 * std::cos(60 * u) + 550 * std::cos(v) + 270 * std::cos(v - 5 * u),
        300 * std::sin(5 * u) + 550 * std::sin(v) - 270 * std::sin(v - 5 * u));
  });
  check_solid(plasma, 2 * pi * pi * 5500 * (550 * 550 - 270 * 270));
}

BOOST_AUTO_TEST_CASE(a_knotted_tube_is_solid_until_its_strands_meet) {
  const auto tube = [](double radius) {
    return surface_through(11, 3, [=](double u, double v) {
      return turned(2 * u, 5 + std::cos(3 * u) + radius * std::cos(v),
                    std::sin(3 * u) + radius * std::sin(v));
    });
  };
  check_solid(tube(0.99), 20 * pi * pi * 0.99 * 0.99);
  BOOST_TEST(has_defect(tube(1.01), "itself"));
}

BOOST_AUTO_TEST_CASE(surfaces_that_bound_no_solid) {
  for (const double minor : {3.0, 3.001, 4.0, 30.0}) BOOST_TEST(has_defect(torus(3, minor), "itself"));
  const auto defective = [](const std::function<Vector(double, double)>& map) {
    return surface_through(7, 7, map).solid_defect().has_value();
  };
  // A figure of eight, an inner loop, a flat ring, a ring traced twice, a tube that narrows to a point.
  BOOST_TEST(defective([](double u, double v) { return turned(u, 3 + std::cos(v), std::sin(2 * v)); }));
  BOOST_TEST(defective([](double u, double v) {
    return turned(u, 5 + std::cos(v) + 0.6 * std::cos(2 * v), std::sin(v) + 0.6 * std::sin(2 * v));
  }));
  BOOST_TEST(defective([](double u, double v) { return turned(u, 3 + std::cos(v), 0); }));
  BOOST_TEST(defective([](double u, double v) { return turned(2 * u, 3 + std::cos(v), std::sin(v)); }));
  BOOST_TEST(defective([](double u, double v) {
    return turned(u, 5 + (1 + std::cos(u)) * std::cos(v), (1 + std::cos(u)) * std::sin(v));
  }));
  // A dimpled ball whose poles have passed through each other.
  BOOST_TEST(defective([](double u, double v) {
    return turned(u, std::sin(v), std::cos(v) - 1.1 * std::pow(std::cos(v), 3));
  }));
}

// The section has a cusp at b = 1/2, and beyond it a loop that is at first far smaller than a cell.
BOOST_AUTO_TEST_CASE(a_small_loop_is_told_from_a_sharp_groove) {
  for (const double twist : {0, 1}) {
    const auto grooved = [&](double b) {
      return surface_through(7, 5, [=](double u, double v) {
        const double w = v + twist * u + 0.3;
        return turned(u, 5 + std::cos(w) + b * std::cos(2 * w), std::sin(w) + b * std::sin(2 * w));
      });
    };
    BOOST_TEST_INFO_SCOPE(twist);
    BOOST_TEST(grooved(0.49).solid_defect().value_or("none") == "none");
    BOOST_TEST(has_defect(grooved(0.501), "itself"));
  }
}

BOOST_AUTO_TEST_CASE(a_flat_or_pinched_surface_is_named_so) {
  const Eigen::Matrix3d flatten{{1, 0, 0}, {0, 1, 0}, {0.3, 0.4, 0}};
  BOOST_TEST(has_defect(torus(3, 1, Basis::bezier).transformed(flatten, {1e4, 2, 3}), "flat"));
  BOOST_TEST(has_defect(sphere(1).transformed(flatten), "flat"));
  BOOST_TEST(has_defect(torus(3, 3).shifted(0.1, 0.2), "shrinks to a point at (0, 0, 0)"));
  check_solid(torus(3, 1).transformed(Vector(1, 1, 1e-3).asDiagonal()), 6e-3 * pi * pi);
}

BOOST_AUTO_TEST_CASE(the_box_holds_every_sample) {
  Random random(19);
  for (int trial = 0; trial < 60; ++trial) {
    const int count_u = random.integer(3, 12);
    const int count_v = random.integer(3, 12);
    const Values weights = trial % 2 == 0 ? Values() : random.values(count_u * count_v, 0.8, 1.2);
    const CyclicSurface surface = CyclicSurface::from_net(
        {polygon_bases[trial % 5], count_u, count_v, random.points(count_u * count_v, 3), weights});
    const Vector gap = surface.bounding_box().high - Vector(surface.sample(256, 256).colwise().maxCoeff());
    BOOST_TEST(gap.minCoeff() >= -1e-11);
    BOOST_TEST(gap.maxCoeff() <= 1e-2);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
