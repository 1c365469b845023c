#include "occt/shape.hpp"

#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Plane.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <array>
#include <gp_Ax3.hxx>
#include <map>
#include <numeric>

#include "brep/resolution.hpp"
#include "epicycle/occt.hpp"
#include "modelling/build.hpp"
#include "numeric/check.hpp"
#include "occt/kernel.hpp"

namespace epicycle::detail {
namespace {

TopoDS_Vertex vertex_at(const gp_Pnt& point, double tolerance) {
  TopoDS_Vertex vertex;
  BRep_Builder().MakeVertex(vertex, point, tolerance);
  return vertex;
}

void bound_edge(TopoDS_Edge& edge, const TopoDS_Vertex& start, const TopoDS_Vertex& end) {
  const BRep_Builder builder;
  builder.Add(edge, start.Oriented(TopAbs_FORWARD));
  builder.Add(edge, end.Oriented(TopAbs_REVERSED));
  edge.Closed(start.IsSame(end));
}

TopoDS_Edge edge_along(const NurbsCurve& curve, const TopoDS_Vertex& start, const TopoDS_Vertex& end,
                       double tolerance) {
  const Handle(Geom_BSplineCurve) geometry = occt::to_geom(curve);
  const BRep_Builder builder;
  TopoDS_Edge edge;
  builder.MakeEdge(edge, geometry, tolerance);
  builder.Range(edge, geometry->FirstParameter(), geometry->LastParameter());
  bound_edge(edge, start, end);
  builder.UpdateVertex(start, tolerance + BRep_Tool::Pnt(start).Distance(geometry->StartPoint()));
  builder.UpdateVertex(end, tolerance + BRep_Tool::Pnt(end).Distance(geometry->EndPoint()));
  return edge;
}

TopoDS_Wire wire_along(const Chain& chain, double tolerance) {
  std::vector<TopoDS_Vertex> vertices;
  vertices.reserve(chain.edges.size() + 1);
  for (const NurbsCurve& curve : chain.edges) {
    vertices.push_back(vertex_at(occt::to_geom(curve)->StartPoint(), tolerance));
  }
  vertices.push_back(chain.closed ? vertices.front()
                                  : vertex_at(occt::to_geom(chain.edges.back())->EndPoint(), tolerance));
  const BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (std::size_t i = 0; i < chain.edges.size(); ++i) {
    builder.Add(wire, edge_along(chain.edges[i], vertices[i], vertices[i + 1], tolerance));
  }
  wire.Closed(chain.closed);
  return wire;
}

TopoDS_Face planar_face(const Part& part, double tolerance) {
  const gp_Ax3 axes(kernel_point(part.plane.origin), gp_Dir(kernel_point(part.plane.normal).XYZ()),
                    gp_Dir(kernel_point(part.plane.x_axis).XYZ()));
  const Handle(Geom_Surface) plane = new Geom_Plane(axes);
  const BRep_Builder builder;
  TopoDS_Face face;
  builder.MakeFace(face, plane, tolerance);
  for (const Chain& chain : part.chains) builder.Add(face, wire_along(chain, tolerance));
  return face;
}

TopoDS_Solid solid_within(const TopoDS_Shell& shell) {
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, shell);
  return solid;
}

/// The lids come first. Open CASCADE's readers tell inside from outside by a ray from the first face, and
/// turn the solid inside out if they miss a hit on a curved side; from a lid the ray meets only planes.
TopoDS_Shape prism_of(const Part& part, double tolerance) {
  const gp_Vec travel(kernel_point(part.height * part.plane.normal).XYZ());
  const bool copy = true;  // or else the lid would be the base under a location
  const TopoDS_Shape prism = BRepPrimAPI_MakePrism(planar_face(part, tolerance), travel, copy).Shape();
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (const bool lids : {true, false}) {
    for (TopExp_Explorer faces(prism, TopAbs_FACE); faces.More(); faces.Next()) {
      if (BRep_Tool::Surface(TopoDS::Face(faces.Current()))->IsKind(STANDARD_TYPE(Geom_Plane)) == lids)
        builder.Add(shell, faces.Current());
    }
  }
  shell.Closed(true);
  return solid_within(shell);
}

TopoDS_Shape revolution_of(const Part& part, double tolerance) {
  const auto& [angle, origin, direction] = part.revolution;
  const gp_Ax1 axis(kernel_point(origin), gp_Dir(kernel_point(direction).XYZ()));
  const bool copy = true;
  return BRepPrimAPI_MakeRevol(planar_face(part, tolerance), axis, angle, copy).Shape();
}

/// One side of one patch, running with its parameter.
struct PatchSide {
  bool along_u = false;
  bool high = false;  ///< whether the other parameter is at its end
  NurbsCurve curve{};
  int start = 0;  ///< corners of the grid
  int end = 0;

  bool collapsed() const { return extent_of_poles(curve.poles) == 0; }
};

/// Joins patches by their places in the grid. Sewing would search for the same neighbours, slowly.
class ShellBuilder {
 public:
  ShellBuilder(const PatchGrid& grid, double tolerance)
      : grid_(grid),
        tolerance_(tolerance),
        merged_(static_cast<std::size_t>(grid.count_u + 1) * (grid.count_v + 1)) {
    merge_corners_at_poles();
  }

  TopoDS_Shell shell() {
    TopoDS_Shell result;
    builder_.MakeShell(result);
    for (int patch = 0; patch < grid_.count_u * grid_.count_v; ++patch) {
      builder_.Add(result, face(patch).Oriented(grid_.inward ? TopAbs_REVERSED : TopAbs_FORWARD));
    }
    result.Closed(BRep_Tool::IsClosed(result));
    return result;
  }

