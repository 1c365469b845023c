#include <cmath>

#include "brep/crossing.hpp"
#include "epicycle/model.hpp"
#include "epicycle/shapes.hpp"
#include "modelling/build.hpp"
#include "modelling/split.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(self_crossing_test)

namespace brep = detail::brep;
using brep::self_crossing;
using detail::Index;

/// Both parameters run from 0 to 1: round a plane section, and from the first section to the last.
using PoleAt = std::function<Vector(double, double)>;

SplineAxis even_axis(int degree, int poles) {
  const int spans = poles - degree;
  SplineAxis axis{degree, Values::LinSpaced(spans + 1, 0, 1), std::vector<int>(spans + 1, 1)};
  axis.multiplicities.front() = axis.multiplicities.back() = degree + 1;
  return axis;
}

/// A capped solid. Unless it is periodic, its sections have a corner where they start.
brep::Brep skinned(const PoleAt& pole, int sections, int degree, bool periodic = true) {
  constexpr int around = 96;
  NurbsSurface surface{periodic ? detail::periodic_axis(7, around, 1, 0) : even_axis(7, around),
                       even_axis(degree, sections), Points(around * sections, 3),
                       Values::Ones(around * sections)};
  for (Index row = 0; row < surface.poles.rows(); ++row) {
    const Index i = row / sections;
    surface.poles.row(row) = pole(i / (periodic ? around : around - 1.0), row % sections / (sections - 1.0));
  }
  brep::PatchGrid grid = detail::patches_of(surface, surface.u.domain(), surface.v.domain());
  grid.closed_u = true;
  const auto cap = [&](double v) {
    const Vector x_axis = (pole(0.5, v) - pole(0, v)).normalized();
    return Plane{pole(0, v), x_axis, detail::cross(pole(0.25, v) - pole(0, v), x_axis).normalized()};
  };
  brep::Brep shape;
  add_capped_solid(shape, {add_grid(shape, std::move(grid))}, cap(0), cap(1));
  return shape;
}

/// A wire round the z axis, at radius 10.
PoleAt coiled(double turns, double pitch, double first_radius, double last_radius) {
  return [=](double u, double v) {
    const double radius = std::lerp(first_radius, last_radius, v);
    const double out = 10 + radius * std::cos(2 * pi * u);
    return Vector(out * std::cos(2 * pi * turns * v), out * std::sin(2 * pi * turns * v),
                  pitch * turns * v + radius * std::sin(2 * pi * u));
  };
}

/// Its half thickness is `shape` of the share of the chord; it tapers, twists and bends.
PoleAt wing(const std::function<double(double)>& shape) {
  return [=](double u, double v) {
    const double x = (1 + std::cos(2 * pi * u)) / 2;
    const double y = 0.1 * x * (1 - x) + (u < 0.5 ? 1 : -1) * shape(x);
    const double chord = 100 - 60 * v;
    return Vector(chord * (x * std::cos(v / 3) - y * std::sin(v / 3)) + 80 * v,
                  chord * (x * std::sin(v / 3) + y * std::cos(v / 3)) + 50 * v * v, 600 * v);
  };
}

BOOST_AUTO_TEST_CASE(a_wavy_twisted_vase_does_not_cross_itself) {
  const PoleAt vase = [](double u, double v) {
    const double radius = (30 + 12 * std::sin(9 * v)) * (1 + 0.15 * std::cos(10 * pi * u + 4 * v));
    return Vector(radius * std::cos(2 * pi * u), radius * std::sin(2 * pi * u), 150 * v);
  };
  for (const int degree : {1, 3}) BOOST_TEST(!self_crossing(skinned(vase, 50, degree)));
}

