#pragma once

#include <functional>

#include "epicycle/modelling.hpp"
#include "modelling/part.hpp"
#include "modelling/region.hpp"
#include "modelling/split.hpp"

/// One part for each outline with its holes. Each function throws Error unless the curves are closed,
/// share a plane, and meet neither themselves nor each other.
namespace epicycle::detail {

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Face& face,
                               const NurbsOptions& options);
std::vector<Part> planar_parts(const std::vector<Object>& objects, const Extrusion& extrusion,
                               const NurbsOptions& options);
/// Also throws Error, with the shift that would clear it, if an outline meets the axis.
std::vector<Part> planar_parts(const std::vector<Object>& objects, const Revolution& revolution,
                               const NurbsOptions& options);

/// Cuts into edges the spline of an outline that encloses this area.
using OutlineCutter = std::function<Chain(const NurbsCurve& outline, double area)>;

/// A region, and the part that will be made from it, which so far only has its report.
struct PlanePart {
  Region region;
  Part part;
};

/// The region within one curve.
PlanePart region_within(const Object& object, const NurbsOptions& options,
                        const OutlineCutter& cut = measurable_chain);

}  // namespace epicycle::detail
