#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Circ.hxx>

#include "epicycle/shapes.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(step_wires_test)

double edges_length(const TopoDS_Shape& shape) {
  double length = 0;
  for (TopExp_Explorer each(shape, TopAbs_EDGE); each.More(); each.Next()) {
    BRepAdaptor_Curve curve(TopoDS::Edge(each.Current()));
    length += GCPnts_AbscissaPoint::Length(curve, 1e-10);
  }
  return length;
}

/// A reader finds an edge's ends by projecting its vertices, so these pass their own ends on the way.
BOOST_AUTO_TEST_CASE(a_curve_comes_back_as_one_whole_wire) {
  const TrigCurve eight = lissajous({30, 20, 0}, {1, 2, 0}, Vector::Zero());
  const std::vector<Object> curves{
      {"eight from its crossing", eight},
      {"far eight", eight.transformed(Eigen::Matrix3d::Identity(), {3e8, -1e8, 7})},
      {"circle twice", lissajous({5, 5, 0}, {2, 2, 0}, {pi / 2, 0, 0})},
      {"all but closed", RationalCurve::from_bezier(Points{{0, 0}, {9, 20}, {-9, 20}, {5e-8, 0}})},
      {"square", PSpline::from_period(1, Values{{0, pi / 2, pi, 1.5 * pi}}, Values::Constant(4, 10))},
      {"nine that ends on itself",
       RationalCurve::from_barycentric(Points{{0, 0}, {5, 5}, {9, 12}, {0, 14}, {5, 5}},
                                       Values{{0, 0.15, 0.5, 0.85, 1}}, Values{{1, 2, 2, 2, 1}})}};
  const Scratch scratch;
  for (const Object& curve : curves) {
    for (const bool exact : {false, true}) {
      BOOST_TEST_CONTEXT(curve.name << (exact ? ", exact" : "")) {
        const Report report = write(scratch.path() / "a.step", {curve}, {.nurbs = {.exact = exact}});
        const TopoDS_Shape wire = read_back(scratch.path() / "a.step");
        BOOST_TEST_REQUIRE(wire.ShapeType() == TopAbs_WIRE);
        BOOST_TEST(is_valid(wire));
        if (as_curve(curve.geometry)->closed()) BOOST_TEST(BRep_Tool::IsClosed(wire));
        BOOST_TEST(edges_length(wire) / report.objects.at(0).length.value() == 1.0,
                   boost::test_tools::tolerance(1e-6));
        BOOST_TEST(contents(scratch.path() / "a.step").find("TRIMMED_CURVE") == std::string::npos);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_host_s_wires_and_edges_are_products_beside_its_solids) {
  const gp_Circ rim(gp_Ax2({0, 0, 0}, {0, 0, 1}, {1, 0, 0}), 2);
  // The chord runs against the arc, so the wire holds it reversed.
  TopoDS_Shape segment = BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(rim, 0, 1.5 * pi),
                                                 BRepBuilderAPI_MakeEdge(gp_Pnt(2, 0, 0), gp_Pnt(0, -2, 0)));
  gp_Trsf lift;
  lift.SetTranslation(gp_Vec(0, 0, 50));
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  builder.Add(all, segment.Moved(lift));
  builder.Add(all, segment.Reversed());
  builder.Add(all, BRepBuilderAPI_MakeEdge(rim, 5, 7).Edge());
  const TopoDS_Shape prism = occt::extrude(circle(1), 3);
  builder.Add(all, prism);

  const Scratch scratch;
  occt::write(scratch.path() / "a.step", all, "kit");
  BOOST_TEST(step_product_names(scratch.path() / "a.step") == std::vector<std::string>(4, "kit"));
  const TopoDS_Shape back = read_back(scratch.path() / "a.step");
  BOOST_TEST(is_valid(back));
  BOOST_TEST(count_of(back, TopAbs_SOLID) == 1);
  std::vector<double> lengths;
  for (TopExp_Explorer wires(back, TopAbs_WIRE, TopAbs_FACE); wires.More(); wires.Next())
    lengths.push_back(edges_length(wires.Current()));
  const std::vector<double> right{3 * pi + std::sqrt(8.0), 3 * pi + std::sqrt(8.0), 4};
  BOOST_TEST(lengths == right, boost::test_tools::tolerance(1e-9) << boost::test_tools::per_element());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
