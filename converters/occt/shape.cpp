#include "occt/shape.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Ax3.hxx>
#include <gp_Trsf.hxx>
#include <sstream>

#include "brep_text/writer.hpp"
#include "epicycle/occt.hpp"
#include "modelling/build.hpp"
#include "modelling/machine/machine.hpp"
#include "modelling/symmetry.hpp"
#include "numeric/check.hpp"
#include "occt/borrowed_kernel.hpp"
#include "occt/kernel.hpp"

namespace epicycle::detail {

namespace {

template <class Shape>
TopoDS_Shape shape_through_text(const Shape& shape) {
  BrepText text;
  text.add(shape);
  std::istringstream stream(std::move(text).finish());
  TopoDS_Shape result;
  const auto turn = turn_at_kernel();
  in_kernel([&] { BRepTools::Read(result, stream, BRep_Builder()); });
  if (result.IsNull()) fail("out of memory, or Open CASCADE could not make the shape");
  return result;
}

}  // namespace

TopoDS_Shape shape_of(const brep::Brep& shape) { return shape_through_text(shape); }
TopoDS_Shape shape_of(const Assembly& assembly) { return shape_through_text(assembly); }

}  // namespace epicycle::detail

namespace epicycle::occt {
namespace {

TopoDS_Shape shape_built_from(const std::vector<Geometry>& forms, const Build& shape,
                              const NurbsOptions& options, double offset,
                              const std::optional<Interval>& angles) {
  if (forms.empty()) detail::fail("there is nothing to build from");
  std::vector<Object> objects;
  objects.reserve(forms.size());
  for (const Geometry& form : forms) objects.push_back({"", form});
  const std::vector<detail::Part> parts = detail::parts_of(objects, shape, offset, options, angles);
  if (parts.size() == 1) return detail::shape_of(parts.front().brep);
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const detail::Part& part : parts) builder.Add(all, detail::shape_of(part.brep));
  return all;
}

}  // namespace

TopoDS_Shape to_shape(const Geometry& geometry, const NurbsOptions& options) {
  return detail::shape_of(detail::part_of({"", geometry}, options).brep);
}

TopoDS_Shape build(const std::vector<Geometry>& curves, const Build& shape, const NurbsOptions& options,
                   double offset) {
  return shape_built_from(curves, shape, options, offset, std::nullopt);
}

TopoDS_Shape sector(const std::vector<Geometry>& forms, const Build& shape, const Interval& angles,
                    const NurbsOptions& options, double offset) {
  return shape_built_from(forms, shape, options, offset, angles);
}

TopoDS_Shape copies(const TopoDS_Shape& shape, const Symmetry& symmetry) {
  if (shape.IsNull()) detail::fail("the shape is empty");
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const detail::SymmetricPlace& place : detail::places_of(symmetry, 1)) {
    const auto axis = [&](int k) { return gp_Dir(place.turn(0, k), place.turn(1, k), place.turn(2, k)); };
    gp_Trsf turn;
    turn.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(), axis(2), axis(0)));
    builder.Add(all, shape.Moved(turn));
  }
  return all;
}

TopoDS_Shape build_machine(const Machine& machine, const MachineOptions& options) {
  return detail::shape_of(detail::assembly_of(machine, options));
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
