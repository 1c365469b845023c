#pragma once

#include "epicycle/contour.hpp"

namespace epicycle::detail {

/// A clamped stretch of a path in space, and the poles of its outward normal on the same knots and weights.
struct SpinePiece {
  NurbsCurve path;
  Points normals;
};

struct Spine {
  std::vector<SpinePiece> pieces{};
  /// Of a point up to `reach` from the path; sampled.
  double deviation = 0;
};

/// For a contour without corners. Neighbours share their end poles bit for bit. Lines and arcs are exact.
Spine spine_of(const Contour& contour, double reach, double tolerance);

}  // namespace epicycle::detail
