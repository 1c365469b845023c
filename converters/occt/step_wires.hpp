#pragma once

#include <StepData_StepModel.hxx>
#include <TopoDS_Shape.hxx>
#include <vector>

/// Open CASCADE writes a wire to STEP as a set of loose curves, which its reader returns as a compound; and
/// FreeCAD 1.x, by default, keeps only the solids and shells of a compound. An edge-based wireframe
/// (ISO 10303-501) of one connected set comes back as a wire, with its joints, and FreeCAD keeps that.
namespace epicycle::detail {

/// The shape's products: each wire or edge that bounds no face, as a wire, after all the rest as one.
std::vector<TopoDS_Shape> step_products_of(const TopoDS_Shape& shape);

/// A wire that is a product of the model, and the number of the first entity made for it.
struct TransferredWire {
  TopoDS_Shape wire;
  int first_entity = 0;
};

/// Recasts each as an edge-based wireframe. This renumbers the entities.
void recast_wires(const Handle(StepData_StepModel) & model, const std::vector<TransferredWire>& wires);

}  // namespace epicycle::detail
