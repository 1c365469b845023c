#include "modelling/overlap.hpp"

#include <cmath>

#include "brep/material.hpp"
#include "epicycle/shapes.hpp"
#include "modelling/build.hpp"
#include "modelling/region.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(overlap_test)

namespace brep = detail::brep;
using detail::Part;

template <class Form>
Form shifted(const Form& form, const Vector& shift) {
  return form.transformed(Eigen::Matrix3d::Identity(), shift);
}

Part built(const std::vector<Object>& objects, const Build& build = AsIs{},
           const NurbsOptions& options = {}) {
  return detail::parts_of(objects, build, 0, options).at(0);
}

Part block(const Vector& low, const Vector& high) {
  const std::array corners{low, Vector(high.x(), low.y(), low.z()), Vector(high.x(), high.y(), low.z()),
                           Vector(low.x(), high.y(), low.z())};
  detail::Region region{{low}, {{}}};
  for (std::size_t i = 0; i < 4; ++i) {
    const Vector side = corners[(i + 1) % 4] - corners[i];
    region.loops[0].push_back({brep::Line{corners[i], side.normalized()}, {0, side.norm()}});
  }
  return {detail::extruded(region, high.z() - low.z())};
}

std::vector<std::string> warnings_on(std::vector<Part> parts) {
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i].objects = {i};
  detail::warn_of_overlaps(std::vector<Object>(parts.size(), {"", circle(1)}), parts);
  std::vector<std::string> all;
  for (const Part& part : parts) all.insert(all.end(), part.warnings.begin(), part.warnings.end());
  return all;
}

bool overlap(const Part& a, const Part& b) {
  const bool found = !warnings_on({a, b}).empty();
  BOOST_TEST(found == !warnings_on({b, a}).empty());
  return found;
}

BOOST_AUTO_TEST_CASE(balls_overlap_when_their_centres_are_nearer_than_their_radii_together) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const double radius = random.real(0.05, 3);
    const Vector way = trial == 0 ? Vector::UnitZ() : Vector(random.values(3, -1, 1).normalized());
    const NurbsOptions options{.exact = trial % 2 == 1};
    const Part unit = built({{"", sphere(1)}}, AsIs{}, options);
    const auto ball = [&](double gap) {
      return built({{"", shifted(sphere(radius), (1 + radius + gap) * way)}}, AsIs{}, options);
    };
    const double gap = std::pow(10, random.real(-5, -1));
    BOOST_TEST(!overlap(unit, ball(gap)));
    BOOST_TEST(!overlap(unit, ball(0)));
    const Part other = ball(-gap);
    BOOST_TEST(overlap(unit, other));
    const Vector point =
        brep::Material(unit.brep).shared_with(brep::Material(other.brep), 1e-6).value_or(Vector::Ones());
    BOOST_TEST(point.norm() < 1);
    BOOST_TEST((point - (1 + radius - gap) * way).norm() < radius);
  }
}

BOOST_AUTO_TEST_CASE(a_shallow_overlap_is_found_beside_the_border_of_a_face) {
  const Vector way = Vector(-0.552847, 0.0227483, -0.832972).normalized();
  BOOST_TEST(
      overlap(built({{"", sphere(1)}}), built({{"", shifted(sphere(1.51425), (2.51425 - 3.06e-4) * way)}})));
}

BOOST_AUTO_TEST_CASE(long_straight_pins_overlap_wherever_they_graze_each_other) {
  Random random(5);
  Eigen::Matrix3d lying;
  lying << 0, 0, 1, 1, 0, 0, 0, 1, 0;
  const Part upright = built({{"", circle(1)}}, Extrusion{1000});
  for (int trial = 0; trial < 20; ++trial) {
    const double radius = random.real(0.02, 2);
    const double gap = (trial % 2 == 0 ? 1 : -1) * std::pow(10, random.real(-3.5, -2));
    const Vector foot(-random.real(10, 990), 1 + radius + gap, random.real(10, 990));
    const Part across = built({{"", circle(radius).transformed(lying, foot)}}, Extrusion{1000});
    BOOST_TEST(overlap(upright, across) == (gap < 0), "trial " << trial);
  }
}

BOOST_AUTO_TEST_CASE(blocks_on_a_lattice_overlap_unless_they_only_share_faces_edges_or_corners) {
  Random random(2);
  const auto random_box = [&] {
    Box box;
    for (int i = 0; i < 3; ++i) {
      box.low[i] = random.integer(0, 2);
      box.high[i] = box.low[i] + random.integer(1, 3);
    }
    return box;
  };
  for (int trial = 0; trial < 300; ++trial) {
    const Box a = random_box();
    const Box b = random_box();
    const bool expected = (a.high.cwiseMin(b.high) - a.low.cwiseMax(b.low)).minCoeff() > 0;
    BOOST_TEST(overlap(block(a.low, a.high), block(b.low, b.high)) == expected, "trial " << trial);
  }
}