 private:
  int corner(int i, int j) const {
    return (grid_.closed_u ? i % grid_.count_u : i) * (grid_.count_v + 1) +
           (grid_.closed_v ? j % grid_.count_v : j);
  }

  /// Anticlockwise in the parameter plane.
  std::array<PatchSide, 4> sides(int patch) const {
    const int i = patch / grid_.count_v;
    const int j = patch % grid_.count_v;
    const auto side = [&](bool along_u, bool high, int start, int end) {
      return PatchSide{along_u, high, boundary_curve(grid_.patches[patch], along_u, high), start, end};
    };
    return {side(true, false, corner(i, j), corner(i + 1, j)),
            side(false, true, corner(i + 1, j), corner(i + 1, j + 1)),
            side(true, true, corner(i, j + 1), corner(i + 1, j + 1)),
            side(false, false, corner(i, j), corner(i, j + 1))};
  }

  int representative(int corner) const {
    while (merged_[corner] != corner) corner = merged_[corner];
    return corner;
  }

  void merge_corners_at_poles() {
    std::iota(merged_.begin(), merged_.end(), 0);
    for (int patch = 0; patch < grid_.count_u * grid_.count_v; ++patch) {
      for (const PatchSide& side : sides(patch)) {
        if (side.collapsed()) merged_[representative(side.end)] = representative(side.start);
      }
    }
  }

  TopoDS_Vertex vertex(int corner, const Vector& point) {
    TopoDS_Vertex& shared = vertices_[representative(corner)];
    if (shared.IsNull()) shared = vertex_at(kernel_point(point), tolerance_);
    return shared;
  }

  TopoDS_Edge edge(const PatchSide& side) {
    const Points& poles = side.curve.poles;
    const TopoDS_Vertex start = vertex(side.start, poles.row(0));
    const TopoDS_Vertex end = vertex(side.end, poles.row(poles.rows() - 1));
    if (side.collapsed()) {
      TopoDS_Edge pole;
      builder_.MakeEdge(pole);
      builder_.Degenerated(pole, true);
      bound_edge(pole, start, end);
      return pole;
    }
    TopoDS_Edge& shared = edges_[{side.start, side.along_u}];
    if (shared.IsNull()) shared = edge_along(side.curve, start, end, tolerance_);
    return shared;
  }

  static Handle(Geom2d_Curve) parameter_line(const NurbsSurface& patch, const PatchSide& side) {
    const Interval across = (side.along_u ? patch.v : patch.u).domain();
    const double level = side.high ? across.high : across.low;
    if (side.along_u) return new Geom2d_Line(gp_Pnt2d(0, level), gp_Dir2d(1, 0));
    return new Geom2d_Line(gp_Pnt2d(level, 0), gp_Dir2d(0, 1));
  }

  TopoDS_Face face(int patch) {
    const NurbsSurface& surface = grid_.patches[patch];
    TopoDS_Face result;
    builder_.MakeFace(result, occt::to_geom(surface), tolerance_);
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (const PatchSide& side : sides(patch)) {
      const TopoDS_Edge border = edge(side);
      builder_.UpdateEdge(border, parameter_line(surface, side), result, tolerance_);
      builder_.Range(border, side.curve.domain().low, side.curve.domain().high);
      builder_.Add(wire, border.Oriented(side.along_u == side.high ? TopAbs_REVERSED : TopAbs_FORWARD));
    }
    wire.Closed(true);
    builder_.Add(result, wire);
    return result;
  }

  const PatchGrid& grid_;
  BRep_Builder builder_;
  double tolerance_;
  std::vector<int> merged_;
  std::map<int, TopoDS_Vertex> vertices_;
  std::map<std::pair<int, bool>, TopoDS_Edge> edges_;  ///< by first corner and direction
};

}  // namespace

TopoDS_Shape shape_of(const Part& part) {
  const double tolerance = resolved_tolerance(part);
  return in_kernel([&]() -> TopoDS_Shape {
    switch (part.kind) {
      case Part::Kind::wire:
        return wire_along(part.chains.front(), tolerance);
      case Part::Kind::face:
        return planar_face(part, tolerance);
      case Part::Kind::extrusion:
        return prism_of(part, tolerance);
      case Part::Kind::revolution:
        return revolution_of(part, tolerance);
      case Part::Kind::shell:
        return ShellBuilder(part.skin, tolerance).shell();
      case Part::Kind::solid:
        break;
    }
    return solid_within(ShellBuilder(part.skin, tolerance).shell());
  });
}

}  // namespace epicycle::detail

namespace epicycle::occt {

TopoDS_Shape to_shape(const Geometry& geometry, const NurbsOptions& options) {
  return detail::shape_of(detail::part_of({"", geometry}, options));
}

TopoDS_Shape build(const std::vector<Geometry>& curves, const Build& shape, const NurbsOptions& options,
                   double offset) {
  if (curves.empty()) detail::fail("there is nothing to build from");
  std::vector<Object> objects;
  objects.reserve(curves.size());
  for (const Geometry& curve : curves) objects.push_back({"", curve});
  const std::vector<detail::Part> parts = detail::parts_of(objects, shape, offset, options);
  if (parts.size() == 1) return detail::shape_of(parts.front());
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const detail::Part& part : parts) builder.Add(all, detail::shape_of(part));
  return all;
}

TopoDS_Shape face(const Geometry& outline, const NurbsOptions& options) {
  return build({outline}, Face{}, options);
}

TopoDS_Shape extrude(const Geometry& outline, double height, const NurbsOptions& options) {
  return build({outline}, Extrusion{height}, options);
}

TopoDS_Shape revolve(const Geometry& outline, const Revolution& revolution, const NurbsOptions& options) {
  return build({outline}, revolution, options);
}

}  // namespace epicycle::occt
