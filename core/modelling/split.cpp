#include "modelling/split.hpp"

#include <algorithm>

#include "forms/trig/series.hpp"

namespace epicycle::detail {
namespace {

/// With more, the kernel's fixed number of Gauss points on an edge or a face starts to miss areas and
/// volumes.
constexpr Index spans_in_a_piece = 24;

/// Open CASCADE's Gauss points along the side of a prism or a revolution, and its fewest on a plane face's
/// edge.
constexpr int most_kernel_points = 18;
constexpr int fewest_kernel_points = 8;

Index nearest_knot(const SplineAxis& axis, double s) {
  Index index = 0;
  (axis.knots.array() - s).abs().minCoeff(&index);
  return index;
}

/// The knots at which to cut, with both ends.
std::vector<double> cuts_along(const SplineAxis& axis, Interval range, bool short_pieces,
                               Index most_spans = spans_in_a_piece) {
  const Index first = nearest_knot(axis, range.low);
  const Index last = nearest_knot(axis, range.high);
  std::vector<double> cuts{axis.knots[first]};
  for (Index from = first, to = first + 1; to <= last; ++to) {
    if (to < last && axis.multiplicities[to] < axis.degree) continue;
    const Index spans = to - from;
    Index pieces = 1;
    if (short_pieces) {
      // A span between multiple knots holds as much as many simple ones.
      const Index most = spans > 1 && axis.multiplicities[from + 1] > 1 ? 1 : most_spans;
      pieces = std::min(spans, std::max<Index>((spans + most - 1) / most, spans == last - first ? 2 : 1));
    }
    for (Index piece = 1; piece <= pieces; ++piece) cuts.push_back(axis.knots[from + spans * piece / pieces]);
    from = to;
  }
  return cuts;
}

std::vector<double> boundary_cuts(const NurbsCurve& curve) {
  // An exact form's higher derivatives really jump at its knots, which spoils the kernel's integrals
  // across them. So each span is an edge, until the spans are many and their jumps small.
  constexpr Index few_edges = 48;
  const Index spans = curve.knots.size() - 1;
  constexpr double sliver = 1e-3;  // of the mean span: such an edge could be too short for the kernel
  const Values widths = curve.knots.tail(spans) - curve.knots.head(spans);
  const bool by_span = curve.exact && widths.minCoeff() > sliver * widths.mean();
  const Index most_spans =
      by_span ? std::min((spans + few_edges - 1) / few_edges, spans_in_a_piece) : spans_in_a_piece;
  std::vector<double> cuts = cuts_along(curve, curve.domain(), true, most_spans);
  if (cuts.size() == 2) cuts.insert(cuts.begin() + 1, (cuts[0] + cuts[1]) / 2);
  return cuts;
}

/// Clamped pieces that share their end poles bit for bit.
std::vector<Spline> pieces_of(const SplineAxis& axis, const Matrix& poles, const std::vector<double>& cuts) {
  const Spline whole = unrolled(axis, poles);
  std::vector<Spline> pieces;
  for (size_t i = 0; i + 1 < cuts.size(); ++i) {
    pieces.push_back(segment(whole, {cuts[i], cuts[i + 1]}));
    if (i > 0) pieces[i].poles.topRows(1) = pieces[i - 1].poles.bottomRows(1);
  }
  if (axis.periodic && cuts.front() == axis.domain().low && cuts.back() == axis.domain().high) {
    pieces.back().poles.bottomRows(1) = pieces.front().poles.topRows(1);
  }
  return pieces;
}

std::vector<NurbsCurve> edges_of(const NurbsCurve& curve, const std::vector<double>& cuts) {
  const Vector centre = curve.poles.colwise().mean();
  std::vector<NurbsCurve> edges;
  for (const Spline& piece : pieces_of(curve, to_homogeneous(curve.poles, curve.weights, centre), cuts)) {
    auto [poles, weights] = from_homogeneous(piece.poles, centre);
    edges.push_back({axis_of(piece), std::move(poles), std::move(weights), curve.exact, curve.error_bound});
  }
  return edges;
}

/// Twice the area that a stretch sweeps as seen from the origin, by one Gauss rule.
Vector swept_by_rule(const NurbsCurve& curve, Interval range, const Quadrature& rule) {
  constexpr double step = 1e-4;  // of the half width, for the derivative
  const double half = (range.high - range.low) / 2;
  const auto points_at = [&](double shift) {
    return curve.evaluate((range.low + half * (rule.nodes.array() + 1 + shift)).matrix());
  };
  const Points points = points_at(0);
  const Points slopes =
      (8 * (points_at(step) - points_at(-step)) - points_at(2 * step) + points_at(-2 * step)) / (12 * step);
  Vector sum = Vector::Zero();
  for (Index i = 0; i < points.rows(); ++i)
    sum += rule.weights[i] * cross(row_of(points, i), row_of(slopes, i));
  return sum;
}

/// How far off Open CASCADE measures the area swept between these knots, as seen from the origin.
double swept_area_error(const NurbsCurve& curve, const std::vector<double>& knots) {
  static const Quadrature fine = gauss_legendre(most_kernel_points);
  const int spans = static_cast<int>(knots.size()) - 1;
  Vector swept = Vector::Zero();
  for (int i = 0; i < spans; ++i) swept += swept_by_rule(curve, {knots[i], knots[i + 1]}, fine);
  const Quadrature kernel =
      gauss_legendre(std::clamp(2 * (curve.degree + 1) * spans, fewest_kernel_points, most_kernel_points));
  return (swept_by_rule(curve, {knots.front(), knots.back()}, kernel) - swept).norm() / 2;
}

/// Halves an edge until Open CASCADE's Gauss points are enough for it.
class MeasurableCuts {
 public:
  MeasurableCuts(NurbsCurve edge, const Vector& centre, double area) : curve_(std::move(edge)), area_(area) {
    curve_.poles.rowwise() -= centre.transpose();
  }

