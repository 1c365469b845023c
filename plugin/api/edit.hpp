#pragma once

#include <vector>

#include "epicycle/fit.hpp"
#include "epicycle/model.hpp"

/// The editing tools on a geometry of any form, so that every front end gives the same results and
/// the same refusals. Each throws Error, with the remedy, for a form that the tool does not suit.
namespace epicycle::detail {

Geometry with_basis(const Geometry& geometry, Basis basis);
/// `by` holds one step, or for a surface perhaps two: along u and along v. For a p-spline, curve or
/// surface, they are factors.
Geometry elevated(const Geometry& geometry, const std::vector<int>& by, bool best_start);
/// A surface is reversed along u.
Geometry reversed_form(const Geometry& geometry);
/// One phase for a closed trigonometric curve, and two for a surface.
Geometry shifted_form(const Geometry& geometry, const Values& phases);
/// `held` is "u" or "v"; for a p-spline surface, "s" and "t" mean the same.
Geometry isocurve(const Geometry& geometry, const std::string& held, double value);

/// For a trigonometric or a rational curve. A point has three coordinates, or two on a curve given in 2D.
Geometry moved(const Geometry& geometry, int k, const Values& point);
Geometry through(const Geometry& geometry, double t, const Values& target);
Geometry with_weight(const Geometry& geometry, int k, double weight);
Interval weight_range(const Geometry& geometry, int k);
Geometry with_nodes(const Geometry& geometry, const Values& nodes);

/// For either barycentric form. `at` holds one parameter or two.
Geometry slid(const Geometry& geometry, int k, double t);
Geometry inserted(const Geometry& geometry, const Values& at);

/// For an open rational curve.
Geometry standard_form(const Geometry& geometry);
Geometry reparametrised(const Geometry& geometry, double lambda);

/// For any closed curve but a contour, and for a trigonometric one.
Fitted<TrigCurve> at_constant_speed(const Geometry& geometry);
Fitted<TrigCurve> at_lowest_degree(const Geometry& geometry, double tolerance);

/// For a contour.
Fitted<TrigCurve> as_smooth_curve(const Geometry& geometry, double tolerance);

/// For a p-spline.
Geometry with_knot(const Geometry& geometry, double t);
Geometry without_knot(const Geometry& geometry, double t);
Geometry with_radius(const Geometry& geometry, int k, double radius);
std::vector<Geometry> split(const Geometry& geometry, double t);

/// For a p-spline surface. `along` is "s" or "t"; "u" and "v" mean the same.
Geometry with_surface_knot(const Geometry& geometry, const std::string& along, double value);
Geometry with_surface_radius(const Geometry& geometry, int i, int j, double radius);

}  // namespace epicycle::detail
