#pragma once

#include <functional>

#include "brep/brep.hpp"
#include "brep/piece.hpp"

/// Where faces meet: their pieces are halved until convex hulls part them, and Newton's method judges the
/// flat ones that are left.
namespace epicycle::detail::brep {

struct FaceHull {
  FaceHull(const Brep& brep, Use use);

  /// Whether a point of a plane face's plane is inside its loops. Empty within about `margin` of them.
  std::optional<bool> holds(const Vector& point, double margin) const;

  const Face* face;
  /// Null for a face on a patch.
  const Plane* plane;
  /// 1 if the surface's normal points out of the material, else -1.
  double sense;
  /// A plane face's edges, homogeneous, each with the sense in which its loop takes it.
  std::vector<std::pair<Spline, double>> border;
  /// For a plane face, a rectangle round it.
  Piece whole;
};

/// The angle through which a homogeneous curve turns about the view's normal. Empty if it passes within
/// about `margin` of that line.
std::optional<double> angle_round(const Spline& curve, const Plane& view, double margin);

/// The row that reaches farthest along a direction.
Vector farthest_row(const Points& points, const Vector& direction);
bool boxes_apart(const Box& a, const Box& b, double gap);
bool hulls_apart(const Piece& a, const Piece& b, double gap);

using PairOfPieces = std::function<bool(const Piece&, const Piece&)>;

/// Halves two different pieces until they are `settled` or flat. Calls `visit`
/// for each flat pair until it returns true, and returns whether it did.
bool any_flat_pair(const Piece& a, const Piece& b, Flatness flatness, const PairOfPieces& settled,
                   const PairOfPieces& visit);

struct Meeting {
  std::array<Place, 2> places;
  std::array<Jet, 2> jets;
};

/// Points of two patches within `gap` of one another, on or beside these flat pieces of them.
std::optional<Meeting> meeting_near(const std::array<const Piece*, 2>& patches,
                                    const std::array<const Piece*, 2>& pieces, double gap);

}  // namespace epicycle::detail::brep
