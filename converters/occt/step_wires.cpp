#include "occt/step_wires.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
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
#include <TCollection_HAsciiString.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <array>
#include <map>

#include "occt/kernel.hpp"

namespace epicycle::detail {
namespace {

void sort_out_wires(const TopoDS_Shape& shape, std::vector<TopoDS_Shape>& wires, TopoDS_Compound& rest) {
  const BRep_Builder builder;
  if (shape.ShapeType() == TopAbs_COMPOUND) {
    for (TopoDS_Iterator part(shape); part.More(); part.Next()) sort_out_wires(part.Value(), wires, rest);
  } else if (shape.ShapeType() == TopAbs_EDGE) {
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    builder.Add(wire, shape);
    wires.push_back(wire);
  } else if (shape.ShapeType() == TopAbs_WIRE) {
    wires.push_back(shape);
  } else {
    builder.Add(rest, shape);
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

/// One vertex for each joint, shared by the edges that meet there.
class StepJoints {
 public:
  Handle(StepShape_VertexPoint) at(const TopoDS_Vertex& vertex) {
    const gp_Pnt place = BRep_Tool::Pnt(vertex);
    Handle(StepShape_VertexPoint)& joint = joints_[{place.X(), place.Y(), place.Z()}];
    if (joint.IsNull()) {
      const Handle(StepGeom_CartesianPoint) point = new StepGeom_CartesianPoint;
      point->Init3D(kernel_text(""), place.X(), place.Y(), place.Z());
      joint = new StepShape_VertexPoint;
      joint->Init(kernel_text(""), point);
    }
    return joint;
  }

 private:
  std::map<std::array<double, 3>, Handle(StepShape_VertexPoint)> joints_;
};

/// Empty unless the set has one curve for each edge, as it has for all but degenerate and internal ones.
std::vector<Handle(StepShape_EdgeCurve)> edges_on_curves(const TopoDS_Shape& wire,
                                                         const StepShape_GeometricSet& curves) {
  if (curves.NbElements() != wire.NbChildren()) return {};
  std::vector<Handle(StepShape_EdgeCurve)> edges;
  StepJoints joints;
  for (TopoDS_Iterator each(wire); each.More(); each.Next()) {
    Handle(StepGeom_Curve) curve = curves.ElementsValue(static_cast<int>(edges.size()) + 1).Curve();
    if (const auto trimmed = Handle(StepGeom_TrimmedCurve)::DownCast(curve); !trimmed.IsNull())
      curve = trimmed->BasisCurve();
    TopoDS_Vertex start;
    TopoDS_Vertex end;
    const bool along_the_wire = true;
    TopExp::Vertices(TopoDS::Edge(each.Value()), start, end, along_the_wire);
    if (curve.IsNull() || start.IsNull() || end.IsNull()) return {};
    edges.emplace_back(new StepShape_EdgeCurve)
        ->Init(kernel_text(""), joints.at(start), joints.at(end), curve,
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
