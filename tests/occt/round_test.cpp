#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <set>

#include "epicycle/shapes.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(round_test)

/// The radii of a shape's cylinders and of its tori's sections, to a nanometre.
struct RoundParts {
  std::multiset<double> cylinders{};
  std::multiset<double> tori{};
  int circles = 0;
};

RoundParts round_parts_of(const TopoDS_Shape& shape) {
  const auto rounded = [](double radius) { return std::round(radius * 1e6) / 1e6; };
  RoundParts found;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(faces.Current()));
    if (surface.GetType() == GeomAbs_Cylinder) found.cylinders.insert(rounded(surface.Cylinder().Radius()));
    if (surface.GetType() == GeomAbs_Torus) found.tori.insert(rounded(surface.Torus().MinorRadius()));
  }
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next())
    found.circles += BRepAdaptor_Curve(TopoDS::Edge(edges.Current())).GetType() == GeomAbs_Circle ? 1 : 0;
  return found;
}

struct RoundCase {
  std::vector<Geometry> curves;
  Build build;
  double volume = 0;
  RoundParts expected{};
};

std::vector<RoundCase> round_cases() {
  const Eigen::Matrix3d tilt{{0, 0, 1}, {0.6, 0.8, 0}, {-0.8, 0.6, 0}};
  const auto tilted = [&](const TrigCurve& curve) { return curve.transformed(tilt, Vector(5, 6, 7)); };
  const std::vector<Geometry> pipe{circle(3), circle(2).reversed()};
  const TrigCurve path = tilted(circle(20));
  const TrigCurve aside = ellipse(2, 1).transformed(Eigen::Matrix3d::Identity(), Vector(3, 1, 0));
  return {{{tilted(ellipse(9, 7)), tilted(circle(3))}, Extrusion{-2}, 108 * pi, {{3}}},
          {pipe, Extrusion{4}, 20 * pi, {{2, 3}}},
          {pipe, Revolution{2 * pi, Vector(10, 0, 0)}, 100 * pi * pi, {{}, {2, 3}}},
          {pipe, Revolution{-4, Vector(-10, 0, 0)}, 200 * pi, {{}, {2, 3}}},
          {{ellipse(4, 3), circle(2)}, Revolution{1, Vector(10, 0, 0)}, 80 * pi, {{}, {2}}},
          {{path}, Tube{2}, 160 * pi * pi, {{}, {2}}},
          {{path.reversed()}, Bar{4, 2}, 320 * pi, {{18, 22}}},
          {{path}, Sweep{circle(1.5)}, 90 * pi * pi, {{}, {1.5}}},
          {{path.reversed()}, Sweep{aside}, 92 * pi * pi}};
}

BOOST_AUTO_TEST_CASE(what_is_round_is_round_in_every_format_unless_nurbs_are_asked_for) {
  const Scratch scratch;
  int number = 0;
  for (const RoundCase& each : round_cases()) {
    for (const bool nurbs_only : {false, true}) {
      const TopoDS_Shape shape = occt::build(each.curves, each.build, {.nurbs_only = nurbs_only});
      for (const std::string name : {"", "a.step", "a.brep", "a.iges"}) {
        BOOST_TEST_INFO_SCOPE("case " << number << ", nurbs_only " << nurbs_only << ", " << name);
        if (!name.empty()) occt::write(scratch.path() / name, shape);
        const TopoDS_Shape copy = name.empty() ? shape : read_back(scratch.path() / name);
        BOOST_TEST((is_valid(copy) && count_of(copy, TopAbs_SOLID) == 1));
        BOOST_TEST(std::abs(volume_of(copy) / each.volume - 1) < 1e-6);
        const RoundParts found = round_parts_of(copy);
        BOOST_TEST((found.cylinders == (nurbs_only ? RoundParts{} : each.expected).cylinders));
        BOOST_TEST((found.tori == (nurbs_only ? RoundParts{} : each.expected).tori));
        BOOST_TEST((found.circles == 0) == nurbs_only);
      }
    }
    ++number;
  }
}

BOOST_AUTO_TEST_CASE(a_section_lies_on_a_round_path_as_on_any_other) {
  const RoundCase ring = round_cases().back();
  const auto centre = [&](bool nurbs_only) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(occt::build(ring.curves, ring.build, {.nurbs_only = nurbs_only}), properties);
    return properties.CentreOfMass();
  };
  BOOST_TEST(centre(false).Distance(centre(true)) < 1e-4);
  BOOST_TEST(std::abs(centre(false).Distance({5, 6, 7}) - 1) < 1e-4);
}

BOOST_AUTO_TEST_CASE(bare_curves_and_surfaces_stay_nurbs) {
  BOOST_TEST(splines_of_edges(occt::to_shape(circle(5))).size() == 1U);
  BOOST_TEST(round_parts_of(occt::to_shape(torus(5, 1))).tori.empty());
}

BOOST_AUTO_TEST_CASE(an_offset_hole_is_still_a_cylinder) {
  const RoundParts found = round_parts_of(occt::build({ellipse(9, 7), circle(3)}, Extrusion{1}, {}, 0.5));
  BOOST_TEST((found.cylinders == std::multiset<double>{2.5}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