BOOST_AUTO_TEST_CASE(a_spring_crosses_itself_when_its_wire_is_thicker_than_its_pitch) {
  Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const double radius = random.real(0.05, 1);
    const double turns = random.real(1.2, 2.5);
    const int degree = trial % 2 == 0 ? 3 : 1;
    BOOST_TEST(!self_crossing(skinned(coiled(turns, 2.02 * radius, radius, radius), 120, degree)));
    const auto point = self_crossing(skinned(coiled(turns, 1.9 * radius, radius, radius), 120, degree));
    BOOST_TEST_REQUIRE(point.has_value());
    BOOST_TEST(std::abs(point.value_or(Vector::Zero()).head(2).norm() - 10) < radius);
  }
}

BOOST_AUTO_TEST_CASE(a_tail_that_enters_only_a_cap_is_found_in_it) {
  BOOST_TEST(!self_crossing(skinned(coiled(0.999, 0, 3, 1), 40, 3)));
  BOOST_TEST(!self_crossing(skinned(coiled(1.05, 4.2, 3, 1), 40, 3)));  // through the cap's plane, beside it
  const Vector point = self_crossing(skinned(coiled(1.02, 0, 3, 1), 40, 3)).value_or(Vector::Ones());
  BOOST_TEST(std::abs(point.y()) < 1e-9);
  BOOST_TEST(std::abs((point - Vector(10, 0, 0)).norm() - 1.04) < 0.1);
}

BOOST_AUTO_TEST_CASE(a_bend_folds_when_it_is_tighter_than_the_section) {
  BOOST_TEST(!self_crossing(skinned(coiled(0.3, 0.5, 9.8, 9.8), 20, 3)));
  BOOST_TEST(self_crossing(skinned(coiled(0.3, 0.5, 10.5, 10.5), 20, 3)).has_value());
}

BOOST_AUTO_TEST_CASE(a_wall_that_doubles_back_on_itself_is_found) {
  const PoleAt folded = [](double u, double v) {
    return Vector(std::cos(2 * pi * u), std::sin(2 * pi * u), v + 0.4 * std::sin(2 * pi * v));
  };
  for (const int degree : {1, 3}) BOOST_TEST(self_crossing(skinned(folded, 12, degree)).has_value());
}

BOOST_AUTO_TEST_CASE(thin_trailing_edges_pass_unless_their_sides_cross) {
  const auto sharp = [](double x) { return 0.02 * std::sqrt(x) * (1 - x); };
  const auto cusped = [](double x) { return 0.05 * std::sqrt(x) * (1 - x) * (1 - x); };
  const auto crossed = [](double x) { return 0.05 * std::sqrt(x) * (1 - x) * (0.95 - x); };
  for (const int degree : {1, 3}) {
    BOOST_TEST(!self_crossing(skinned(wing(sharp), 6, degree, false)));
    BOOST_TEST(!self_crossing(skinned(wing(cusped), 6, degree, false)));
    BOOST_TEST(self_crossing(skinned(wing(crossed), 6, degree, false)).has_value());
  }
}

BOOST_AUTO_TEST_CASE(sound_solids_of_every_kind_of_face_pass) {
  const auto passes = [](const std::vector<Object>& objects, const Build& build) {
    for (const bool nurbs_only : {false, true}) {
      for (const detail::Part& part : detail::parts_of(objects, build, 0, {.nurbs_only = nurbs_only}))
        BOOST_TEST(!self_crossing(part.brep));
    }
  };
  passes({{"", sphere(3)}, {"", torus(3, 2.9)}}, AsIs{});
  passes({{"", circle(3)}, {"", ellipse(2.99, 1)}}, Extrusion{2});
  passes({{"", torus_knot(2, 3, 10, 3)}}, Bar{1, 0.01});
  for (const double angle : {1.0, 6.2, 2 * pi}) {
    passes({{"", circle(3)}, {"", ellipse(2.99, 1)}}, Revolution{angle, Vector(-4, 0, 0)});
    passes(read(data_file("bracket.json")).objects, Revolution{angle, Vector(-400, 0, 0)});
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
