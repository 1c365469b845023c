// Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
#include <epicycle/fit.hpp>
#include <epicycle/formula.hpp>
#include <epicycle/model.hpp>
#include <epicycle/nurbs.hpp>
#include <epicycle/report.hpp>
#include <epicycle/shapes.hpp>
#include <epicycle/table.hpp>

#include "../checks.hpp"

namespace released {
BOOST_AUTO_TEST_SUITE(conversions_test)

bool has_radius(const Fitted<TrigCurve>& fitted, double radius) {
  return agree(fitted.form.length(), 2 * pi * radius, 1e-2) && fitted.deviation <= 1e-3;
}

BOOST_AUTO_TEST_CASE(fits) {
  const Points points = circle(2).sample(24);
  BOOST_CHECK(has_radius(fit(points), 2) && has_radius(fit(points, {}), 2) &&
              has_radius(fit(points, {.tolerance = 1e-3}), 2));
  BOOST_CHECK(fit(points, {.degree = 3}).form.degree() == 3 && fit(points, {2}).form.degree() == 2);
  const PolarTable table{Values::LinSpaced(12, 0, 11 * pi / 6), Values::Constant(12, 2)};
  BOOST_CHECK(has_radius(fit_polar(table), 2) &&
              has_radius(fit_polar({table.angles, table.radii}, {.tolerance = 1e-3}), 2));
  const Fitted<PSpline> spline = fit_p_spline(table, 3);
  BOOST_CHECK(spline.form.degree() == 3 && is_at(spline.form.evaluate(0), {2, 0, 0}));
  BOOST_CHECK(agree(fit_p_spline(table, 2, 1e-3).form.evaluate(0).norm(), 2, 1e-3));

  const auto round = [](double t) { return on_circle(2, t); };
  BOOST_CHECK(has_radius(fit_curve(round), 2) && has_radius(fit_curve(round, 1e-3), 2) &&
              has_radius(fit_curve(round, {}), 2));
  const auto ring = [](double u, double v) -> Vector {
    return on_circle(5 + std::cos(v), u) + Vector(0, 0, std::sin(v));
  };
  BOOST_CHECK(agree(fit_surface(ring).form.volume(), 10 * pi * pi) &&
              fit_surface(ring, 1e-3).form.degree_u() == 1);
  BOOST_CHECK(has_radius(by_arc_length(circle(2)), 2) &&
              has_radius(by_arc_length(focal_conic(2, 0), 1e-3), 2));
  BOOST_CHECK(reduced(circle(2).elevated(3), 1e-6).form.degree() == 1);
  BOOST_CHECK(has_radius(offset(circle(2), 1), 3) && has_radius(offset(circle(2), -1, 1e-3), 1) &&
              has_radius(offset(circle(2), 1, std::nullopt), 3));
  const Fitted<Geometry> formula = fit_formula("3*cos(t), 2*sin(t)");
  BOOST_CHECK(agree(std::get<TrigCurve>(formula.form).area(), 6 * pi));
  BOOST_CHECK(agree(std::get<CyclicSurface>(
                        fit_formula(std::string("(5+cos(v))*cos(u), (5+cos(v))*sin(u), sin(v)"), 1e-6).form)
                        .volume(),
                    10 * pi * pi, 1e-3));
}

BOOST_AUTO_TEST_CASE(nurbs) {
  const Values t = list_of({1});
  const NurbsCurve curve = to_nurbs(circle(2));
  BOOST_CHECK(curve.degree == 7 && curve.periodic && !curve.exact && !curve.rational() &&
              curve.poles.rows() == curve.pole_count());
  BOOST_CHECK(curve.error_bound <= 6e-7 &&
              is_at(row_of(curve.evaluate(t), 0), on_circle(2, 1), curve.error_bound));
  BOOST_CHECK(to_nurbs(circle(2), {}).degree == 7 && to_nurbs(circle(2), {1e-3, 3}).degree == 3 &&
              to_nurbs(focal_conic(3, 0.5)).exact);
  const NurbsCurve exact = to_nurbs(circle(2), {.exact = true});
  const Values s = exact_parameter_at_angle(exact, 1, t);
  BOOST_CHECK(exact.rational() && is_at(row_of(exact.evaluate(s), 0), on_circle(2, 1)) &&
              agree(angle_at_exact_parameter(exact, 1, s)[0], 1));
  const NurbsSurface surface = to_nurbs(torus(5, 2));
  BOOST_CHECK(!surface.rational() && surface.poles.rows() == surface.u.pole_count() * surface.v.pole_count());
  BOOST_CHECK(is_at(row_of(surface.evaluate(t, list_of({0})), 0), on_circle(7, 1), surface.error_bound));
  BOOST_CHECK(to_nurbs(torus(5, 2), {.exact = true}).rational());
}

BOOST_AUTO_TEST_CASE(models_and_reports) {
  const Scratch scratch;
  const std::vector<Object> objects{{"a", circle(2, Basis::bezier)}, {"b", torus(5, 2)}};
  BOOST_CHECK(from_json(to_json(objects)).at(1).name == "b");
  BOOST_CHECK(from_json(to_json({{"a", circle(2)}, {"b", circle(3)}})).size() == 2);
  BOOST_CHECK(from_json(to_json({objects[0], objects[1]})).size() == 2);
  const auto file = scratch.file("model.json", to_json(objects));
  BOOST_CHECK(epicycle::read(file).objects.size() == 2 && epicycle::read(file.string(), {}).warnings.empty());
  BOOST_CHECK(epicycle::read(file, {.format = "json", .object = "b"}).objects.at(0).name == "b");
  BOOST_CHECK(to_svg(objects).find("<svg") != std::string::npos && to_svg(objects, {}) == to_svg(objects));
  BOOST_CHECK(to_svg(objects, {.polygon = false}).size() < to_svg(objects).size() &&
              to_svg(objects, {.comb = true}).size() > to_svg(objects).size());

  const Report report = describe({{"round", circle(2)}, {"ring", torus(5, 2)}});
  BOOST_CHECK(agree(report.objects.at(0).length.value(), 4 * pi) &&
              agree(report.objects.at(1).volume.value(), 40 * pi * pi));
  BOOST_CHECK(to_json(report).find("\"volume\"") != std::string::npos &&
              to_text(report).find("round") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(tables) {
  const Scratch scratch;
  const auto square = scratch.file("square.csv", "x,y\n1,0\n0,1\n-1,0\n0,-1\n");
  BOOST_CHECK(read_outlines(square).outlines.at(0).name == "square");
  BOOST_CHECK(
      is_at(row_of(read_outlines(square, {.units = "cm", .columns = {"y", "x"}}).outlines.at(0).points, 0),
            {0, 10, 0}));
  const auto cam = scratch.file("cam.csv", "angle,radius\n0,1\n90,2\n180,3\n270,2\n");
  BOOST_CHECK(agree(read_polar(cam).outlines.at(0).table.angles[1], pi / 2));
  BOOST_CHECK(agree(read_polar(cam, {.units = "cm"}).outlines.at(0).table.radii[1], 20));
  BOOST_CHECK(agree(read_polar(cam, {}, {.base = 5}).outlines.at(0).table.radii[1], 7));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace released
