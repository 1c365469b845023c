// Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Circle.hxx>
#include <TopoDS.hxx>
#include <epicycle/occt.hpp>
#include <epicycle/shapes.hpp>
#include <epicycle/wires.hpp>
#include <epicycle/write.hpp>
#include <gp_Ax2.hxx>
#include <gp_Pnt2d.hxx>

#include "../checks.hpp"

namespace released {
BOOST_AUTO_TEST_SUITE(kernel_test)

Vector vector_of(const gp_Pnt& point) { return {point.X(), point.Y(), point.Z()}; }

/// Of a solid's volume, a face's area or a wire's length, as Open CASCADE measures them.
bool measures(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, double expected) {
  GProp_GProps properties;
  if (type == TopAbs_WIRE) BRepGProp::LinearProperties(shape, properties);
  if (type == TopAbs_FACE) BRepGProp::SurfaceProperties(shape, properties);
  if (type == TopAbs_SOLID) BRepGProp::VolumeProperties(shape, properties);
  return shape.ShapeType() == type && agree(properties.Mass(), expected, 2e-3 * expected);
}

BOOST_AUTO_TEST_CASE(curves_and_surfaces) {
  const NurbsCurve nurbs = to_nurbs(circle(2));
  const Handle(Geom_BSplineCurve) curve = occt::to_geom(nurbs);
  BOOST_CHECK(is_at(vector_of(curve->Value(1)), on_circle(2, 1), 1e-6));
  const Handle(Geom_BSplineSurface) surface = occt::to_geom(to_nurbs(torus(5, 2)));
  BOOST_CHECK(is_at(vector_of(surface->Value(1, 0)), on_circle(7, 1), 1e-5));
  const Handle(Geom2d_BSplineCurve) flat = occt::to_geom2d(nurbs);
  BOOST_CHECK(agree(flat->Value(0).X(), 2, 1e-6) &&
              agree(occt::to_geom2d(nurbs, {.origin = {1, 0, 0}})->Value(0).X(), 1, 1e-6));
  const Handle(Geom_BezierCurve) bezier =
      occt::to_bezier(RationalCurve::from_bezier(Points{{1, 0}, {1, 1}, {0, 1}}, list_of({1, 1, 2})));
  BOOST_CHECK(is_at(vector_of(bezier->Value(0.5)), {0.6, 0.8, 0}) &&
              occt::from_geom(bezier).weights()[2] == 2);
  BOOST_CHECK_THROW(occt::from_geom({}), Error);

  const Handle(Geom_Curve) round = new Geom_Circle(gp_Ax2(), 2);
  const TopoDS_Wire wire = TopoDS::Wire(occt::to_shape(circle(2)));
  for (const Fitted<TrigCurve>& fitted : {occt::fit(round), occt::fit(curve, 1e-4), occt::fit(wire),
                                          occt::fit(wire, 1e-4), occt::fit(wire, {})})
    BOOST_CHECK(agree(fitted.form.length(), 4 * pi, 1e-3));
}

BOOST_AUTO_TEST_CASE(shapes) {
  const NurbsOptions coarse{.tolerance = 1e-4};
  const TrigCurve aside = circle(1).transformed(Eigen::Matrix3d::Identity(), {5, 0, 0});
  BOOST_CHECK(measures(occt::to_shape(circle(2)), TopAbs_WIRE, 4 * pi) &&
              measures(occt::to_shape(torus(5, 1), coarse), TopAbs_SOLID, 10 * pi * pi));
  BOOST_CHECK(measures(occt::face(circle(2)), TopAbs_FACE, 4 * pi) &&
              measures(occt::face(ellipse(3, 2), {.exact = true}), TopAbs_FACE, 6 * pi));
  BOOST_CHECK(measures(occt::extrude(circle(2), 3), TopAbs_SOLID, 12 * pi) &&
              measures(occt::extrude(circle(2), -3, {}), TopAbs_SOLID, 12 * pi));
  BOOST_CHECK(measures(occt::revolve(aside), TopAbs_SOLID, 10 * pi * pi) &&
              measures(occt::revolve(aside, {pi}, coarse), TopAbs_SOLID, 5 * pi * pi));
  BOOST_CHECK(measures(occt::build({circle(2)}, {}), TopAbs_WIRE, 4 * pi));
  BOOST_CHECK(measures(occt::build({circle(2), circle(1)}, Face{}), TopAbs_FACE, 3 * pi));
  BOOST_CHECK(measures(occt::build({circle(2)}, Extrusion{2}, {}, 1), TopAbs_SOLID, 18 * pi));
  BOOST_CHECK(measures(occt::build({aside}, Revolution{.origin = {1, 0, 0}}), TopAbs_SOLID, 8 * pi * pi));
  BOOST_CHECK(measures(occt::build({circle(5)}, Tube{1}, coarse), TopAbs_SOLID, 10 * pi * pi));
  BOOST_CHECK(measures(occt::build({circle(5)}, Bar{1, 2}, coarse), TopAbs_SOLID, 20 * pi));
  BOOST_CHECK(measures(occt::build({circle(5)}, Sweep{ellipse(1, 2)}, coarse), TopAbs_SOLID, 20 * pi * pi));
  BOOST_CHECK_THROW(occt::face(torus_knot(2, 3, 5, 1)), Error);
}

BOOST_AUTO_TEST_CASE(files) {
  const Scratch scratch;
  BOTH_WAYS(WriteOptions, ({0.5}, {false}, 2, Tube{1}),
            (.nurbs = {0.5}, .svg = {false}, .offset = 2, .build = Tube{1}),
            x.nurbs.tolerance == 0.5 && !x.svg.polygon && x.offset == 2 && x.build.index() == 4);
  const Model model{.warnings = {"w"}};
  BOTH_WAYS(FittedModel, (model, {0.5}), (.model = model, .deviations = {0.5}),
            x.model.warnings.at(0) == "w" && x.deviations.at(0) == 0.5);

  BOOST_CHECK(epicycle::write(scratch.path("a.step"), {{"a", circle(2)}}).objects.at(0).shape == "wire");
  const Report report =
      epicycle::write(scratch.path("b.stl"), {{"b", circle(2)}}, {.offset = 1, .build = Extrusion{2}});
  BOOST_CHECK(agree(report.objects.at(0).volume.value(), 18 * pi, 1e-4));
  occt::write(scratch.path("c.brep"), occt::to_shape(circle(2)));
  occt::write(scratch.path("d.step"), occt::to_shape(circle(2)), "washer");
  BOOST_CHECK(scratch.text("d.step").find("'washer'") != std::string::npos);
  for (const FittedModel& fitted :
       {fit_wires(scratch.path("a.step")), fit_wires(scratch.path("c.brep"), 1e-4)}) {
    BOOST_CHECK(agree(as_curve(fitted.model.objects.at(0).geometry)->length(), 4 * pi, 1e-3) &&
                fitted.deviations.at(0) <= 1e-4);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace released
