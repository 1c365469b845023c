#pragma once

#include <string>
#include <vector>

#include "epicycle/fit.hpp"
#include "epicycle/geometry.hpp"

/// Outlines that are smooth only in parts. docs/contours.md has the rules.
namespace epicycle {

/// Where an outline may have corners.
struct Corners {
  enum class Rule {
    where_needed,  ///< the smooth curve if that is right between the points too; else as `found`, with a
                   ///< warning
    found,         ///< wherever the points show a corner, a straight run or an arc
    none,          ///< always the smooth curve
    given          ///< at `points`, and nowhere else
  };

  Rule rule = Rule::where_needed;
  std::vector<int> points{};  ///< counted from 0
};

struct FittedOutline {
  Geometry form;  ///< a TrigCurve or a Contour
  /// The largest distance from a point, in mm.
  double deviation = 0;
  std::vector<std::string> warnings{};
};

/// As `fit`, for points that may have corners, flats and arcs. A contour needs points in one plane, and
/// a tolerance: with a degree, or through every point, the curve stays smooth.
FittedOutline fit_outline(const Points& points, const FitOptions& options, const Corners& corners = {});

/// The contour at `distance` outside this one, or inside if negative: round at convex corners, and trimmed at
/// concave ones. Lines and arcs stay exact; for splines the default tolerance is 1e-8 of the size. Throws
/// Error, with a distance that works, if the offset would vanish or fall apart.
Fitted<Contour> offset_contour(const Contour& contour, double distance, std::optional<double> tolerance = {});

}  // namespace epicycle
