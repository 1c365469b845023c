#include "api/fit_drawing.hpp"
#include "api/host_shapes.hpp"
#include "api/support.hpp"
#include "binder.hpp"

namespace epicycle::python {
namespace {

using Tolerance = std::optional<double>;
using Objects = std::vector<Object>;

template <class Spline>
py::object spline_figures(const Spline& spline) {
  return tuple_of(spline.rational(), spline.exact, spline.error_bound);
}

void bind_nurbs(Binder& bind) {
  bind.work("curve_to_nurbs",
            [](const Curve& curve, const NurbsOptions& options) { return to_nurbs(curve, options); });
  bind.quick("curve_spline", [](const SplineAxis& axis, const Points& poles, const Values& weights,
                                bool exact, double bound) {
    return NurbsCurve{axis, poles, weights, exact, bound};
  });
  bind.quick("curve_figures", &spline_figures<NurbsCurve>);
  bind.quick("curve_axis", [](const NurbsCurve& curve) -> const SplineAxis& { return curve; });
  bind.quick("curve_poles", [](const NurbsCurve& curve) -> const Points& { return curve.poles; });
  bind.quick("curve_weights", [](const NurbsCurve& curve) -> const Values& { return curve.weights; });
  bind.work("curve_spline_points", &NurbsCurve::evaluate);

  bind.work("surface_to_nurbs",
            [](const Surface& surface, const NurbsOptions& options) { return to_nurbs(surface, options); });
  bind.quick("surface_spline",
             [](const SplineAxis& u, const SplineAxis& v, const Points& poles, const Values& weights,
                bool exact, double bound) { return NurbsSurface{u, v, poles, weights, exact, bound}; });
  bind.quick("surface_figures", &spline_figures<NurbsSurface>);
  bind.quick("axis_u", [](const NurbsSurface& surface) -> const SplineAxis& { return surface.u; });
  bind.quick("axis_v", [](const NurbsSurface& surface) -> const SplineAxis& { return surface.v; });
  bind.quick("pole_counts", [](const NurbsSurface& surface) {
    return tuple_of(surface.u.pole_count(), surface.v.pole_count());
  });
  bind.quick("surface_poles", [](const NurbsSurface& surface) -> const Points& { return surface.poles; });
  bind.quick("surface_weights", [](const NurbsSurface& surface) -> const Values& { return surface.weights; });
  bind.work("surface_spline_points", &NurbsSurface::evaluate);

  bind.work("angle_at_exact_parameter", &angle_at_exact_parameter);
  bind.work("exact_parameter_at_angle", &exact_parameter_at_angle);
}

/// Takes the GIL for each call, so that other threads run while the fit does its own sums.
template <class... Parameters>
std::function<Vector(Parameters...)> point_function(py::handle function) {
  return [function](Parameters... parameters) {
    const py::gil_scoped_acquire held;
    return load(As<Vector>{}, function(parameters...));
  };
}

py::object fitted_table(const std::filesystem::path& path, const TableOptions& table,
                        const std::string& object, const std::optional<PolarOptions>& polar,
                        std::optional<int> p_spline, bool interpolate, std::optional<int> degree,
                        Tolerance tolerance, const Corners& corners, const std::optional<Follower>& follower,
                        std::optional<PolarBasis> surface, std::optional<int> p_spline_t) {
  detail::TableFit options{table,   object,  polar, p_spline, interpolate, {degree, tolerance},
                           corners, follower};
  options.surface = surface;
  options.p_spline_t = p_spline_t;
  const detail::FittedObjects fitted = without_gil([&] {
    return detail::is_drawing(path) ? detail::fit_drawing(path, options) : detail::fit_table(path, options);
  });
  return tuple_of(fitted.model.objects, fitted.deviations, fitted.cams, fitted.model.warnings);
}

py::object fitted_points(const Points& points, std::optional<int> degree, Tolerance tolerance,
                         const Corners& corners) {
  const FittedOutline fitted = without_gil([&] { return fit_outline(points, {degree, tolerance}, corners); });
  return tuple_of(fitted.form, fitted.deviation, fitted.warnings);
}

py::object fitted_formula(std::string_view formula, Tolerance tolerance) {
  const FittedOutline fitted = without_gil([&] { return detail::fit_noted_formula(formula, tolerance); });
  return tuple_of(fitted.form, fitted.deviation, fitted.warnings);
}

py::object fitted_lifts(const Values& angles, const Values& radii, double period, const Follower& follower,
                        std::optional<int> degree, Tolerance tolerance) {
  const FittedCam cam = without_gil([&] {
    return fit_cam({angles, radii, period}, follower, {degree, tolerance});
  });
  return tuple_of(Geometry(cam.form), cam.deviation, cam.report);
}

void bind_fits(Binder& bind) {
  bind.work("fit", [](const Points& points, std::optional<int> degree, Tolerance tolerance) {
    return fit(points, {degree, tolerance});
  });
  bind.quick("fit_outline", &fitted_points);
  bind.work("fit_polar", [](const Values& angles, const Values& radii, double period,
                            std::optional<int> degree, Tolerance tolerance) {
    return fit_polar({angles, radii, period}, {degree, tolerance});
  });
  bind.quick("fit_cam", &fitted_lifts);
  bind.work("fit_p_spline",
            [](const Values& angles, const Values& radii, double period, int degree, Tolerance tolerance) {
              return fit_p_spline({angles, radii, period}, degree, tolerance);
            });
  bind.work("fit_p_spline_surface", [](PolarBasis basis, const Values& angles, const Values& levels,
                                       const Points& radii, bool closed, int degree_s, int degree_t,
                                       Tolerance tolerance) {
    return fit_p_spline_surface({basis, angles, levels, radii, closed}, degree_s, degree_t, tolerance);
  });
  bind.work("fit_curve", [](py::handle function, Tolerance tolerance) {
    return fit_curve(point_function<double>(function), tolerance);
  });
  bind.work("fit_surface", [](py::handle function, Tolerance tolerance) {
    return fit_surface(point_function<double, double>(function), tolerance);
  });
  bind.quick("fit_formula", &fitted_formula);
  bind.quick("fit_table", &fitted_table);
  bind.work("by_arc_length", &by_arc_length);
  bind.work("smoothed", &smoothed);
  bind.work("reduced", &reduced);
  bind.work("offset", &offset);
  bind.work("offset_contour", &offset_contour);
  bind.work("offset_surface", &offset_surface);
  bind.work("ring_loft", [](const Objects& sections, Tolerance tolerance) {
    const Fitted<Object> ring = detail::ring_through(sections, tolerance);
    return Fitted<Geometry>{ring.form.geometry, ring.deviation};
  });
}

py::object text_and_warnings(const detail::HostShape& shape) {
  return tuple_of(shape.brep_text, shape.warnings);
}

void bind_builds(Binder& bind) {
  bind.quick("built_shape", [](const Objects& objects, const Build& build, double offset,
                               const NurbsOptions& options, const std::optional<Interval>& sector,
                               const Symmetry& symmetry) {
    return text_and_warnings(
        without_gil([&] { return detail::built_shape(objects, build, offset, options, sector, symmetry); }));
  });
  bind.work("natural_joints", &detail::natural_joints);
  bind.quick("jointed_shape", [](const Object& object, const NurbsOptions& options,
                                 const std::vector<double>& joints, bool face) {
    return text_and_warnings(
        without_gil([&] { return detail::jointed_shape(object, options, joints, face); }));
  });
}

}  // namespace

void bind_operations(Binder& bind) {
  bind_nurbs(bind);
  bind_fits(bind);
  bind_builds(bind);
}

}  // namespace epicycle::python
