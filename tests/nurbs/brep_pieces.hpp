#pragma once

#include "modelling/part.hpp"

namespace epicycle::test {

/// Throws for a part with any other kind of edge.
inline std::vector<NurbsCurve> splines_along(const detail::Part& part) {
  std::vector<NurbsCurve> splines;
  splines.reserve(part.brep.edges.size());
  for (const auto& edge : part.brep.edges) splines.push_back(std::get<NurbsCurve>(edge.trace.curve));
  return splines;
}

/// Throws for a part with any other kind of face.
inline std::vector<NurbsSurface> patches_in(const detail::Part& part) {
  std::vector<NurbsSurface> patches;
  patches.reserve(part.brep.faces.size());
  for (const auto& face : part.brep.faces)
    patches.push_back(std::get<NurbsSurface>(std::get<detail::brep::Patch>(face.surface)));
  return patches;
}

/// Whether ∂u × ∂v of a solid's first face points inward.
inline bool faces_inward(const detail::Part& part) { return part.brep.solids.at(0).at(0).at(0).reversed; }

/// Of a grid's patches, how many lie side by side along v.
inline int patches_along_v(const std::vector<NurbsSurface>& patches) {
  return static_cast<int>(std::ranges::count(patches, patches.at(0).u.knots[0],
                                             [](const NurbsSurface& patch) { return patch.u.knots[0]; }));
}

}  // namespace epicycle::test
