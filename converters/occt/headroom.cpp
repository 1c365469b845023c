#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cstdlib>

#include "numeric/check.hpp"
#include "occt/exchange.hpp"

namespace epicycle::detail {
namespace {

// Measured on the STEP writer, which takes more than the IGES one, and rounded up.
constexpr std::size_t writer_bytes = 8'000'000;
constexpr std::size_t writer_bytes_per_pole = 1'000;
constexpr std::size_t writer_bytes_per_edge_use = 16'000;

std::size_t memory_to_write(const TopoDS_Shape& shape) {
  std::size_t bytes = 0;
  TopLoc_Location location;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const auto spline =
        Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(faces.Current()), location));
    if (!spline.IsNull()) bytes += writer_bytes_per_pole * spline->NbUPoles() * spline->NbVPoles();
  }
  // An edge comes once for each of its faces, and has a second curve in that face's parameters.
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    double first = 0;
    double last = 0;
    const auto spline = Handle(Geom_BSplineCurve)::DownCast(
        BRep_Tool::Curve(TopoDS::Edge(edges.Current()), location, first, last));
    bytes += writer_bytes_per_edge_use;
    if (!spline.IsNull()) bytes += 2 * writer_bytes_per_pole * spline->NbPoles();
  }
  return bytes;
}

}  // namespace

void require_memory_to_write(const std::vector<NamedShape>& shapes) {
  std::size_t bytes = writer_bytes;
  for (const NamedShape& item : shapes) bytes += memory_to_write(item.shape);
  // The block is never touched, so it costs no time; volatile keeps the compiler from leaving it out.
  void* volatile const block = std::malloc(bytes);
  if (block == nullptr) {
    fail("out of memory: writing this needs about {} MB more; try a coarser tolerance, or fewer objects",
         bytes / 1'000'000);
  }
  std::free(block);
}

}  // namespace epicycle::detail
