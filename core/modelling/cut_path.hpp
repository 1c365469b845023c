#pragma once

#include "epicycle/geometry.hpp"
#include "epicycle/measures.hpp"
#include "forms/contour/segment.hpp"

/// From objects to what a drawing to cut from holds.
namespace epicycle::detail {

struct CutCircle {
  Vector centre = Vector::Zero();
  double radius = 0;
};

/// One curve as seen from above: lines and arcs, a circle, or a clamped NURBS.
struct CutPath {
  std::variant<std::vector<Segment>, CutCircle, NurbsCurve> shape{};
  bool closed = false;
  ObjectReport report{};
};

struct CutSheet {
  std::vector<CutPath> paths{};
  /// Round all paths.
  Box box{};
  /// The z of their plane.
  double height = 0;
  std::vector<std::string> warnings{};
};

struct CutOptions {
  /// Its tolerance covers the offset too. Without `splines`, nothing else of it counts.
  NurbsOptions nurbs{};
  double offset = 0;
  bool splines = false;
};

/// One path for each of the objects, which must not be none. Throws Error, with the object, unless they are
/// curves in one plane parallel to xy.
CutSheet cut_sheet(const std::vector<Object>& objects, const CutOptions& options);

}  // namespace epicycle::detail
