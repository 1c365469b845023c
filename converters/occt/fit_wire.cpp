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
#include "fit/adaptive.hpp"
#include "fit/function_checks.hpp"
#include "fit/length_table.hpp"
#include "numeric/check.hpp"
#include "occt/kernel.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// A part of a curve that is smooth throughout, by the share of its parameter range.
struct SmoothPiece {
  Handle(Adaptor3d_Curve) curve;
  double from = 0;
  double to = 0;  ///< below `from` on a reversed edge

  Vector point(double share) const { return vector_of(curve->Value(std::lerp(from, to, share)).XYZ()); }
  Vector velocity(double share) const {
    gp_Pnt point;
    gp_Vec derivative;
    curve->D1(std::lerp(from, to, share), point, derivative);
    return (to - from) * vector_of(derivative.XYZ());
  }
};

/// Pieces end to end. Piece i has the parameters from i to i + 1.
struct PieceChain {
  std::vector<SmoothPiece> pieces{};
  /// The widest gap that the shape itself counts as closed.
  double slack = Precision::Confusion();

  Index size() const { return std::ssize(pieces); }
  const SmoothPiece& before(Index i) const { return pieces[(i + size() - 1) % size()]; }
  Index piece_at(double t) const { return std::clamp<Index>(static_cast<Index>(t), 0, size() - 1); }
  Vector point(double t) const { return pieces[piece_at(t)].point(t - piece_at(t)); }
  double speed(double t) const { return pieces[piece_at(t)].velocity(t - piece_at(t)).norm(); }

  void append(const Handle(Adaptor3d_Curve) & curve, bool reversed) {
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
    for (size_t i = 0; i + 1 < ends.size(); ++i) {
      const SmoothPiece piece{curve, ends[i], ends[i + 1]};
      if (!piece.velocity(0.3).isZero(0) || !piece.velocity(0.7).isZero(0)) pieces.push_back(piece);
    }
  }
};

/// The pieces that start at a corner. A slighter kink costs less than slowing down for it would.
std::vector<Index> corners_of_chain(const PieceChain& chain) {
  constexpr double slight = 2e-3;  // radians
  constexpr double inset = 1e-6;   // at the very end a piece may stand still
  std::vector<Index> corners;
  for (Index i = 0; i < chain.size(); ++i) {
    const Vector arriving = chain.before(i).velocity(1 - inset).normalized();
    if ((chain.pieces[i].velocity(inset).normalized() - arriving).norm() > slight) corners.push_back(i);
  }
  return corners;
}

/// Arc length against time, over one turn. Between corners the speed is a squared sine, so the jump at a
/// corner moves from the first derivative to the third, and the error falls as the cube of the degree.
class CornerPace {
 public:
  /// `corners` are increasing arc lengths.
  CornerPace(std::vector<double> corners, double length, double tolerance)
      : lengths_(std::move(corners)),
        total_(length),
        crawl_(std::min(1.0, std::ssize(lengths_) * std::pow(tolerance / length, 2.0 / 3))) {
    lengths_.push_back(lengths_.front() + length);
    // The cube root makes the jumps at both ends of short and long sides alike.
    for (size_t i = 1; i < lengths_.size(); ++i) {
      times_.push_back(times_.back() + std::cbrt(lengths_[i] - lengths_[i - 1]));
    }
    const double whole = times_.back();
    for (double& time : times_) time *= two_pi / whole;
    if (lengths_.front() > 0) start_ = time_at(length);
  }

  double length_at(double t) const {
    const double length = after_first_corner(wrapped(t + start_));
    return length < total_ ? length : length - total_;
  }

 private:
  double after_first_corner(double time) const {
    const Index i = std::upper_bound(times_.begin(), times_.end() - 1, time) - times_.begin() - 1;
    const double x = (time - times_[i]) / (times_[i + 1] - times_[i]);
    return std::lerp(lengths_[i], lengths_[i + 1], x - (1 - crawl_) * std::sin(two_pi * x) / two_pi);
  }

  double time_at(double length) const {
    Interval bracket{0, two_pi};
    for (int step = 0; step < 55; ++step) {
      const double middle = (bracket.low + bracket.high) / 2;
      (after_first_corner(middle) < length ? bracket.low : bracket.high) = middle;
    }
    return bracket.low;
  }

  std::vector<double> lengths_;
  std::vector<double> times_{0};
  double total_;
  double crawl_;  ///< the share of the mean speed left at a corner; at a full stop the series could loop
  double start_ = 0;
};

