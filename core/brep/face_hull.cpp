#include "brep/face_hull.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "numeric/convex.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

/// Columns x·w, y·w and w, in the view's axes.
Matrix seen_in(const Plane& view, const Matrix& rows) {
  Matrix seen(rows.rows(), 3);
  const Vector y_axis = view.y_axis();
  for (Index i = 0; i < rows.rows(); ++i) {
    const Vector offset = row_of(rows, i) - rows(i, 3) * view.origin;
    seen.row(i) << offset.dot(view.x_axis), offset.dot(y_axis), rows(i, 3);
  }
  return seen;
}

Box box_of_seen(const Matrix& seen) {
  Box box;
  for (int c = 0; c < 2; ++c) {
    box.low[c] = seen.col(c).cwiseQuotient(seen.col(2)).minCoeff();
    box.high[c] = seen.col(c).cwiseQuotient(seen.col(2)).maxCoeff();
  }
  return box;
}

std::optional<double> angle_round_origin(const Spline& seen, double margin) {
  const Box box = box_of_seen(seen.poles);
  if (boxes_apart(box, {}, margin)) {
    const Vector from = row_of(seen.poles, 0);
    const Vector to = row_of(seen.poles, seen.poles.rows() - 1);
    return std::atan2(cross(from, to).z(), from.x() * to.x() + from.y() * to.y());
  }
  const Interval range{seen.knots[0], seen.knots[seen.knots.size() - 1]};
  if (box.diagonal() <= margin / 4 || range.high - range.low <= domain_slack(range)) return std::nullopt;
  const double cut = middle_cut(seen.knots);
  const auto first = angle_round_origin(segment(seen, {range.low, cut}), margin);
  if (!first) return std::nullopt;
  const auto second = angle_round_origin(segment(seen, {cut, range.high}), margin);
  if (!second) return std::nullopt;
  return *first + *second;
}

std::vector<std::pair<Spline, double>> border_of_plane_face(const Brep& brep, const Face& face) {
  std::vector<std::pair<Spline, double>> border;
  if (!std::holds_alternative<Plane>(face.surface)) return border;
  for (const Loop& loop : face.loops) {
    for (const Use& use : loop)
      border.emplace_back(homogeneous_spline(brep.edges[use.index].trace), use.reversed ? -1 : 1);
  }
  return border;
}

Patch rectangle_round(const Plane& plane, const std::vector<std::pair<Spline, double>>& border) {
  Box all{Vector::Constant(infinity), Vector::Constant(-infinity)};
  for (const auto& [curve, sense] : border) {
    const Box box = box_of_seen(seen_in(plane, curve.poles));
    all = {all.low.cwiseMin(box.low), all.high.cwiseMax(box.high)};
  }
  const Vector corner = plane.origin + all.low.x() * plane.x_axis + all.low.y() * plane.y_axis();
  const Vector size = all.high - all.low;
  return Extruded{{Line{corner, plane.x_axis}, {0, size.x()}}, plane.y_axis(), size.y()};
}

/// The least move of the four parameters that closes the gap between the tangent planes. Each has a freedom
/// from 0 to 1, by which a length along it is cheaper.
Eigen::Vector4d closing_move(const std::array<Jet, 2>& jets, const Eigen::Vector4d& freedom) {
  constexpr double damping = 1e-10;  // keeps the move finite where the patches are tangent
  Eigen::Matrix3d gram = damping * Eigen::Matrix3d::Identity();
  std::array<Vector, 4> rates;
  for (int k = 0; k < 4; ++k) {
    const Vector& along = jets[k / 2].along[k % 2];
    rates[k] = freedom[k] / std::max(along.squaredNorm(), near_underflow) * along;
    gram += rates[k] * along.transpose();
  }
  const Vector pull = gram.inverse() * (jets[1].point - jets[0].point);
  return {rates[0].dot(pull), rates[1].dot(pull), -rates[2].dot(pull), -rates[3].dot(pull)};
}

/// The same, but it holds each parameter that would leave its patch.
Eigen::Vector4d move_within_patches(const std::array<Jet, 2>& jets, const Eigen::Vector4d& at,
                                    Eigen::Vector4d freedom) {
  for (;;) {
    Eigen::Vector4d move = closing_move(jets, freedom);
    const Eigen::Vector4d before = freedom;
    for (int k = 0; k < 4; ++k) {
      if ((at[k] == 0 && move[k] < 0) || (at[k] == 1 && move[k] > 0)) freedom[k] = 0;
    }
    if (freedom == before) return move;
  }
}