  /// Adds the cuts after the range's start, with its end.
  void add(std::vector<double>& cuts, Interval range, int depth = 0) const {
    std::vector<double> knots{range.low};
    for (const double knot : curve_.knots) {
      if (knot > range.low && knot < range.high) knots.push_back(knot);
    }
    knots.push_back(range.high);
    constexpr int most_halvings = 6;  // only a singular point takes more, and the area near it is slight
    if (depth == most_halvings || measurable(knots)) {
      cuts.push_back(range.high);
      return;
    }
    constexpr double farthest_knot = 0.4;  // of the range: one nearer an end would leave too short an edge
    double middle = (range.low + range.high) / 2;
    const double knot = curve_.knots[nearest_knot(curve_, middle)];
    if (std::abs(knot - middle) < farthest_knot * (range.high - range.low)) middle = knot;
    add(cuts, {range.low, middle}, depth + 1);
    add(cuts, {middle, range.high}, depth + 1);
  }

  bool measurable(const std::vector<double>& knots) const {
    const Points joints = curve_.evaluate(to_values(knots));
    double length = 0;
    for (Index i = 1; i < joints.rows(); ++i) length += (row_of(joints, i) - row_of(joints, i - 1)).norm();
    constexpr double area_share = 2e-8;  // so that the errors of all edges add up to about 1e-7
    // The spline itself may be off by its bound all along.
    return swept_area_error(curve_, knots) <= std::max(area_share * area_, curve_.error_bound * length / 4);
  }

