#include "epicycle/wires.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRep_Builder.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <cmath>
#include <gp_Circ.hxx>

#include "epicycle/occt.hpp"
#include "occt/exchange.hpp"
#include "support/support.hpp"
#include "text/cad_format.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(wires_test)

TopoDS_Edge line_edge(double x0, double y0, double x1, double y1) {
  return BRepBuilderAPI_MakeEdge(gp_Pnt(x0, y0, 0), gp_Pnt(x1, y1, 0));
}

TopoDS_Edge half_circle(double x, double from) {
  return BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(gp_Pnt(x, 0, 0), gp::DZ(), gp::DX()), 5), from, from + pi);
}

/// The largest distance from the outline of the square of side 20 about the origin.
double off_square(const TrigCurve& curve) {
  return (curve.sample(20000).cwiseAbs().rowwise().maxCoeff().array() - 10).abs().maxCoeff();
}

BOOST_AUTO_TEST_CASE(conics_come_back_at_degree_one) {
  const Handle(Geom_Curve) ellipse = new Geom_Ellipse(gp_Ax2(gp_Pnt(1, 2, 3), gp_Dir(1, 1, 1)), 5, 2);
  BOOST_TEST(occt::fit(ellipse).form.degree() == 1);
  BOOST_TEST(occt::fit(ellipse).form.area() == 10 * pi, boost::test_tools::tolerance(1e-12));
  // As a NURBS, a circle has an uneven speed.
  const Handle(Geom_Curve) circle = new Geom_Ellipse(gp::XOY(), 5, 5);
  const Handle(Geom_Curve) spline = GeomConvert::CurveToBSplineCurve(circle);
  BOOST_TEST(occt::fit(spline, 1e-9).form.degree() == 1);

  const Handle(Geom_Curve) arc = new Geom_TrimmedCurve(circle, 0, pi);
  const Handle(Geom_Curve) line = new Geom_Line(gp::OX());
  BOOST_TEST(refuses([&] { occt::fit(arc); }, "gap of 10"));
  BOOST_TEST(refuses([&] { occt::fit(line); }, "endless"));
}

BOOST_AUTO_TEST_CASE(corners_are_followed_without_loops) {
  BRepBuilderAPI_MakePolygon polygon(gp_Pnt(10, 3, 0), gp_Pnt(10, 10, 0), gp_Pnt(-10, 10, 0),
                                     gp_Pnt(-10, -10, 0));
  polygon.Add(gp_Pnt(10, -10, 0));
  polygon.Close();
  for (const double tolerance : {1e-2, 1e-4, 1e-7}) {
    const TrigCurve curve = occt::fit(polygon.Wire(), tolerance).form;
    BOOST_TEST(off_square(curve) <= tolerance);
    BOOST_TEST(curve.degree() < 12 / std::cbrt(tolerance));
    BOOST_TEST((curve.evaluate(0.0) - Vector(10, 3, 0)).norm() <= tolerance);
    const Eigen::ArrayXXd at = curve.sample(20000);
    const Eigen::ArrayXXd velocity = curve.sample(20000, 1);
    BOOST_TEST((at.col(0) * velocity.col(1) - at.col(1) * velocity.col(0)).minCoeff() > 0);
  }
  BOOST_TEST(occt::fit(TopoDS::Wire(polygon.Wire().Reversed())).form.evaluate(0.0, 1).y() < 0);
}

BOOST_AUTO_TEST_CASE(a_slot_of_lines_and_arcs) {
  const TopoDS_Wire slot = BRepBuilderAPI_MakeWire(line_edge(-10, -5, 10, -5), half_circle(10, -pi / 2),
                                                   line_edge(-10, 5, 10, 5), half_circle(-10, pi / 2));
  Points points = occt::fit(slot, 1e-4).form.sample(20000);
  points.col(0) = (points.col(0).array().abs() - 10).max(0);
  BOOST_TEST((points.rowwise().norm().array() - 5).abs().maxCoeff() <= 1e-4);
  BOOST_TEST(refuses([&] { occt::fit(slot, 1e-12); }, "corner or joint at ("));
}

BOOST_AUTO_TEST_CASE(each_format_gives_its_closed_wires_once) {
  const BRep_Builder builder;
  TopoDS_Compound loose;
  builder.MakeCompound(loose);
  for (const TopoDS_Edge& edge :
       {line_edge(10, 10, -10, 10), line_edge(10, -10, -10, -10), line_edge(10, 10, 10, -10),
        line_edge(-10, 10, 10, 10), line_edge(-10, -10, -10, 10), line_edge(50, 0, 57, 0)}) {
    builder.Add(loose, edge);
  }
  const std::vector<detail::NamedShape> shapes{{"edges", loose},
                                               {"pin", BRepPrimAPI_MakeCylinder(2, 8).Shape()}};
  const Scratch scratch;
  for (const auto format : {detail::CadFormat::step, detail::CadFormat::iges, detail::CadFormat::brep}) {
    const std::string bytes = detail::cad_bytes(format, shapes);
    const auto path = scratch.file("no-extension", bytes);
    BOOST_TEST(detail::is_cad_file(path));
    const auto [model, deviations] = fit_wires(path, 1e-3);
    BOOST_TEST_REQUIRE(model.objects.size() == 3U);
    BOOST_TEST_REQUIRE(model.warnings.size() == 1U);
    BOOST_TEST(model.warnings[0].find("7 mm apart") != std::string::npos);
    double area = 0;
    for (const Object& object : model.objects) area += as_curve(object.geometry)->area();
    BOOST_TEST(std::abs(area - 400 - 8 * pi) < 0.1);
    BOOST_TEST(std::ranges::max(deviations) <= 1e-3);
    BOOST_TEST(
        refuses([&] { fit_wires(scratch.file("half", bytes.substr(0, bytes.size() / 2))); }, "cut short"));
  }
  BOOST_TEST(!detail::is_cad_file(scratch.file("table.step", "0,0\n1,1\n")));
  BOOST_TEST(!detail::is_cad_file(scratch.path() / "absent"));
}

BOOST_AUTO_TEST_CASE(a_seam_of_two_edges_is_no_outline) {
  const gp_Circ rim(gp::XOY(), 2);
  const TopoDS_Edge bottom = BRepBuilderAPI_MakeEdge(rim);
  const TopoDS_Edge top = BRepBuilderAPI_MakeEdge(rim.Translated(gp_Vec(0, 0, 8)));
  const gp_Pnt low(2, 0, 0);
  const gp_Pnt high(2, 0, 8);
  const TopoDS_Wire side = BRepBuilderAPI_MakeWire(bottom, BRepBuilderAPI_MakeEdge(low, high), top,
                                                   BRepBuilderAPI_MakeEdge(high, low));
  const Scratch scratch;
  const Model model =
      fit_wires(scratch.file("side.brep", detail::cad_bytes(detail::CadFormat::brep, {{"side", side}})))
          .model;
  BOOST_TEST_REQUIRE(model.objects.size() == 2U);
  for (const Object& object : model.objects) BOOST_TEST(as_curve(object.geometry)->degree() == 1);
}

BOOST_AUTO_TEST_CASE(a_file_in_metres_is_read_in_millimetres) {
  std::string bytes =
      detail::cad_bytes(detail::CadFormat::step, {{"pin", BRepPrimAPI_MakeCylinder(2, 8).Shape()}});
  bytes.replace(bytes.find(".MILLI."), 7, "$");
  const Scratch scratch;
  const Model model = fit_wires(scratch.file("metres.step", bytes)).model;
  BOOST_TEST(as_curve(model.objects.at(0).geometry)->length() == 4000 * pi,
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