BOOST_AUTO_TEST_CASE(rings_overlap_when_their_centre_lines_are_nearer_than_their_radii_together) {
  Random random(3);
  Eigen::Matrix3d upright;
  upright << 1, 0, 0, 0, 0, -1, 0, 1, 0;
  for (int trial = 0; trial < 8; ++trial) {
    const double radius = std::pow(10, random.real(-1.5, 0.3));
    const NurbsOptions options{.nurbs_only = trial % 2 == 1};
    const Part ring = built({{"", circle(10)}}, Tube{radius}, options);
    for (const double gap : {-1e-3, 0.0, 1e-3}) {
      const double apart = 2 * radius + gap;
      const TrigCurve link = circle(10).transformed(upright, Vector(20 - apart, 0, 0));
      const TrigCurve above = shifted(circle(10), Vector(random.real(0, 9) * (trial % 3), 0, apart));
      for (const TrigCurve& path : {link, above})
        BOOST_TEST(overlap(ring, built({{"", path}}, Tube{radius}, options)) == (gap < 0),
                   trial << " " << gap);
    }
  }
}

/// From the nearest of many samples, by a search on ever finer grids.
double least_distance(const Curve& a, const Curve& b) {
  Eigen::Vector2d middle(pi, pi);
  double least = detail::infinity;
  int count = 400;
  for (double reach = pi; reach > 1e-6; reach *= 8.0 / std::exchange(count, 40)) {
    const Values s = Values::LinSpaced(count, middle[0] - reach, middle[0] + reach);
    const Values t = Values::LinSpaced(count, middle[1] - reach, middle[1] + reach);
    const Points on_a = a.evaluate(s);
    const Points on_b = b.evaluate(t);
    for (int i = 0; i < count; ++i) {
      detail::Index j = 0;
      const double own = (on_b.rowwise() - on_a.row(i)).rowwise().norm().minCoeff(&j);
      if (own >= least) continue;
      least = own;
      middle = {s[i], t[j]};
    }
  }
  return least;
}

BOOST_AUTO_TEST_CASE(tubes_on_random_paths_overlap_from_half_their_least_distance_on) {
  Random random(4);
  const auto path = [&] {
    const Eigen::Matrix3d tilt =
        brep::turn_about({.direction = random.values(3, -1, 1).normalized()}, 2).rotation;
    return torus_knot(1, random.integer(2, 3), 10, random.real(0.3, 1))
        .transformed(tilt, random.values(3, -3, 3));
  };
  int judged = 0;
  for (int trial = 0; trial < 8; ++trial) {
    const TrigCurve a = path();
    const TrigCurve b = path();
    const double touching = least_distance(a, b) / 2;
    if (touching < 0.01 || touching > 2) continue;
    ++judged;
    for (const double excess : {-3e-5, 3e-5, 0.005}) {
      const Tube tube{touching + excess};
      BOOST_TEST(overlap(built({{"", a}}, tube), built({{"", b}}, tube)) == (excess > 0),
                 trial << " " << excess);
    }
  }
  BOOST_TEST(judged >= 5);
}

BOOST_AUTO_TEST_CASE(a_solid_overlaps_material_round_it_but_not_a_void_or_a_hole) {
  const Revolution about_y{2 * pi, Vector(-10, 0, 0)};
  for (const bool nurbs_only : {false, true}) {
    const NurbsOptions options{.nurbs_only = nurbs_only};
    const Part pipe = built({{"", circle(3)}, {"", circle(2)}}, about_y, options);
    const Part washer = built({{"", circle(3)}, {"", circle(2)}}, Extrusion{1}, options);
    const Part pea = built({{"", shifted(sphere(0.2), Vector(2.5, 0, 0.5))}});
    for (const Part& host : {pipe, washer}) {
      BOOST_TEST(overlap(host, pea));
      BOOST_TEST(overlap(host, host));
      BOOST_TEST(!overlap(host, built({{"", sphere(1.5)}})));
    }
    for (const double radius : {1.9, 2.0, 2.001}) {
      BOOST_TEST(overlap(pipe, built({{"", circle(radius)}}, about_y)) == (radius > 2));
      BOOST_TEST(overlap(washer, built({{"", circle(radius)}}, Extrusion{3})) == (radius > 2));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_coarse_tolerance_does_not_make_solids_overlap_that_touch) {
  const NurbsOptions coarse{.tolerance = 0.01, .degree = 3};
  const Part ring = built({{"", torus(10, 2)}}, AsIs{}, coarse);
  BOOST_TEST(!overlap(ring, built({{"", sphere(8)}}, AsIs{}, coarse)));
  BOOST_TEST(overlap(ring, built({{"", sphere(8.1)}}, AsIs{}, coarse)));
  BOOST_TEST(overlap(ring, built({{"", torus(10, 2)}})));
}

BOOST_AUTO_TEST_CASE(warnings_name_both_solids_and_are_few) {
  std::vector<Part> row;
  row.reserve(2000);
  for (int i = 0; i < 2000; ++i) row.push_back(block(Vector(i, 0, 0), Vector(i + 0.9, 1, 1)));
  BOOST_TEST(warnings_on(row).empty());
  row[7] = block(Vector(7, 0, 0), Vector(8.5, 1, 1));
  const std::vector<std::string> one = warnings_on(row);
  BOOST_TEST_REQUIRE(one.size() == 1U);
  BOOST_TEST(one[0].starts_with("the solids of object 7 and object 8 overlap at (8"), one[0]);
  const std::vector<std::string> many = warnings_on(std::vector<Part>(2000, row[0]));
  BOOST_TEST_REQUIRE(many.size() == detail::most_overlap_warnings + 1);
  BOOST_TEST(many.back() == "more solids overlap than these 10 pairs");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
