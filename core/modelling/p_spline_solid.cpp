#include "modelling/p_spline_solid.hpp"

// PLACEHOLDER
#define NOT_YET { throw Error("p-spline surfaces are not built yet"); }
namespace epicycle {
using S = PSplineSurface;
detail::Part detail::p_spline_surface_part(const Object&, const NurbsOptions&) NOT_YET
std::string_view polar_basis_name(PolarBasis) NOT_YET
PolarBasis parse_polar_basis(std::string_view) NOT_YET
S S::from_net(const PolarNet&) NOT_YET
const PolarNet& S::net() const NOT_YET
Interval S::domain_u() const NOT_YET
Interval S::domain_v() const NOT_YET
double S::area() const NOT_YET
double S::volume() const NOT_YET
double S::extent() const NOT_YET
Box S::bounding_box() const NOT_YET
std::optional<std::string> S::solid_defect() const NOT_YET
Values S::angles() const NOT_YET
Values S::levels() const NOT_YET
Points S::points() const NOT_YET
Points S::ray_origins() const NOT_YET
Points S::ray_directions() const NOT_YET
PSpline S::isocurve_at_u(double) const NOT_YET
PSpline S::isocurve_at_v(double) const NOT_YET
S S::with_knot_s(double) const NOT_YET
S S::with_knot_t(double) const NOT_YET
S S::elevated(int, int) const NOT_YET
S S::with_radius(int, int, double) const NOT_YET
S S::transformed(const Eigen::Matrix3d&, const Vector&) const NOT_YET
Points S::values_at(const Values&, const Values&, int, int) const NOT_YET
Points S::values_on_grid(const Values&, const Values&, int, int) const NOT_YET
Fitted<S> fit_p_spline_surface(const RadiusGrid&, int, int, std::optional<double>) NOT_YET
}
