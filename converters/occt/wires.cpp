#include "epicycle/wires.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <ShapeAnalysis_FreeBounds.hxx>
#include <Standard_Version.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "epicycle/occt.hpp"
#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "occt/kernel.hpp"
#include "platform/platform.hpp"
#include "text/file.hpp"

namespace epicycle {

using namespace detail;

namespace {

using ShapeList = std::vector<TopoDS_Shape>;

/// A share of the size: places this close are one, as when a file gives them with seven digits.
constexpr double same_in_file = 1e-6;
/// A share of the length. Twins agree far better in length and centre, so it only spares the full test.
constexpr double roughly_alike = 1e-2;

#if OCC_VERSION_MAJOR >= 8
using KernelShapeList = NCollection_HSequence<TopoDS_Shape>;
#else
using KernelShapeList = TopTools_HSequenceOfShape;
#endif

Handle(KernelShapeList) connected_wires(Handle(KernelShapeList) & edges, double reach) {
  const bool only_shared_vertices = false;
#if OCC_VERSION_MAJOR >= 8
  return ShapeAnalysis_FreeBounds::ConnectEdgesToWires(edges, reach, only_shared_vertices);
#else
  Handle(KernelShapeList) wires;
  ShapeAnalysis_FreeBounds::ConnectEdgesToWires(edges, reach, only_shared_vertices, wires);
  return wires;
#endif
}

ShapeList parts_of_type(const TopoDS_Shape& shape, TopAbs_ShapeEnum type,
                        TopAbs_ShapeEnum outside = TopAbs_SHAPE) {
  ShapeList parts;
  for (TopExp_Explorer each(shape, type, outside); each.More(); each.Next()) parts.push_back(each.Current());
  return parts;
}

bool is_degenerate_edge(const TopoDS_Shape& edge) { return BRep_Tool::Degenerated(TopoDS::Edge(edge)); }

/// Whether points along each edge of one shape lie on another, within `reach` and their own tolerances.
bool runs_along(const TopoDS_Shape& shape, const TopoDS_Shape& other, double reach) {
  if (shape.IsSame(other)) return true;
  reach += BRep_Tool::MaxTolerance(shape, TopAbs_EDGE) + BRep_Tool::MaxTolerance(other, TopAbs_EDGE);
  for (const TopoDS_Shape& edge : parts_of_type(shape, TopAbs_EDGE)) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    for (const double share : {0.07, 0.31, 0.53, 0.71, 0.94}) {
      const gp_Pnt point = curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share));
      const BRepExtrema_DistShapeShape distance(BRepBuilderAPI_MakeVertex(point).Vertex(), other);
      if (!distance.IsDone() || distance.Value() > reach) return false;
    }
  }
  return true;
}

struct CountedShape {
  TopoDS_Shape shape;
  double length = 0;
  gp_Pnt centre;
  int copies = 1;
};

/// Each edge or wire once, however it is split or directed, unless it comes more than `most_copies` times.
ShapeList without_twins(const ShapeList& shapes, int most_copies = std::numeric_limits<int>::max()) {
  std::vector<CountedShape> counted;
  for (const TopoDS_Shape& shape : shapes) {
    GProp_GProps measure;
    BRepGProp::LinearProperties(shape, measure);
    const CountedShape next{shape, measure.Mass(), measure.CentreOfMass()};
    const auto twin = std::find_if(counted.begin(), counted.end(), [&](const CountedShape& each) {
      return std::abs(each.length - next.length) + each.centre.Distance(next.centre) <
                 roughly_alike * next.length &&
             runs_along(shape, each.shape, same_in_file * next.length);
    });
    if (twin == counted.end()) {
      counted.push_back(next);
    } else {
      ++twin->copies;
    }
  }
  ShapeList kept;
  for (const CountedShape& each : counted) {
    if (each.copies <= most_copies) kept.push_back(each.shape);
  }
  return kept;
}

/// Without the poles of a face, and its seams, which IGES gives as two edges in the same place.
ShapeList outline_edges(const TopoDS_Shape& wire) {
  ShapeList edges = parts_of_type(wire, TopAbs_EDGE);
  std::erase_if(edges, is_degenerate_edge);
  return without_twins(edges, 1);
}

