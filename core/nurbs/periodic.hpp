#pragma once

#include "forms/spline.hpp"
#include "forms/trig/sheet.hpp"

/// The two routes from a series to a periodic NURBS. A curve comes back as a surface without a v axis.
/// Along the sheet's polar axis, if it has one, both poles of the surface fall on knots.
namespace epicycle::detail {

/// Uniform simple knots and the series' own parameter, with as few spans as the bound allows.
NurbsSurface certified_nurbs(const Series& series, const Sheet& sheet, int degree, double tolerance);

/// Curves without denominators, on the same knots. Their bounds and `reserved` add up to at most
/// the tolerance.
std::vector<NurbsCurve> certified_together(const std::vector<Series>& curves, int degree, double tolerance,
                                           double reserved);

/// The same, where each curve has the whole tolerance, as the rows of a surface do.
std::vector<NurbsCurve> certified_each(const std::vector<Series>& curves, int degree, double tolerance,
                                       double reserved);

/// The smoothest rational form that fits Open CASCADE's largest degree.
NurbsSurface exact_nurbs(const Series& series, const Sheet& sheet);

/// Of the size; at 1 mm it is Open CASCADE's Precision::Confusion.
inline constexpr double usual_tolerance_share = 1e-7;

/// The tolerance that the options ask for. The box is needed only for the default.
double tolerance_of(const NurbsOptions& options, const std::function<Box()>& box);

/// Either route, as the options ask.
NurbsSurface periodic_nurbs(const Series& series, const Sheet& sheet, const NurbsOptions& options,
                            double tolerance);

}  // namespace epicycle::detail