 private:
  NurbsCurve curve_;  ///< about the whole outline's centre
  double area_;
};

bool spans_a_period(const SplineAxis& axis, Interval range) {
  return axis.periodic &&
         nearest_knot(axis, range.high) - nearest_knot(axis, range.low) == axis.knots.size() - 1;
}

/// Every pole on the first or the last side across `axis`.
std::vector<std::pair<NurbsSurface*, Index>> side_poles(brep::PatchGrid& grid, int axis, bool last) {
  std::vector<std::pair<NurbsSurface*, Index>> found;
  const auto on_side = [&](Index index, Index count_u, Index count_v) {
    return axis == 0 ? index / count_v == (last ? count_u - 1 : 0)
                     : index % count_v == (last ? count_v - 1 : 0);
  };
  for (Index number = 0; number < std::ssize(grid.patches); ++number) {
    if (!on_side(number, grid.count_u, grid.count_v)) continue;
    auto& patch = std::get<NurbsSurface>(grid.patches[number]);
    const Index count_v = patch.v.pole_count();
    for (Index pole = 0; pole < patch.poles.rows(); ++pole) {
      if (on_side(pole, patch.poles.rows() / count_v, count_v)) found.emplace_back(&patch, pole);
    }
  }
  return found;
}

/// A line of degree 1 could take no knot without a formal corner.
Spline line_as_cubic(const Spline& line) {
  Spline cubic{3, Values(8), Matrix(4, line.poles.cols())};
  for (int i = 0; i < 4; ++i) {
    cubic.knots[i] = line.knots[0];
    cubic.knots[4 + i] = line.knots[3];
    cubic.poles.row(i) = ((3 - i) * line.poles.row(0) + i * line.poles.row(1)) / 3;
  }
  return cubic;
}

/// By Boehm's knot insertion.
Spline widest_span_halved(const Spline& spline) {
  const auto& [degree, knots, poles] = spline;
  const Index count = knots.size();
  Index span = 0;
  (knots.tail(count - 1) - knots.head(count - 1)).maxCoeff(&span);
  const double middle = (knots[span] + knots[span + 1]) / 2;
  Spline result{degree, Values(count + 1), Matrix(poles.rows() + 1, poles.cols())};
  result.knots << knots.head(span + 1), middle, knots.tail(count - span - 1);
  for (Index i = 0; i <= poles.rows(); ++i) {
    if (i <= span - degree || i > span) {
      result.poles.row(i) = poles.row(i > span ? i - 1 : i);
      continue;
    }
    const double share = (middle - knots[i]) / (knots[i + degree] - knots[i]);
    result.poles.row(i) = (1 - share) * poles.row(i - 1) + share * poles.row(i);
  }
  return result;
}

}  // namespace

std::vector<brep::Trace> traces_of(Chain chain) {
  std::vector<brep::Trace> traces;
  traces.reserve(chain.size());
  for (NurbsCurve& edge : chain) traces.push_back(brep::whole(std::move(edge)));
  return traces;
}

NurbsCurve densely_knotted(const NurbsCurve& edge) {
  constexpr Index enough_points = 32;
  Spline spline = unrolled(edge, to_homogeneous(edge.poles, edge.weights, Vector::Zero()));
  if (spline.degree == 1) spline = line_as_cubic(spline);
  for (Index spans = edge.knots.size() - 1; 2 * spans * (spline.degree + 1) < enough_points; ++spans) {
    spline = widest_span_halved(spline);
  }
  auto [poles, weights] = from_homogeneous(spline.poles, Vector::Zero());
  // Neighbours share these bit for bit.
  poles.topRows(1) = edge.poles.topRows(1);
  poles.bottomRows(1) = edge.poles.bottomRows(1);
  return {axis_of(spline), std::move(poles), std::move(weights), edge.exact, edge.error_bound};
}

NurbsCurve clamped(const NurbsCurve& curve) {
  return curve.periodic ? edges_of(curve, {curve.domain().low, curve.domain().high})[0] : curve;
}

std::vector<double> corner_cuts(const NurbsCurve& curve) { return cuts_along(curve, curve.domain(), false); }

Chain chain_cut_at(const NurbsCurve& curve, const std::vector<double>& cuts) {
  if (cuts.size() > 2) return edges_of(curve, cuts);
  return {curve.periodic && curve.multiplicities[0] >= curve.degree ? clamped(curve) : curve};
}

Chain boundary_chain(const NurbsCurve& curve) { return edges_of(curve, boundary_cuts(curve)); }

Chain measurable_chain(const NurbsCurve& curve, double area) {
  const Vector centre = curve.poles.colwise().mean();
  std::vector<double> cuts{curve.domain().low};
  for (const NurbsCurve& edge : edges_of(curve, boundary_cuts(curve)))
    MeasurableCuts(edge, centre, area).add(cuts, edge.domain());
  return edges_of(curve, cuts);
}

Chain measurable_edges(const NurbsCurve& piece, const std::vector<Vector>& centres, double area,
                       double tolerance) {
  NurbsCurve loose = piece;
  loose.error_bound = tolerance;  // it need measure no better than a certified spline does
  std::vector<MeasurableCuts> views;
  views.reserve(centres.size());
  for (const Vector& centre : centres) views.emplace_back(loose, centre, area);
  const auto measurable = [&](Index from, Index to) {
    const std::vector<double> knots(piece.knots.begin() + from, piece.knots.begin() + to + 1);
    return std::ranges::all_of(views, [&](const MeasurableCuts& view) { return view.measurable(knots); });
  };
  std::vector<double> cuts{piece.domain().low};
  for (Index from = 0; from + 1 < piece.knots.size();) {
    Index to = std::min(from + spans_in_a_piece, piece.knots.size() - 1);
    while (to > from + 1 && !measurable(from, to)) --to;
    views.front().add(cuts, {piece.knots[from], piece.knots[to]});
    from = to;
  }
  Chain edges = chain_cut_at(piece, cuts);
  edges.front().poles.topRows(1) = piece.poles.topRows(1);
  edges.back().poles.bottomRows(1) = piece.poles.bottomRows(1);
  return edges;
}

double kernel_area_error(const Chain& chain) {
  Vector centre = Vector::Zero();
  for (const NurbsCurve& edge : chain) centre += edge.poles.colwise().mean() / chain.size();
  double error = 0;
  for (NurbsCurve edge : chain) {
    edge.poles.rowwise() -= centre.transpose();
    error += swept_area_error(edge, {edge.knots.begin(), edge.knots.end()});
  }
  return error;
}

Chain reversed(Chain chain) {
  std::reverse(chain.begin(), chain.end());
  for (NurbsCurve& edge : chain) edge = reversed_spline(clamped(edge));
  return chain;
}

brep::PatchGrid patches_of(const NurbsSurface& surface, Interval range_u, Interval range_v) {
  return patches_cut_at(surface, cuts_along(surface.u, range_u, true), cuts_along(surface.v, range_v, true));
}

brep::PatchGrid patches_of_strip(const NurbsSurface& strip, Index most_spans) {
  most_spans = std::min(most_spans, spans_in_a_piece);
  return patches_cut_at(strip, cuts_along(strip.u, strip.u.domain(), true, most_spans),
                        cuts_along(strip.v, strip.v.domain(), true));
}

brep::PatchGrid patches_cut_at(const NurbsSurface& surface, const std::vector<double>& cuts_u,
                               const std::vector<double>& cuts_v) {
  brep::PatchGrid grid{static_cast<int>(cuts_u.size()) - 1, static_cast<int>(cuts_v.size()) - 1,
                       spans_a_period(surface.u, {cuts_u.front(), cuts_u.back()}),
                       spans_a_period(surface.v, {cuts_v.front(), cuts_v.back()})};
  const Vector centre = surface.poles.colwise().mean();
  const Matrix rows = to_homogeneous(surface.poles, surface.weights, centre);
  const int channels = static_cast<int>(rows.cols());
  for (const Spline& strip : pieces_of(surface.u, rows_to_blocks(rows, surface.v.pole_count()), cuts_u)) {
    for (const Spline& patch : pieces_of(surface.v, axes_swapped(strip.poles, channels), cuts_v)) {
      auto [poles, weights] =
          from_homogeneous(patch.poles.reshaped(patch.poles.size() / channels, channels), centre);
      grid.patches.emplace_back(NurbsSurface{axis_of(strip), axis_of(patch), std::move(poles),
                                             std::move(weights), surface.exact, surface.error_bound});
    }
  }
  return grid;
}

double collapse_sides(brep::PatchGrid& grid, int axis) {
  double moved = 0;
  for (const bool last : {false, true}) {
    const auto poles = side_poles(grid, axis, last);
    const Vector first = row_of(poles[0].first->poles, poles[0].second);
    Vector offset = Vector::Zero();
    for (const auto& [patch, pole] : poles) offset += row_of(patch->poles, pole) - first;
    const Vector point = first + offset / poles.size();
    for (const auto& [patch, pole] : poles) {
      moved = std::max(moved, (row_of(patch->poles, pole) - point).norm());
      patch->poles.row(pole) = point;
    }
  }
  return moved;
}

}  // namespace epicycle::detail