/// Sorts what a shape holds into closed wires and open ones.
class WireSorter {
 public:
  WireSorter(const TopoDS_Shape& shape, std::optional<double> tolerance) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box);
    const double size = box.IsVoid() || box.IsOpen() ? 0 : std::sqrt(box.SquareExtent());
    reach_ = std::max(BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX),
                      std::min(same_in_file * size, tolerance.value_or(size) / 2));
    ShapeList loose = parts_of_type(shape, TopAbs_EDGE, TopAbs_WIRE);
    for (const TopoDS_Shape& wire : parts_of_type(shape, TopAbs_WIRE)) {
      const ShapeList edges = parts_of_type(wire, TopAbs_EDGE);
      if (!ends_meet(wire)) {
        loose.insert(loose.end(), edges.begin(), edges.end());
      } else if (const ShapeList outline = outline_edges(wire); outline.size() == edges.size()) {
        closed_.push_back(wire);
      } else {
        chain(outline);
      }
    }
    std::erase_if(loose, is_degenerate_edge);
    chain(without_twins(loose));
  }

  const ShapeList& closed() const { return closed_; }
  const ShapeList& open() const { return open_; }

 private:
  bool ends_meet(const TopoDS_Shape& wire) const {
    TopoDS_Vertex first;
    TopoDS_Vertex last;
    TopExp::Vertices(TopoDS::Wire(wire), first, last);
    return !first.IsNull() && !last.IsNull() &&
           BRep_Tool::Pnt(first).Distance(BRep_Tool::Pnt(last)) <= reach_;
  }

  void chain(const ShapeList& edges) {
    Handle(KernelShapeList) rest = new KernelShapeList;
    for (const TopoDS_Shape& edge : edges) {
      // An edge that closes by itself must not be joined to one that touches it.
      const TopoDS_Wire alone = BRepBuilderAPI_MakeWire(TopoDS::Edge(edge)).Wire();
      if (ends_meet(alone)) {
        closed_.push_back(alone);
      } else {
        rest->Append(edge);
      }
    }
    if (rest->IsEmpty()) return;
    const Handle(KernelShapeList) wires = connected_wires(rest, reach_);
    for (const TopoDS_Shape& wire : *wires) (ends_meet(wire) ? closed_ : open_).push_back(wire);
  }

  double reach_ = 0;
  ShapeList closed_;
  ShapeList open_;
};

std::string open_wire_text(const TopoDS_Shape& wire) {
  TopoDS_Vertex first;
  TopoDS_Vertex last;
  TopExp::Vertices(TopoDS::Wire(wire), first, last);
  if (first.IsNull() || last.IsNull()) return "an endless wire";
  const gp_Pnt start = BRep_Tool::Pnt(first);
  return fmt::format("an open wire from {}, whose ends are {:.3g} mm apart,",
                     point_text(vector_of(start.XYZ())), start.Distance(BRep_Tool::Pnt(last)));
}

FittedModel fit_shape_wires(const TopoDS_Shape& shape, std::optional<double> tolerance) {
  if (shape.IsNull()) fail("the file holds no shape");
  const WireSorter sorter(shape, tolerance);
  const ShapeList wires = without_twins(sorter.closed());
  if (wires.empty() && sorter.open().empty()) fail("the file holds no closed wire");
  if (wires.empty())
    fail("the file holds no closed wire; {} must be closed first", open_wire_text(sorter.open()[0]));
  if (wires.size() > limits::objects)
    fail("{} wires are past the limit of {}", wires.size(), limits::objects);

  FittedModel result;
  for (const TopoDS_Shape& wire : sorter.open())
    result.model.warnings.push_back(open_wire_text(wire) + " is left out");
  for (const TopoDS_Shape& wire : wires) {
    const std::string name = fmt::format("wire {}", result.deviations.size());
    const auto [curve, deviation] = at_place(name, [&] { return occt::fit(TopoDS::Wire(wire), tolerance); });
    result.model.objects.push_back({name, curve});
    result.deviations.push_back(deviation);
  }
  return result;
}

}  // namespace

FittedModel fit_wires(const std::filesystem::path& path, std::optional<double> tolerance) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  return at_place(platform::text_of(path), [&] {
    return in_kernel([&] { return fit_shape_wires(shape_from_bytes(read_bytes(path)), tolerance); });
  });
}

}  // namespace epicycle
