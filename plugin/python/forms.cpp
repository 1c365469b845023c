#include "api/edit.hpp"
#include "api/support.hpp"
#include "binder.hpp"
#include "epicycle/shapes.hpp"
#include "epicycle/transform.hpp"

namespace epicycle::python {
namespace {

/// Applies `tool` to either curve that has points and weights.
template <class Tool>
decltype(auto) on_point_curve(const Geometry& geometry, const Tool& tool) {
  if (const auto* open = std::get_if<RationalCurve>(&geometry)) return tool(*open);
  return tool(std::get<TrigCurve>(geometry));
}

template <class Row>
Points rows_from(Eigen::Index count, const Row& row) {
  Points points(count, 3);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Vector vector = row(i);
    for (int axis = 0; axis < 3; ++axis) points.data()[axis * count + i] = vector.data()[axis];
  }
  return points;
}

void bind_any_form(Binder& bind) {
  bind.quick("type_name", &type_name);
  bind.quick("basis", &detail::basis_of);
  bind.work("bounding_box", [](const Geometry& geometry) {
    return std::visit([](const auto& form) { return form.bounding_box(); }, geometry);
  });
  bind.work("area", [](const Geometry& geometry) {
    return std::visit([](const auto& form) { return form.area(); }, geometry);
  });
  bind.quick("rational", [](const Geometry& geometry) {
    const auto* curve = std::get_if<TrigCurve>(&geometry);
    return curve != nullptr ? curve->rational() : std::get<CyclicSurface>(geometry).rational();
  });
  bind.quick("points", [](const Geometry& geometry) -> const Points& {
    if (const auto* surface = std::get_if<CyclicSurface>(&geometry)) return surface->net().points;
    return on_point_curve(geometry, [](const auto& curve) -> const Points& { return curve.points(); });
  });
  bind.quick("weights", [](const Geometry& geometry) -> const Values& {
    if (const auto* surface = std::get_if<CyclicSurface>(&geometry)) return surface->net().weights;
    return on_point_curve(geometry, [](const auto& curve) -> const Values& { return curve.weights(); });
  });
  bind.work("with_basis", &detail::with_basis);
  // Reading a Python list would add a tenth to a small elevation.
  bind.work("elevated", [](const Geometry& geometry, int r, std::optional<int> s, bool best_start) {
    return detail::elevated(geometry, s ? std::vector{r, *s} : std::vector{r}, best_start);
  });
  bind.work("reversed", &detail::reversed_form);
  bind.work("shifted", &detail::shifted_form);
  bind.work("transformed", &transformed);
  bind.work("scaled", &scaled);
  bind.work("rotated", &rotated);
  bind.work("translated", &translated);
}

void bind_any_curve(Binder& bind) {
  bind.quick("degree", &Curve::degree);
  bind.quick("dimension", &Curve::dimension);
  bind.quick("periodic", &Curve::periodic);
  bind.quick("domain", &Curve::domain);
  bind.work("closed", &Curve::closed);
  bind.work("length", &Curve::length);
  bind.work("plane", &Curve::plane);
  bind.quick("curve_point", [](const Curve& curve, double t, int order) { return curve.evaluate(t, order); });
  bind.quick("curve_points", [](const Curve& curve, py::handle t, int order) {
    return with_view_of(t, [&](const detail::ValuesView& view) {
      return without_gil([&] { return detail::evaluate_view(curve, view, order); });
    });
  });
  bind.work("sample_curve", &Curve::sample);
  bind.work("tangent", [](const Curve& curve, const Values& t) { return curve.tangent(t); });
  bind.work("normal", [](const Curve& curve, const Values& t) { return curve.normal(t); });
  bind.work("binormal", [](const Curve& curve, const Values& t) { return curve.binormal(t); });
  bind.work("curvature", [](const Curve& curve, const Values& t) { return curve.curvature(t); });
  bind.work("torsion", [](const Curve& curve, const Values& t) { return curve.torsion(t); });
  bind.work("curvature_vector",
            [](const Curve& curve, const Values& t) { return curve.curvature_vector(t); });
}

void bind_point_curves(Binder& bind) {
  bind.quick("nodes", [](const Geometry& geometry) -> const Values& {
    return on_point_curve(geometry, [](const auto& curve) -> const Values& { return curve.nodes(); });
  });
  bind.work("with_nodes", &detail::with_nodes);
  bind.work("weight_range", &detail::weight_range);
  bind.work("derivative_at_node", [](const Geometry& geometry, int k) {
    return on_point_curve(geometry, [&](const auto& curve) { return curve.derivative_at_node(k); });
  });
  bind.work("moved", &detail::moved);
  bind.work("through", &detail::through);
  bind.work("with_weight", &detail::with_weight);
  bind.work("slid", &detail::slid);
  bind.work("inserted", &detail::inserted);

  bind.work("from_polygon", &TrigCurve::from_polygon);
  bind.work("from_nodes", &TrigCurve::from_nodes);
  bind.work("from_fourier", &TrigCurve::from_fourier);
  bind.work("closed_barycentric", [](const Points& points, const Values& nodes, const Values& weights,
                                     const Points& tangents, std::optional<int> spare) {
    return TrigCurve::from_barycentric(points, nodes, weights, {tangents, spare});
  });
  bind.quick("tangents",
             [](const TrigCurve& curve) -> const Points& { return curve.barycentric_state().tangents; });
  bind.quick("spare", [](const TrigCurve& curve) { return curve.barycentric_state().spare; });

  bind.work("from_bezier", &RationalCurve::from_bezier);
  bind.work("open_barycentric", &RationalCurve::from_barycentric);
  bind.quick("evaluate_by", [](const RationalCurve& curve, Evaluation method, py::handle t) {
    return with_view_of(t, [&](const detail::ValuesView& view) {
      return without_gil([&] { return detail::rational::points_by(curve, method, view); });
    });
  });
  bind.work("reparametrised", &detail::reparametrised);
  bind.work("standard_form", &detail::standard_form);
  bind.work("farin_points", &RationalCurve::farin_points);
}

void bind_p_splines(Binder& bind) {
  bind.work("from_knots", &PSpline::from_knots);
  bind.work("from_period", &PSpline::from_period);
  bind.work("p_bezier", &PSpline::from_bezier);
  bind.quick("knots", &PSpline::knots);
  bind.quick("radii", &PSpline::radii);
  bind.quick("angles", &PSpline::angles);
  bind.quick("polar_points", &PSpline::points);
  bind.work("with_knot", &detail::with_knot);
  bind.work("without_knot", &detail::without_knot);
  bind.work("with_radius", &detail::with_radius);
  bind.work("split", &detail::split);
  bind.work("focal_conic", &focal_conic);
  bind.work("focal_conic_arc", &focal_conic_arc);
  bind.work("trig_b_splines", &trig_b_splines);
}

void bind_contours(Binder& bind) {
  bind.work("contour_from_polygon", &Contour::from_polygon);
  bind.work("corners", &Contour::corners);
  bind.quick("frame", [](const Geometry& geometry) {
    const auto* contour = std::get_if<Contour>(&geometry);
    return contour != nullptr ? contour->frame() : std::get<PSpline>(geometry).frame();
  });
}

void require_pairs(const Values& u, const Values& v) {
  if (u.size() != v.size()) detail::fail("there are {} values of u, but {} of v", u.size(), v.size());
}

void bind_surfaces(Binder& bind) {
  bind.work("from_net", [](Basis basis, int count_u, int count_v, const Points& points, const Values& weights,
                           const Values& nodes_u, const Values& nodes_v) {
    return CyclicSurface::from_net({basis, count_u, count_v, points, weights, nodes_u, nodes_v});
  });
  bind.quick("net_counts", [](const CyclicSurface& surface) {
    return tuple_of(surface.net().count_u, surface.net().count_v);
  });
  bind.quick("nodes_u", [](const CyclicSurface& surface) -> const Values& { return surface.net().nodes_u; });
  bind.quick("nodes_v", [](const CyclicSurface& surface) -> const Values& { return surface.net().nodes_v; });
  bind.work("surface_points", [](const Surface& surface, const Values& u, const Values& v, int du, int dv) {
    return surface.evaluate(u, v, du, dv);
  });
  bind.work("sample_surface", &Surface::sample);
  bind.work("surface_normal", [](const Surface& surface, const Values& u, const Values& v) {
    require_pairs(u, v);
    return rows_from(u.size(), [&](Eigen::Index i) { return surface.normal(u[i], v[i]); });
  });
  bind.work("surface_curvature", [](const Surface& surface, const Values& u, const Values& v) {
    require_pairs(u, v);
    Points pairs(u.size(), 2);
    for (Eigen::Index i = 0; i < u.size(); ++i) {
      const auto [gaussian, mean] = surface.curvature(u[i], v[i]);
      pairs(i, 0) = gaussian;
      pairs(i, 1) = mean;
    }
    return pairs;
  });
  bind.work("volume", &Surface::volume);
  bind.work("solid_defect", &Surface::solid_defect);
  bind.quick("surface_degrees",
             [](const Surface& surface) { return tuple_of(surface.degree_u(), surface.degree_v()); });
  bind.quick("surface_domains",
             [](const Surface& surface) { return tuple_of(surface.domain_u(), surface.domain_v()); });
  bind.quick("surface_periodic",
             [](const Surface& surface) { return tuple_of(surface.periodic_u(), surface.periodic_v()); });
  bind.work("isocurve", &detail::isocurve);
  bind.work("reversed_v", &CyclicSurface::reversed_v);
}

void bind_p_spline_surfaces(Binder& bind) {
  using Polar = PSplineSurface;
  bind.work("from_polar_net",
            [](PolarBasis basis, int degree_s, int degree_t, const Values& knots_s, const Values& knots_t,
               const Points& radii, bool closed, const Plane& frame) {
              return Polar::from_net({basis, degree_s, degree_t, knots_s, knots_t, radii, closed, frame});
            });
  bind.quick("polar_basis", [](const Polar& surface) { return polar_basis_name(surface.net().basis); });
  bind.quick("knots_s", [](const Polar& surface) -> const Values& { return surface.net().knots_s; });
  bind.quick("knots_t", [](const Polar& surface) -> const Values& { return surface.net().knots_t; });
  bind.quick("net_radii", [](const Polar& surface) -> const Points& { return surface.net().radii; });
  bind.quick("net_frame", [](const Polar& surface) { return surface.net().frame; });
  bind.quick("net_angles", &Polar::angles);
  bind.quick("net_levels", &Polar::levels);
  bind.quick("net_points", &Polar::points);
  bind.quick("ray_origins", &Polar::ray_origins);
  bind.quick("ray_directions", &Polar::ray_directions);
  bind.work("with_surface_knot", &detail::with_surface_knot);
  bind.work("with_surface_radius", &detail::with_surface_radius);
}

void bind_classic_shapes(Binder& bind) {
  bind.work("circle", &circle);
  bind.work("ellipse", &ellipse);
  bind.work("epicycloid", &epicycloid);
  bind.work("hypocycloid", &hypocycloid);
  bind.work("epitrochoid", &epitrochoid);
  bind.work("hypotrochoid", &hypotrochoid);
  bind.work("lissajous", &lissajous);
  bind.work("torus_knot", &torus_knot);
  bind.work("torus", &torus);
  bind.work("sphere", &sphere);
}

}  // namespace

void bind_forms(Binder& bind) {
  bind_any_form(bind);
  bind_any_curve(bind);
  bind_point_curves(bind);
  bind_p_splines(bind);
  bind_contours(bind);
  bind_surfaces(bind);
  bind_p_spline_surfaces(bind);
  bind_classic_shapes(bind);
}

}  // namespace epicycle::python