/// The tolerance, once the pieces are known to meet well within it.
double tolerance_for_chain(const PieceChain& chain, std::optional<double> tolerance) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  if (chain.size() == 0) fail("the curve has no length");
  Points probes(16 * chain.size(), 3);
  for (Index i = 0; i < probes.rows(); ++i) probes.row(i) = chain.point(i / 16.0);
  constexpr double usual_share = 1e-6;  // of the size; finer ones take a very high degree at a corner
  double goal = tolerance.value_or(usual_share * scale_of_samples(probes).size);
  for (Index i = 0; i < chain.size(); ++i) {
    const Vector start = chain.pieces[i].point(0);
    const double gap = (start - chain.before(i).point(1)).norm();
    if (!tolerance && gap <= chain.slack) goal = std::max(goal, 2 * gap);
    if (2 * gap <= goal) continue;
    fail(
        "the curve is not closed: there is a gap of {:.3g} at {}; close it, or give a tolerance of twice "
        "that",
        gap, point_text(start));
  }
  return goal;
}

/// One curve's own parameter may serve better than arc length: an ellipse then has degree 1.
std::optional<Resolved> in_own_parameter(const PieceChain& chain, double tolerance) {
  const SmoothPiece whole{chain.pieces.front().curve, chain.pieces.front().from, chain.pieces.back().to};
  if (whole.curve != chain.pieces.back().curve) return std::nullopt;
  auto outcome = try_resolving(at_each_parameter([&](double t) { return whole.point(wrapped(t) / two_pi); }),
                               tolerance, "the curve");
  if (auto* result = std::get_if<Resolved>(&outcome)) return std::move(*result);
  return std::nullopt;
}

Fitted<TrigCurve> fit_chain(const PieceChain& chain, std::optional<double> tolerance) {
  const double goal = tolerance_for_chain(chain, tolerance);
  const LengthTable table(
      [&](const Values& t) { return Values(t.unaryExpr([&](double x) { return chain.speed(x); })); },
      Values::LinSpaced(chain.size() + 1, 0, static_cast<double>(chain.size())));
  std::vector<double> corners;
  for (const Index i : corners_of_chain(chain))
    corners.push_back(i == 0 ? 0 : table.length_at(static_cast<double>(i)));
  std::optional<CornerPace> pace;
  if (!corners.empty()) pace.emplace(corners, table.total(), goal);
  const auto point_at = [&](double t) {
    return chain.point(table.parameter_at(pace ? pace->length_at(t) : t / two_pi * table.total()));
  };

  std::optional<Resolved> best = pace ? std::nullopt : in_own_parameter(chain, goal);
  const auto outcome =
      try_resolving(at_each_parameter([&](double t) { return point_at(wrapped(t)); }), goal, "the curve");
  if (const auto* paced = std::get_if<Resolved>(&outcome)) {
    if (!best || paced->coefficients.rows() < best->coefficients.rows()) best = *paced;
  }
  if (!best) {
    const auto& missed = std::get<Shortfall>(outcome);
    fail_short("the curve", "the corner or joint at " + point_text(point_at(missed.parameter)), goal, missed);
  }
  return {curve_of_series(best->coefficients), best->deviation};
}

PieceChain chain_of_wire(const TopoDS_Wire& wire) {
  PieceChain chain;
  int unvisited = 0;
  for (TopExp_Explorer edges(wire, TopAbs_EDGE); edges.More(); edges.Next()) ++unvisited;
  for (BRepTools_WireExplorer edges(wire); edges.More(); edges.Next(), --unvisited) {
    const TopoDS_Edge& edge = edges.Current();
    if (BRep_Tool::Degenerated(edge)) continue;
    chain.append(new BRepAdaptor_Curve(edge), edge.Orientation() == TopAbs_REVERSED);
  }
  if (unvisited > 0) fail("the wire branches or falls apart: {} of its edges are off its path", unvisited);
  if (BRep_Tool::IsClosed(wire)) chain.slack = 2 * BRep_Tool::MaxTolerance(wire, TopAbs_VERTEX);
  return chain;
}

}  // namespace

Fitted<TrigCurve> occt::fit(const Handle(Geom_Curve) & curve, std::optional<double> tolerance) {
  if (curve.IsNull()) fail("the curve is null");
  return in_kernel([&] {
    PieceChain chain;
    chain.append(new GeomAdaptor_Curve(curve), false);
    return fit_chain(chain, tolerance);
  });
}

Fitted<TrigCurve> occt::fit(const TopoDS_Wire& wire, std::optional<double> tolerance) {
  if (wire.IsNull()) fail("the wire is null");
  return in_kernel([&] { return fit_chain(chain_of_wire(wire), tolerance); });
}

}  // namespace epicycle
