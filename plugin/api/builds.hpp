#pragma once

#include "epicycle/modelling.hpp"

/// Each build from its declared parameters and settings, of which any may be left out.
namespace epicycle::detail {

Extrusion extrusion_from(double height, std::optional<double> twist, std::optional<double> taper,
                         const std::optional<Vector>& origin, const std::optional<Vector>& direction);
/// An extrusion's axis is always a normal, so a direction can only confirm it.
void require_along_normal(const Vector& direction, const std::vector<Object>& objects);

Revolution revolution_from(double angle, const std::optional<Vector>& origin,
                           const std::optional<Vector>& direction);
Tube tube_from(double radius, const std::optional<Values>& sizes);
Bar bar_from(double width, double height, std::optional<double> twist, const std::optional<Values>& sizes,
             const std::optional<std::string>& frame);
Sweep sweep_from(const Geometry& profile, std::optional<double> twist, const std::optional<Values>& sizes,
                 const std::optional<std::string>& frame);
Loft loft_from(bool ring, bool ruled);

/// The cyclic surface through the sections' offsets. Both steps together meet the tolerance.
Fitted<Object> ring_of_offsets(const std::vector<Object>& sections, double offset,
                               std::optional<double> tolerance);

/// Without `periods`, the thickness keeps its own.
Wall wall_from(const Thickness& thickness, std::optional<int> periods);
Fitted<CyclicSurface> displaced_surface(const Geometry& geometry, const Thickness& distance,
                                        std::optional<int> periods, std::optional<double> tolerance);

}  // namespace epicycle::detail
