#include <BRepAdaptor_Curve.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <NCollection_Array1.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <cmath>

#include "epicycle/occt.hpp"
#include "fit/piece_chain.hpp"
#include "numeric/check.hpp"
#include "occt/kernel.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// `to` is below `from` on a reversed edge.
SmoothPiece piece_of_edge(const Handle(Adaptor3d_Curve) & curve, double from, double to) {
  return {[=](double share) { return vector_of(curve->Value(std::lerp(from, to, share)).XYZ()); },
          [=](double share) -> Vector {
            gp_Pnt point;
            gp_Vec derivative;
            curve->D1(std::lerp(from, to, share), point, derivative);
            return (to - from) * vector_of(derivative.XYZ());
          }};
}

void append_edge(PieceChain& chain, const Handle(Adaptor3d_Curve) & curve, bool reversed) {
  const double first = curve->FirstParameter();
  const double last = curve->LastParameter();
  if (Precision::IsInfinite(first) || Precision::IsInfinite(last)) fail("the curve is endless, not closed");
  NCollection_Array1<double> breaks(1, curve->NbIntervals(GeomAbs_CN) + 1);
  curve->Intervals(breaks, GeomAbs_CN);
  std::vector<double> ends{first};
  for (const double t : breaks) {
    if (t > ends.back() && t < last) ends.push_back(t);
  }
  ends.push_back(last);
  if (reversed) std::reverse(ends.begin(), ends.end());
  const bool alone = chain.pieces.empty();
  std::optional<double> from;
  for (size_t i = 0; i + 1 < ends.size(); ++i) {
    const SmoothPiece piece = piece_of_edge(curve, ends[i], ends[i + 1]);
    if (piece.velocity(0.3).isZero(0) && piece.velocity(0.7).isZero(0)) continue;
    chain.pieces.push_back(piece);
    from = from.value_or(ends[i]);
    chain.whole = alone ? piece_of_edge(curve, *from, ends[i + 1]).point : nullptr;
  }
}

PieceChain chain_of_wire(const TopoDS_Wire& wire) {
  PieceChain chain{.slack = Precision::Confusion()};
  int unvisited = 0;
  for (TopExp_Explorer edges(wire, TopAbs_EDGE); edges.More(); edges.Next()) ++unvisited;
  for (BRepTools_WireExplorer edges(wire); edges.More(); edges.Next(), --unvisited) {
    const TopoDS_Edge& edge = edges.Current();
    if (BRep_Tool::Degenerated(edge)) continue;
    append_edge(chain, new BRepAdaptor_Curve(edge), edge.Orientation() == TopAbs_REVERSED);
  }
  if (unvisited > 0) fail("the wire branches or falls apart: {} of its edges are off its path", unvisited);
  if (BRep_Tool::IsClosed(wire)) chain.slack = 2 * BRep_Tool::MaxTolerance(wire, TopAbs_VERTEX);
  return chain;
}

}  // namespace

Fitted<TrigCurve> occt::fit(const Handle(Geom_Curve) & curve, std::optional<double> tolerance) {
  if (curve.IsNull()) fail("the curve is null");
  return in_kernel([&] {
    PieceChain chain{.slack = Precision::Confusion()};
    append_edge(chain, new GeomAdaptor_Curve(curve), false);
    return fit_chain(chain, tolerance);
  });
}

Fitted<TrigCurve> occt::fit(const TopoDS_Wire& wire, std::optional<double> tolerance) {
  if (wire.IsNull()) fail("the wire is null");
  return in_kernel([&] { return fit_chain(chain_of_wire(wire), tolerance); });
}

}  // namespace epicycle
