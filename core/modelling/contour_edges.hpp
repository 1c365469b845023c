#pragma once

#include "brep/geometry.hpp"
#include "epicycle/contour.hpp"
#include "epicycle/measures.hpp"

namespace epicycle::detail {

struct ContourEdges {
  /// Two or more, in the contour's order.
  std::vector<brep::Trace> traces;
  /// Lines and arcs have no poles.
  NurbsReport figures;
};

/// Lines and arcs as they are, unless `nurbs_only` is set. A spline is cut until the kernel can measure the
/// area. Throws Error if rounding exceeds the options' tolerance, which must be set.
ContourEdges edges_of_contour(const Contour& contour, const NurbsOptions& options);

}  // namespace epicycle::detail
