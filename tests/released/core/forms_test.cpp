// Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
#include <epicycle/curve.hpp>
#include <epicycle/cyclic_surface.hpp>
#include <epicycle/p_spline.hpp>
#include <epicycle/rational_curve.hpp>
#include <epicycle/shapes.hpp>
#include <epicycle/trig_curve.hpp>

#include "../checks.hpp"

namespace released {
BOOST_AUTO_TEST_SUITE(forms_test)

const Eigen::Matrix3d doubling = 2 * Eigen::Matrix3d::Identity();

bool is_circle(const Curve& curve, double radius) {
  return is_at(curve.evaluate(0.3), on_circle(radius, 0.3)) && is_at(curve.evaluate(4), on_circle(radius, 4));
}

BOOST_AUTO_TEST_CASE(every_curve) {
  const TrigCurve form = circle(2);
  const Curve& c = form;
  const Values t = list_of({0, pi / 2});
  BOOST_CHECK(c.degree() == 1 && c.dimension() == 2 && c.periodic() && c.closed());
  BOOST_CHECK(c.domain().low == 0 && agree(c.domain().high, 2 * pi));
  BOOST_CHECK(is_at(c.evaluate(0), {2, 0, 0}) && is_at(c.evaluate(0, 1), {0, 2, 0}));
  BOOST_CHECK(is_at(row_of(c.evaluate(t), 1), {0, 2, 0}) && is_at(row_of(c.evaluate(t, 1), 1), {-2, 0, 0}));
  BOOST_CHECK(is_at(row_of(c.evaluate(Values::LinSpaced(3, 0, pi)), 2), {-2, 0, 0}));
  BOOST_CHECK(is_at(row_of(c.sample(4), 1), {0, 2, 0}) && is_at(row_of(c.sample(4, 2), 1), {0, -2, 0}));
  BOOST_CHECK(is_at(c.tangent(0), {0, 1, 0}) && is_at(row_of(c.tangent(t), 1), {-1, 0, 0}));
  BOOST_CHECK(is_at(c.normal(0), {-1, 0, 0}) && is_at(row_of(c.normal(t), 1), {0, -1, 0}));
  BOOST_CHECK(is_at(c.binormal(0), {0, 0, 1}) && is_at(row_of(c.binormal(t), 1), {0, 0, 1}));
  BOOST_CHECK(agree(c.curvature(0), 0.5) && agree(c.curvature(t)[1], 0.5));
  BOOST_CHECK(agree(c.torsion(0), 0) && agree(c.torsion(t)[1], 0));
  BOOST_CHECK(is_at(c.curvature_vector(0), {-0.5, 0, 0}) &&
              is_at(row_of(c.curvature_vector(t), 1), {0, -0.5, 0}));
  BOOST_CHECK(agree(c.length(), 4 * pi) && agree(c.area(), 4 * pi) &&
              is_at(c.bounding_box().high, {2, 2, 0}));
  BOOST_CHECK(is_at(c.plane().value().normal, {0, 0, 1}) && !torus_knot(2, 3, 5, 1).plane());
}

BOOST_AUTO_TEST_CASE(shapes) {
  const Basis b = Basis::lagrange;
  const auto both = [&](const TrigCurve& plain, const TrigCurve& based, double area) {
    return plain.basis() == Basis::fourier && based.basis() == b && agree(plain.area(), area) &&
           agree(based.area(), area);
  };
  BOOST_CHECK(both(circle(2), circle(2, b), 4 * pi));
  BOOST_CHECK(both(ellipse(3, 2), ellipse(3, 2, b), 6 * pi) && is_at(ellipse(3, 2).evaluate(0), {3, 0, 0}));
  BOOST_CHECK(both(epicycloid(6, 3), epicycloid(6, 3, b), 80 * pi));
  BOOST_CHECK(both(hypocycloid(8, 4), hypocycloid(8, 4, b), 24 * pi));
  BOOST_CHECK(both(epitrochoid(6, 3, 1), epitrochoid(6, 3, 1, b), 68 * pi));
  BOOST_CHECK(both(hypotrochoid(8, 4, 1), hypotrochoid(8, 4, 1, b), 33 * pi));
  BOOST_CHECK(both(lissajous({3, 2, 0}, {1, 1, 0}, {pi / 2, 0, 0}),
                   lissajous({3, 2, 0}, {1, 1, 0}, {pi / 2, 0, 0}, b), 6 * pi));
  BOOST_CHECK(is_at(torus_knot(2, 3, 5, 1).evaluate(pi), {4, 0, 0}) &&
              torus_knot(2, 3, 5, 1, b).basis() == b);
  BOOST_CHECK(torus(5, 2).basis() == Basis::fourier && agree(torus(5, 2, b).volume(), 40 * pi * pi));
  BOOST_CHECK(sphere(3).basis() == Basis::fourier && agree(sphere(3, Basis::bezier).volume(), 36 * pi));
}

BOOST_AUTO_TEST_CASE(trig_curves) {
  const Points three = circle(2).sample(3), cos{{0, 0}, {2, 0}}, sin{{0, 0}, {0, 2}};
  const Values nodes = list_of({0, 2 * pi / 3, 4 * pi / 3}), ones = Values::Ones(3);
  const TrigCurve c = TrigCurve::from_polygon(three, Basis::lagrange);
  BOOST_CHECK(is_circle(c, 2) && c.points() == three && c.weights().size() == 0 && c.nodes().size() == 0 &&
              !c.rational());
  BOOST_CHECK(TrigCurve::from_polygon(three, Basis::bezier, list_of({1, 2, 1})).rational());
  BOOST_CHECK(is_circle(TrigCurve::from_nodes(three, nodes), 2) &&
              TrigCurve::from_nodes(three, nodes, ones).weights() == ones);
  BOOST_CHECK(is_circle(TrigCurve::from_fourier(cos, sin), 2));
  BOOST_CHECK(is_at(TrigCurve::from_fourier(cos, sin, list_of({2, 1}), list_of({0, 1})).evaluate(pi / 2),
                    {0, 2.0 / 3, 0}));
  const TrigCurve b = TrigCurve::from_barycentric(three, nodes, ones);
  BOOST_CHECK(is_circle(b, 2) && b.nodes() == nodes && !b.barycentric_state().spare);
  BOOST_CHECK(is_circle(TrigCurve::from_barycentric(three, nodes, ones, {}), 2));

  BOOST_CHECK(is_circle(c.with_basis(Basis::cyclic), 2) &&
              c.with_basis(Basis::cyclic).basis() == Basis::cyclic);
  BOOST_CHECK(is_at(row_of(c.with_nodes(list_of({0, 1, 4})).points(), 1), on_circle(2, 1)));
  BOOST_CHECK(is_circle(c.elevated(2), 2) && c.elevated(2).degree() == 3);
  const TrigCurve best = c.with_basis(Basis::tangent1).elevated_from_best_start(1);
  BOOST_CHECK(best.degree() == 2 && agree(best.length(), 4 * pi));
  BOOST_CHECK(is_circle(c.transformed(doubling), 4) &&
              is_at(c.transformed(doubling, {0, 0, 1}).evaluate(0), {4, 0, 1}));
  BOOST_CHECK(is_at(c.reversed().evaluate(1), on_circle(2, -1)) &&
              is_at(c.shifted(1).evaluate(2), on_circle(2, 3)));
  BOOST_CHECK(is_at(c.moved(0, {3, 0, 0}).evaluate(0), {3, 0, 0}) &&
              is_at(c.through(1, {2, 2, 0}).evaluate(1), {2, 2, 0}));
  BOOST_CHECK(agree(b.weight_range(0).low, 0, 1e-6) && agree(b.weight_range(0).high, 4, 1e-6) &&
              b.with_weight(0, 2).weights()[0] == 2);
  BOOST_CHECK(is_circle(b.slid(1, 2), 2) && b.slid(1, 2).nodes()[1] == 2);
  BOOST_CHECK(is_circle(b.inserted(1, 3), 2) && b.inserted(1, 3).points().rows() == 5);
  BOOST_CHECK(is_circle(b.inserted(1), 2) && b.inserted(1).barycentric_state().spare);
  BOOST_CHECK(is_at(b.derivative_at_node(0), {0, 2, 0}));
}

BOOST_AUTO_TEST_CASE(rational_curves) {
  const Points corner{{1, 0}, {1, 1}, {0, 1}};
  const RationalCurve c = RationalCurve::from_bezier(corner, list_of({1, 1, 2}));
  const Vector middle(0.6, 0.8, 0);
  const auto same = [&](const RationalCurve& other) { return is_at(other.evaluate(0.5), middle); };
  BOOST_CHECK(same(c) && is_at(RationalCurve::from_bezier(corner).evaluate(0.5), {0.75, 0.75, 0}));
  BOOST_CHECK(c.degree() == 2 && c.dimension() == 2 && !c.periodic() && c.domain().high == 1 &&
              agree(c.length(), pi / 2));
  BOOST_CHECK(c.basis() == Basis::bezier && c.points() == corner && c.weights()[2] == 2 &&
              c.nodes().size() == 0);
  for (const auto method : {Evaluation::de_casteljau, Evaluation::linear_time, Evaluation::barycentric})
    BOOST_CHECK(is_at(row_of(c.evaluate_by(method, list_of({0.5})), 0), middle));
  const RationalCurve b = c.with_nodes(list_of({0, 0.5, 1}));
  BOOST_CHECK(is_at(row_of(b.points(), 1), middle) && b.with_basis(Basis::bezier).basis() == Basis::bezier);
  BOOST_CHECK(agree(RationalCurve::from_barycentric(b.points(), b.nodes(), b.weights()).length(), pi / 2));
  BOOST_CHECK(same(c.elevated(1)) && c.elevated(1).degree() == 3);
  BOOST_CHECK(is_at(c.transformed(doubling).evaluate(0), {2, 0, 0}) &&
              is_at(c.transformed(doubling, {0, 0, 1}).evaluate(0), {2, 0, 1}));
  BOOST_CHECK(is_at(c.reversed().evaluate(0), {0, 1, 0}) && same(c.reparametrised(0.5)) &&
              !same(c.reparametrised(0.3)));
  BOOST_CHECK(agree(c.standard_form().weights()[1], std::sqrt(0.5)) &&
              is_at(row_of(c.farin_points(), 0), {1, 0.5, 0}));
  BOOST_CHECK(is_at(c.moved(0, {2, 0, 0}).evaluate(0), {2, 0, 0}) &&
              is_at(c.through(0.5, {1, 1, 0}).evaluate(0.5), {1, 1, 0}));
  BOOST_CHECK(agree(c.weight_range(1).low, -std::sqrt(2), 1e-6) && c.with_weight(1, 3).weights()[1] == 3);
  BOOST_CHECK(same(b.slid(1, 0.25)) && b.slid(1, 0.25).nodes()[1] == 0.25 && same(b.inserted(0.25)) &&
              b.inserted(0.25).degree() == 3);
  BOOST_CHECK(is_at(b.derivative_at_node(0), {0, 2, 0}));
}

BOOST_AUTO_TEST_CASE(p_splines) {
  const Plane raised{.origin = {0, 0, 1}};
  const Values ones = list_of({1, 1}), clamped = list_of({0, 0, pi / 2, pi / 2});
  const PSpline line = PSpline::from_bezier({0, pi / 2}, ones);
  BOOST_CHECK(line.degree() == 1 && line.dimension() == 2 && !line.periodic() &&
              agree(line.domain().high, pi / 2));
  BOOST_CHECK(agree(line.length(), std::sqrt(2)) && line.knots() == clamped && line.radii() == ones);
  BOOST_CHECK(agree(line.angles()[1], pi / 2) && is_at(row_of(line.points(), 1), {0, 1, 0}));
  BOOST_CHECK(PSpline::from_bezier({0, 1}, ones, raised).frame().origin == raised.origin);
  BOOST_CHECK(is_at(PSpline::from_knots(1, clamped, ones).evaluate(pi / 4), {0.5, 0.5, 0}));
  BOOST_CHECK(is_at(PSpline::from_knots(1, clamped, ones, raised).evaluate(0), {1, 0, 1}));
  const Values quarters = list_of({0, pi / 2, pi, 3 * pi / 2});
  BOOST_CHECK(agree(PSpline::from_period(1, quarters, Values::Ones(4)).area(), 2));
  BOOST_CHECK(is_at(PSpline::from_period(1, quarters, Values::Ones(4), raised).evaluate(0), {1, 0, 1}));
  BOOST_CHECK(agree(line.with_knot(pi / 4).radii()[1], std::sqrt(0.5)) &&
              line.with_knot(1).without_knot(1).radii().size() == 2);
  const auto [before, after] = line.split(1);
  BOOST_CHECK(agree(before.domain().high, 1) && agree(after.domain().low, 1));
  BOOST_CHECK(is_at(line.elevated(2).evaluate(pi / 8), {0.5, 0.5, 0}) &&
              is_at(line.with_radius(0, 3).evaluate(0), {3, 0, 0}));
  BOOST_CHECK(agree(focal_conic(3, 0.5).area(), 4 * std::sqrt(12) * pi) &&
              agree(focal_conic(3, 0.5, raised).evaluate(0).z(), 1));
  BOOST_CHECK(is_at(focal_conic_arc(3, 1, {0, 1}).evaluate(0), {1.5, 0, 0}) &&
              is_at(focal_conic_arc(3, 1, {0, 1}, raised).evaluate(0), {1.5, 0, 1}));
  const Eigen::MatrixXd splines = trig_b_splines(1, clamped, list_of({1}));
  BOOST_CHECK(agree(splines(0, 0), std::cos(1)) && agree(splines(0, 1), std::sin(1)));
}

BOOST_AUTO_TEST_CASE(surfaces) {
  const CyclicSurface s = CyclicSurface::from_net(torus(5, 2).net());
  const Values u = list_of({pi / 2}), v = list_of({0});
  BOOST_CHECK(s.net().count_u == 3 && s.basis() == Basis::fourier && s.degree_u() == 1 && s.degree_v() == 1 &&
              !s.rational());
  BOOST_CHECK(is_at(s.evaluate(0, 0), {7, 0, 0}) && is_at(s.evaluate(0, 0, 1), {0, 7, 0}) &&
              is_at(s.evaluate(0, 0, 0, 1), {0, 0, 2}));
  BOOST_CHECK(is_at(row_of(s.evaluate(u, v), 0), {0, 7, 0}) &&
              is_at(row_of(s.evaluate(u, v, 0, 1), 0), {0, 0, 2}));
  BOOST_CHECK(is_at(row_of(s.sample(4, 2), 1), {3, 0, 0}) &&
              is_at(row_of(s.sample(4, 2, 1, 0), 1), {0, 3, 0}));
  BOOST_CHECK(is_at(s.normal(0, 0), {1, 0, 0}) && agree(s.curvature(0, 0).gaussian, 1.0 / 14) &&
              agree(s.curvature(0, 0).mean, -9.0 / 28));
  BOOST_CHECK(agree(s.area(), 40 * pi * pi) && agree(s.volume(), 40 * pi * pi) &&
              is_at(s.bounding_box().high, {7, 7, 2}));
  const std::optional<std::string> defect =
      s.transformed(Eigen::Matrix3d{{1, 0, 0}, {0, 1, 0}, {0, 0, 0}}).solid_defect();
  BOOST_CHECK(defect && !s.solid_defect());
  BOOST_CHECK(agree(s.isocurve_at_u(1).length(), 4 * pi) && is_circle(s.isocurve_at_v(0), 7));
  BOOST_CHECK(s.with_basis(Basis::bezier).basis() == Basis::bezier && s.elevated(1, 2).degree_u() == 2 &&
              s.elevated(1, 2).degree_v() == 3);
  BOOST_CHECK(is_at(s.transformed(doubling, {0, 0, 1}).evaluate(0, 0), {14, 0, 1}));
  BOOST_CHECK(is_at(s.reversed_u().evaluate(1, 2), s.evaluate(-1, 2)) &&
              is_at(s.reversed_v().evaluate(1, 2), s.evaluate(1, -2)));
  BOOST_CHECK(is_at(s.shifted(1, 2).evaluate(0, 0), s.evaluate(1, 2)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace released
