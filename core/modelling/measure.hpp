#pragma once

#include "epicycle/geometry.hpp"
#include "epicycle/measures.hpp"
#include "epicycle/nurbs.hpp"

/// What a report says of one object.
namespace epicycle::detail {

/// Everything but `shape`, `nurbs` and `deviation`. A closed plane curve has the area it encloses.
/// A surface that bounds no solid has no volume, and adds a warning that says why.
ObjectReport report_on(const Object& object, std::vector<std::string>& warnings);

/// Empty for a p-spline and a contour, which have only one.
std::optional<Basis> basis_of(const Geometry& geometry);

NurbsReport figures_of_nurbs(const NurbsCurve& nurbs);
NurbsReport figures_of_nurbs(const NurbsSurface& nurbs);

/// Adds a warning if `nurbs` only approximates a form that is exact by default.
void warn_if_approximated(const Object& object, const NurbsReport& nurbs, std::vector<std::string>& warnings);

/// How a message names an object: by its name, or else by its index.
std::string object_place(const Object& object, std::size_t index);

}  // namespace epicycle::detail
