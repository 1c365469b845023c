#include "occt/step_wires.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_GeneralLib.hxx>
#include <Interface_ShareFlags.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepGeom_TrimmedCurve.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepShape_ConnectedEdgeSet.hxx>
#include <StepShape_EdgeBasedWireframeModel.hxx>
#include <StepShape_EdgeBasedWireframeShapeRepresentation.hxx>
#include <StepShape_EdgeCurve.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_GeometricSetSelect.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepShape_VertexPoint.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "occt/kernel.hpp"

namespace epicycle::detail {
namespace {

double distance_from_start(const BRepAdaptor_Curve& curve, double share) {
  const double first = curve.FirstParameter();
  return curve.Value(std::lerp(first, curve.LastParameter(), share)).Distance(curve.Value(first));
}

/// STEP gives an edge by its curve and two vertices. Open CASCADE's reader takes one whose ends nearly meet
/// for the gap between them, and a closed one whose middle lies on its vertex, as an eight's may, for a
/// point.
bool reads_as_a_point(const TopoDS_Edge& edge) {
  if (BRep_Tool::Degenerated(edge)) return false;
  const BRepAdaptor_Curve curve(edge);
  const double reach = 10 * BRep_Tool::Tolerance(edge);  // the reader's own is one tolerance
  const auto returns_at = [&](double share) { return distance_from_start(curve, share) < reach; };
  return returns_at(1) && (returns_at(0.5) || !TopExp::FirstVertex(edge).IsSame(TopExp::LastVertex(edge)));
}

/// Cut far from its ends, in the order of its own orientation.
std::array<TopoDS_Shape, 2> halves_of(const TopoDS_Edge& edge) {
  const BRepAdaptor_Curve curve(edge);
  const double first = curve.FirstParameter();
  const double last = curve.LastParameter();
  const auto nearer = [&](double a, double b) {
    return distance_from_start(curve, a) < distance_from_start(curve, b);
  };
  const double cut = std::lerp(first, last, std::max({0.19, 0.31, 0.43, 0.57, 0.83}, nearer));
  const auto piece = [&](double from, double to) {
    const auto spline = Handle(Geom_BSplineCurve)::DownCast(curve.BSpline()->Copy());
    spline->Segment(from, to);
    return BRepBuilderAPI_MakeEdge(spline).Edge().Oriented(edge.Orientation());
  };
  if (edge.Orientation() == TopAbs_REVERSED) return {piece(cut, last), piece(first, cut)};
  return {piece(first, cut), piece(cut, last)};
}

/// The edges of a wire, or a lone one, as a wire that the reader cannot mistake.
TopoDS_Wire readable_wire(const TopoDS_Shape& shape) {
  const BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (TopExp_Explorer each(shape, TopAbs_EDGE); each.More(); each.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(each.Current());
    if (reads_as_a_point(edge) && BRepAdaptor_Curve(edge).GetType() == GeomAbs_BSplineCurve) {
      for (const TopoDS_Shape& half : halves_of(edge)) builder.Add(wire, half);
    } else {
      builder.Add(wire, edge);
    }
  }
  return wire;
}

void sort_out_wires(const TopoDS_Shape& shape, std::vector<TopoDS_Shape>& wires, TopoDS_Compound& rest) {
  if (shape.ShapeType() == TopAbs_COMPOUND) {
    for (TopoDS_Iterator part(shape); part.More(); part.Next()) sort_out_wires(part.Value(), wires, rest);
  } else if (shape.ShapeType() == TopAbs_EDGE || shape.ShapeType() == TopAbs_WIRE) {
    wires.push_back(readable_wire(shape));
  } else {
    BRep_Builder().Add(rest, shape);
  }
}

/// A list of the class that this getter returns, which Open CASCADE 8 renamed.
template <class List, class Entity, class Item>
Handle(List) step_list(Handle(List) (Entity::* /*getter*/)() const, const std::vector<Item>& items) {
  Handle(List) list = new List(1, static_cast<int>(items.size()));
  for (int i = 1; i <= list->Length(); ++i) list->SetValue(i, items[i - 1]);
  return list;
}

template <class Entity>
Handle(Entity) first_from(const StepData_StepModel& model, int number) {
  for (; number <= model.NbEntities(); ++number) {
    if (auto entity = Handle(Entity)::DownCast(model.Value(number)); !entity.IsNull()) return entity;
  }
  return {};
}

Handle(StepShape_VertexPoint) step_vertex(const gp_Pnt& place) {
  const Handle(StepGeom_CartesianPoint) point = new StepGeom_CartesianPoint;
  point->Init3D(kernel_text(""), place.X(), place.Y(), place.Z());
  Handle(StepShape_VertexPoint) vertex = new StepShape_VertexPoint;
  vertex->Init(kernel_text(""), point);
  return vertex;
}

/// Empty if an edge would be misread, or has no curve in the set, as a degenerate or an internal one has
/// none.
std::vector<Handle(StepShape_EdgeCurve)> edges_on_curves(const TopoDS_Shape& wire,
                                                         const StepShape_GeometricSet& curves) {
  if (curves.NbElements() != wire.NbChildren()) return {};
  std::vector<Handle(StepShape_EdgeCurve)> edges;
  // One vertex for each joint, shared by the edges that meet there.
  std::map<std::array<double, 3>, Handle(StepShape_VertexPoint)> joints;
  const auto joint_at = [&](const TopoDS_Vertex& vertex) {
    const gp_Pnt place = BRep_Tool::Pnt(vertex);
    Handle(StepShape_VertexPoint)& joint = joints[{place.X(), place.Y(), place.Z()}];
    if (joint.IsNull()) joint = step_vertex(place);
    return joint;
  };
  for (TopoDS_Iterator each(wire); each.More(); each.Next()) {
    Handle(StepGeom_Curve) curve = curves.ElementsValue(static_cast<int>(edges.size()) + 1).Curve();
    if (const auto trimmed = Handle(StepGeom_TrimmedCurve)::DownCast(curve); !trimmed.IsNull())
      curve = trimmed->BasisCurve();
    TopoDS_Vertex start;
    TopoDS_Vertex end;
    const bool along_the_wire = true;
    TopExp::Vertices(TopoDS::Edge(each.Value()), start, end, along_the_wire);
    if (curve.IsNull() || start.IsNull() || end.IsNull() || reads_as_a_point(TopoDS::Edge(each.Value())))
      return {};
    edges.emplace_back(new StepShape_EdgeCurve)
        ->Init(kernel_text(""), joint_at(start), joint_at(end), curve,
               each.Value().Orientation() == TopAbs_FORWARD);
  }
  return edges;
}

void recast_wire(const StepData_StepModel& model, const TransferredWire& item) {
  const auto definition = first_from<StepShape_ShapeDefinitionRepresentation>(model, item.first_entity);
  if (definition.IsNull()) return;
  const Handle(StepRepr_Representation) old = definition->UsedRepresentation();
  const auto curves = Handle(StepShape_GeometricSet)::DownCast(old->ItemsValue(old->NbItems()));
  if (curves.IsNull()) return;
  const auto edges = edges_on_curves(item.wire, *curves);
  if (edges.empty()) return;

  const Handle(StepShape_ConnectedEdgeSet) connected = new StepShape_ConnectedEdgeSet;
  connected->Init(kernel_text(""), step_list(&StepShape_ConnectedEdgeSet::CesEdges, edges));
  const Handle(StepShape_EdgeBasedWireframeModel) wireframe = new StepShape_EdgeBasedWireframeModel;
  wireframe->Init(kernel_text(""),
                  step_list(&StepShape_EdgeBasedWireframeModel::EbwmBoundary, std::vector{connected}));
  old->Items()->SetValue(old->NbItems(), wireframe);
  const Handle(StepRepr_Representation) recast = new StepShape_EdgeBasedWireframeShapeRepresentation;
  recast->Init(old->Name(), old->Items(), old->ContextOfItems());
  definition->SetUsedRepresentation(recast);
}

}  // namespace

std::vector<TopoDS_Shape> step_products_of(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> products;
  TopoDS_Compound rest;
  BRep_Builder().MakeCompound(rest);
  sort_out_wires(shape, products, rest);
  if (products.empty()) return {shape};
  if (rest.NbChildren() > 0) products.insert(products.begin(), rest);
  return products;
}

void recast_wires(const Handle(StepData_StepModel) & model, const std::vector<TransferredWire>& wires) {
  if (wires.empty()) return;
  const Interface_GeneralLib references(model->Protocol());
  const Interface_EntityIterator roots = Interface_ShareFlags(model, references).RootEntities();
  for (const TransferredWire& wire : wires) recast_wire(*model, wire);
  // What the roots no longer reach is left behind.
  model->ClearEntities();
  for (roots.Start(); roots.More(); roots.Next()) model->AddWithRefs(roots.Value(), references);
}

}  // namespace epicycle::detail