/// Lets the long sides of two pieces bridge the way between their centres, which would take the short ones
/// far out of them.
Eigen::Vector4d freedom_by_length(const std::array<Jet, 2>& jets, const Eigen::Vector4d& widths) {
  Eigen::Vector4d squares;
  for (int k = 0; k < 4; ++k) squares[k] = (widths[k] * jets[k / 2].along[k % 2]).squaredNorm();
  return squares / std::max(squares.maxCoeff(), near_underflow);
}

}  // namespace

FaceHull::FaceHull(const Brep& brep, Use use)
    : face(&brep.faces[use.index]),
      plane(std::get_if<Plane>(&face->surface)),
      sense(use.reversed ? -1 : 1),
      border(border_of_plane_face(brep, *face)),
      whole(plane != nullptr ? Piece(rectangle_round(*plane, border))
                             : Piece(std::get<Patch>(face->surface))) {}

std::optional<bool> FaceHull::holds(const Vector& point, double margin) const {
  double angle = 0;
  for (const auto& [curve, way] : border) {
    const auto turn = angle_round(curve, {point, plane->x_axis, plane->normal}, margin);
    if (!turn) return std::nullopt;
    angle += way * *turn;
  }
  return std::abs(angle) > pi;
}

std::optional<double> angle_round(const Spline& curve, const Plane& view, double margin) {
  return angle_round_origin({curve.degree, curve.knots, seen_in(view, curve.poles)}, margin);
}

Vector farthest_row(const Points& points, const Vector& direction) {
  Index best = 0;
  double reach = -infinity;
  for (Index i = 0; i < points.rows(); ++i) {
    const double own =
        points(i, 0) * direction[0] + points(i, 1) * direction[1] + points(i, 2) * direction[2];
    if (own > reach) {
      reach = own;
      best = i;
    }
  }
  return row_of(points, best);
}

bool boxes_apart(const Box& a, const Box& b, double gap) {
  return (a.low - b.high).maxCoeff() > gap || (b.low - a.high).maxCoeff() > gap;
}

bool hulls_apart(const Piece& a, const Piece& b, double gap) {
  const auto difference = [&](const Vector& way) -> Vector {
    return farthest_row(a.poles(), way) - farthest_row(b.poles(), -way);
  };
  return clear_of_origin(difference, a.box().low + a.box().high - b.box().low - b.box().high, gap);
}

bool any_flat_pair(const Piece& a, const Piece& b, Flatness flatness, const PairOfPieces& settled,
                   const PairOfPieces& visit) {
  if (settled(a, b)) return false;
  const bool flat_a = a.flat(flatness);
  const bool flat_b = b.flat(flatness);
  if (flat_a && flat_b) return visit(a, b);
  const bool cut_a = flat_b || (!flat_a && a.thickness() >= b.thickness());
  return std::ranges::any_of((cut_a ? a : b).halves(), [&](const Piece& half) {
    return any_flat_pair(cut_a ? half : a, cut_a ? b : half, flatness, settled, visit);
  });
}

std::optional<Meeting> meeting_near(const std::array<const Piece*, 2>& patches,
                                    const std::array<const Piece*, 2>& pieces, double gap) {
  constexpr int bridging_steps = 3;     // more would lose digits, where lengths differ much
  constexpr int most_steps = 24;        // where patches are nearly tangent, a step only quarters the gap
  constexpr double farthest_stray = 1;  // in widths from the centre: other pieces answer for what lies beyond
  Eigen::Vector4d centre;
  Eigen::Vector4d widths;
  for (int k = 0; k < 4; ++k) {
    const auto [low, high] = pieces[k / 2]->range(k % 2);
    centre[k] = (low + high) / 2;
    widths[k] = high - low;
  }
  Eigen::Vector4d at = centre;
  for (int step = 0; step < most_steps; ++step) {
    const std::array<Place, 2> places{Place(at[0], at[1]), Place(at[2], at[3])};
    const std::array jets{patches[0]->jet(places[0]), patches[1]->jet(places[1])};
    if ((jets[0].point - jets[1].point).norm() <= gap) return Meeting{places, jets};
    const Eigen::Vector4d move = move_within_patches(
        jets, at, step < bridging_steps ? freedom_by_length(jets, widths) : Eigen::Vector4d(1, 1, 1, 1));
    at += move / std::max(1.0, 2 * move.cwiseQuotient(widths).cwiseAbs().maxCoeff());
    at = at.cwiseMax(0.0).cwiseMin(1.0);
    if ((at - centre).cwiseQuotient(widths).cwiseAbs().maxCoeff() > farthest_stray) break;
  }
  return std::nullopt;
}

}  // namespace epicycle::detail::brep
