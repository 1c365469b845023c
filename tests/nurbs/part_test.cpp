#include "modelling/part.hpp"

#include "epicycle/shapes.hpp"
#include "modelling/build.hpp"
#include "modelling/split.hpp"
#include "nurbs/brep_pieces.hpp"
#include "nurbs/random_shapes.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(part_test)

using detail::Part;

Values across(const SplineAxis& axis, int count) {
  return Values::LinSpaced(count, axis.domain().low, axis.domain().high);
}

bool holds_c0_knot(const SplineAxis& axis) {
  const int ends = axis.periodic ? 0 : 1;
  return std::any_of(axis.multiplicities.begin() + ends, axis.multiplicities.end() - ends,
                     [&](int multiplicity) { return multiplicity >= axis.degree; });
}

double signed_area(const detail::Chain& chain) {
  double area = 0;
  for (const NurbsCurve& edge : chain) {
    const Points p = edge.evaluate(across(edge, 400));
    for (int i = 1; i < p.rows(); ++i) area += (p(i - 1, 0) * p(i, 1) - p(i - 1, 1) * p(i, 0)) / 2;
  }
  return area;
}

BOOST_AUTO_TEST_CASE(clamping_keeps_the_curve_and_closes_it_exactly) {
  Random random(31);
  for (int trial = 0; trial < 40; ++trial) {
    const TrigCurve curve = random_curve(random, 3 + trial % 20);
    const NurbsCurve periodic = to_nurbs(curve, {.degree = 3 + trial % 23, .exact = trial % 2 == 0});
    const NurbsCurve open = detail::clamped(periodic);
    const Values s = across(periodic, 301);
    BOOST_TEST(!open.periodic);
    BOOST_TEST(distance(open.evaluate(s), periodic.evaluate(s)) <= 1e-13 * open.poles.cwiseAbs().maxCoeff());
    BOOST_TEST(distance(open.poles.topRows(1), open.poles.bottomRows(1)) == 0);
  }
}

BOOST_AUTO_TEST_CASE(a_wire_is_one_edge_unless_it_has_c0_knots) {
  for (const int lobes : {2, 5, 6, 11}) {
    const Object object{"", epitrochoid(40, lobes, 1)};
    BOOST_TEST(detail::part_of(object, {}).brep.wire.size() == 1U);
    const auto edges = splines_along(detail::part_of(object, {.exact = true}));
    BOOST_TEST((edges.size() == 1) == (lobes + 1 <= 6));
    for (const NurbsCurve& edge : edges) BOOST_TEST(!holds_c0_knot(edge));
  }
}

BOOST_AUTO_TEST_CASE(patches_lie_on_the_surface_and_share_their_sides) {
  Random random(32);
  for (int trial = 0; trial < 4; ++trial) {
    const auto surface = CyclicSurface::from_net(random_net(random, 5, 4));
    const Part part = detail::part_of({"", surface}, {});
    const std::vector<NurbsSurface> patches = patches_in(part);
    const int count_v = patches_along_v(patches);
    // Closed both ways.
    BOOST_TEST((part.brep.edges.size() == 2 * patches.size() && part.brep.vertices.size() == patches.size()));
    BOOST_TEST((count_v >= 2 && std::ssize(patches) / count_v >= 2));
    for (std::size_t number = 0; number < patches.size(); ++number) {
      const NurbsSurface& patch = patches[number];
      const Values u = across(patch.u, 30);
      const Values v = across(patch.v, 30).reverse();
      BOOST_TEST(distance(patch.evaluate(u, v), surface.evaluate(u, v)) <= part.report.nurbs->error_bound);
      BOOST_TEST(std::max(patch.u.knots.size(), patch.v.knots.size()) <= 25);
      const NurbsSurface& next = patches[(number + count_v) % patches.size()];
      const int side = patch.v.pole_count();
      BOOST_TEST(distance(patch.poles.bottomRows(side), next.poles.topRows(side)) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_sphere_is_one_sheet_between_two_poles) {
  for (const bool exact : {false, true}) {
    const Part part = detail::part_of({"", sphere(10, Basis::bezier).shifted(0.3, 0.7)}, {.exact = exact});
    const std::vector<NurbsSurface> patches = patches_in(part);
    const int count_v = patches_along_v(patches);
    // Closed along u, and with one vertex at each end of v.
    BOOST_TEST(part.brep.solids.size() == 1U);
    BOOST_TEST(part.brep.vertices.size() == patches.size() / count_v * (count_v - 1) + 2);
    for (const NurbsSurface& patch : patches) {
      const Values radii = patch.evaluate(across(patch.u, 20), across(patch.v, 20)).rowwise().norm();
      BOOST_TEST((radii.array() - 10).abs().maxCoeff() <= part.report.nurbs->error_bound);
    }
    const NurbsSurface& first = patches.front();
    BOOST_TEST(distance(first.poles.row(0), first.poles.row(first.v.pole_count())) == 0);
    BOOST_TEST(std::abs(first.poles(0, 2)) == 10, boost::test_tools::tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(reversing_a_surface_turns_its_skin_inward) {
  BOOST_TEST(faces_inward(detail::part_of({"", torus(5, 1)}, {})) !=
             faces_inward(detail::part_of({"", torus(5, 1).reversed_u()}, {})));
}

BOOST_AUTO_TEST_CASE(an_outline_runs_anticlockwise_whichever_way_it_was_given) {
  for (const TrigCurve& curve : {ellipse(3, 2), ellipse(3, 2).reversed()}) {
    const Part part = detail::parts_of({{"", curve}}, Extrusion{-2}, 0, {}).at(0);
    const detail::Chain outline = splines_along(detail::parts_of({{"", curve}}, Face{}, 0, {}).at(0));
    BOOST_TEST(outline.size() >= 2U);
    BOOST_TEST(signed_area(outline) == 6 * pi, boost::test_tools::tolerance(1e-4));
    BOOST_TEST(part.report.volume.value_or(0) == 12 * pi, boost::test_tools::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(cusps_bound_a_face_and_crossings_do_not) {
  const auto face_of = [](const Object& object) { detail::parts_of({object}, Face{}, 0, {}); };
  for (const int lobes : {1, 3, 7}) BOOST_CHECK_NO_THROW(face_of({"", epicycloid(10, lobes)}));
  const Object eight{"", lissajous({2, 1, 0}, {1, 2, 0}, Vector::Zero())};
  BOOST_TEST(refuses([&] { face_of(eight); }, "meets itself"));
  BOOST_TEST(refuses([&] { face_of({"", epitrochoid(30, 3, 10.2)}); }, "meets itself"));
  BOOST_TEST(refuses([&] { face_of({"", torus_knot(2, 3, 5, 1)}); }, "no plane"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
