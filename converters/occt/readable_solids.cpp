#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "occt/kernel.hpp"

namespace epicycle::detail {
namespace {

/// Up to this coordinate, doubles lie over eighty times closer than the readers' 1e-8 mm.
constexpr double safe_coordinate = 1e6;
/// In mm, of a torus's outer radius. A ray's hits on it are the roots of a quartic, which lose digits with
/// its size. Of random tori, the first to fail are dozens of times larger.
constexpr double safe_torus = 50;
constexpr std::size_t most_first_faces = 16;
/// A share of the volume: room for Open CASCADE's rough integration, while a reversed solid is off by 2.
constexpr double same_volume = 0.01;

double largest_coordinate(const TopoDS_Shape& solid) {
  Bnd_Box box;
  BRepBndLib::Add(solid, box);
  if (box.IsVoid()) return 0;
  return vector_of(box.CornerMax().XYZ()).cwiseMax(-vector_of(box.CornerMin().XYZ())).maxCoeff();
}

double largest_torus(const TopoDS_Shape& solid) {
  double radius = 0;
  for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(faces.Current()), false);
    if (surface.GetType() == GeomAbs_Torus)
      radius = std::max(radius, surface.Torus().MajorRadius() + surface.Torus().MinorRadius());
  }
  return radius;
}

double signed_volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  return properties.Mass();
}

/// The same solid, with the list of each shell's faces turned round by `steps`.
TopoDS_Shape starting_at_face(const TopoDS_Shape& solid, std::size_t steps) {
  const BRep_Builder builder;
  TopoDS_Shape result = solid.EmptyCopied();
  for (TopoDS_Iterator shells(solid); shells.More(); shells.Next()) {
    std::vector<TopoDS_Shape> faces;
    for (TopoDS_Iterator each(shells.Value()); each.More(); each.Next()) faces.push_back(each.Value());
    TopoDS_Shape shell = shells.Value().EmptyCopied();
    for (std::size_t i = 0; i < faces.size(); ++i) builder.Add(shell, faces[(i + steps) % faces.size()]);
    shell.Closed(shells.Value().Closed());
    builder.Add(result, shell);
  }
  return result;
}

TopoDS_Shape readable_solid(const TopoDS_Shape& solid, CadFormat format) {
  const double volume = std::abs(signed_volume_of(solid));
  TopExp_Explorer faces(solid, TopAbs_FACE);
  for (std::size_t first = 0; first < most_first_faces && faces.More(); ++first, faces.Next()) {
    TopoDS_Shape candidate = starting_at_face(solid, first);
    const double found = signed_volume_of(shape_from_bytes(cad_bytes(format, {{"", candidate}})));
    if (std::abs(found - volume) <= same_volume * volume) return candidate;
  }
  if (largest_coordinate(solid) <= safe_coordinate) {
    fail("Open CASCADE reads a solid with a torus of radius {:.2g} mm back inside out or damaged; write BREP",
         largest_torus(solid));
  }
  fail(
      "a solid reaches {:.2g} mm from the origin, where Open CASCADE reads it back inside out or "
      "damaged; move the model towards the origin, or write BREP",
      largest_coordinate(solid));
}

}  // namespace

TopoDS_Shape with_readable_solids(const TopoDS_Shape& shape, CadFormat format) {
  if (format == CadFormat::brep) return shape;
  return in_kernel([&] {
    BRepTools_ReShape changes;
    for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
      if (largest_coordinate(solids.Current()) <= safe_coordinate &&
          largest_torus(solids.Current()) <= safe_torus)
        continue;
      changes.Replace(solids.Current(), readable_solid(solids.Current(), format));
    }
    return changes.Apply(shape, TopAbs_SOLID);
  });
}

}  // namespace epicycle::detail
