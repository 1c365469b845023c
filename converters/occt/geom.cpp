#include <NCollection_Array1.hxx>
#include <NCollection_Array2.hxx>
#include <Precision.hxx>
#include <Standard_OutOfMemory.hxx>
#include <Standard_Version.hxx>
#include <gp_Pnt2d.hxx>

#include "epicycle/limits.hpp"
#include "epicycle/occt.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "occt/kernel.hpp"

namespace epicycle {

using namespace detail;

namespace {

template <class List, class Number = typename List::value_type>
NCollection_Array1<Number> kernel_array(const List& numbers) {
  NCollection_Array1<Number> array(1, static_cast<int>(numbers.size()));
  for (int i = 0; i < array.Length(); ++i) array(i + 1) = numbers[i];
  return array;
}

NCollection_Array1<gp_Pnt> kernel_poles(const Points& points) {
  NCollection_Array1<gp_Pnt> poles(1, static_cast<int>(points.rows()));
  for (int i = 0; i < poles.Length(); ++i) poles(i + 1) = kernel_point(row_of(points, i));
  return poles;
}

/// Callers can fill the structures themselves, and Open CASCADE's release builds check no index.
int checked_pole_count(const SplineAxis& axis) {
  if (axis.knots.size() < 2 || std::cmp_not_equal(axis.knots.size(), axis.multiplicities.size())) {
    fail("a spline needs two knots or more, and one multiplicity for each");
  }
  require_finite(axis.knots, "knots");
  if (axis.pole_count() < 2) fail("the knots and the degree leave fewer than two poles");
  return axis.pole_count();
}

void require_spline_poles(const Points& poles, const Values& weights, Eigen::Index count) {
  if (poles.rows() != count || poles.cols() != 3 || weights.size() != count) {
    fail("the knots call for {} poles of three coordinates, and as many weights", count);
  }
  if (!poles.allFinite() || !weights.allFinite() || weights.minCoeff() <= 0) {
    fail("a spline needs finite poles and positive weights");
  }
}

void require_orthonormal_axes(const Plane& plane) {
  const double defect = std::abs(plane.x_axis.norm() - 1) + std::abs(plane.normal.norm() - 1) +
                        std::abs(plane.x_axis.dot(plane.normal));
  if (!std::isfinite(defect) || defect > rounding_noise || !plane.origin.allFinite()) {
    fail("the plane needs a finite origin, and an x axis and a normal that are orthonormal");
  }
}

/// All 1 if the curve has none. Turning every sign changes nothing.
Values leading_positive_weights(const RationalCurve& bezier) {
  const Values& weights = bezier.weights();
  if (weights.size() == 0) return Values::Ones(bezier.degree() + 1);
  return weights[0] < 0 ? Values(-weights) : weights;
}

RationalCurve with_positive_weights(const RationalCurve& curve) {
  if (curve.degree() > limits::nurbs_degree) {
    fail("a Geom_BezierCurve has a degree of at most {}, not {}; use to_nurbs", limits::nurbs_degree,
         curve.degree());
  }
  const bool given = curve.basis() == Basis::bezier;
  const RationalCurve bezier = given ? curve : curve.with_basis(Basis::bezier);
  for (int r = 0; curve.degree() + r <= limits::nurbs_degree; ++r) {
    RationalCurve candidate = r == 0 ? bezier : bezier.elevated(r);
    const Values weights = leading_positive_weights(candidate);
    // A computed weight may be positive by rounding alone, and its point then lies far out.
    if (weights.minCoeff() > (given && r == 0 ? 0 : rounding_noise * weights.maxCoeff())) return candidate;
  }
  fail("a Geom_BezierCurve needs positive weights, which this curve has at no degree up to {}; use to_nurbs",
       limits::nurbs_degree);
}

}  // namespace

void detail::fail_from_kernel(const Standard_Failure& failure) {
  if (dynamic_cast<const Standard_OutOfMemory*>(&failure) != nullptr) fail("out of memory in Open CASCADE");
#if OCC_VERSION_MAJOR >= 8
  const char* cause = failure.what();
#else
  const char* cause = failure.GetMessageString();
#endif
  fail("Open CASCADE failed with {}", in_quotes(cause));
}

Handle(Geom_BSplineCurve) occt::to_geom(const NurbsCurve& curve) {
  require_spline_poles(curve.poles, curve.weights, checked_pole_count(curve));
  return in_kernel([&]() -> Handle(Geom_BSplineCurve) {
    return new Geom_BSplineCurve(kernel_poles(curve.poles), kernel_array(curve.weights),
                                 kernel_array(curve.knots), kernel_array(curve.multiplicities), curve.degree,
                                 curve.periodic);
  });
}

Handle(Geom_BSplineSurface) occt::to_geom(const NurbsSurface& surface) {
  const int count_u = checked_pole_count(surface.u);
  const int count_v = checked_pole_count(surface.v);
  require_spline_poles(surface.poles, surface.weights, Eigen::Index{count_u} * count_v);
  return in_kernel([&]() -> Handle(Geom_BSplineSurface) {
    NCollection_Array2<gp_Pnt> poles(1, count_u, 1, count_v);
    NCollection_Array2<double> weights(1, count_u, 1, count_v);
    for (int row = 0; row < count_u * count_v; ++row) {
      poles(row / count_v + 1, row % count_v + 1) = kernel_point(surface.poles.row(row));
      weights(row / count_v + 1, row % count_v + 1) = surface.weights[row];
    }
    return new Geom_BSplineSurface(poles, weights, kernel_array(surface.u.knots),
                                   kernel_array(surface.v.knots), kernel_array(surface.u.multiplicities),
                                   kernel_array(surface.v.multiplicities), surface.u.degree, surface.v.degree,
                                   surface.u.periodic, surface.v.periodic);
  });
}

Handle(Geom_BezierCurve) occt::to_bezier(const RationalCurve& curve) {
  const RationalCurve bezier = with_positive_weights(curve);
  return in_kernel([&]() -> Handle(Geom_BezierCurve) {
    return new Geom_BezierCurve(kernel_poles(bezier.points()),
                                kernel_array(leading_positive_weights(bezier)));
  });
}

RationalCurve occt::from_geom(const Handle(Geom_BezierCurve) & curve) {
  if (curve.IsNull()) fail("the handle holds no Geom_BezierCurve");
  Points points(curve->NbPoles(), 3);
  Values weights(curve->IsRational() ? curve->NbPoles() : 0);
  for (int i = 0; i < curve->NbPoles(); ++i) {
    points.row(i) = vector_of(curve->Pole(i + 1).XYZ());
    if (curve->IsRational()) weights[i] = curve->Weight(i + 1);
  }
  return RationalCurve::from_bezier(points, weights);
}

Handle(Geom2d_BSplineCurve) occt::to_geom2d(const NurbsCurve& curve, const Plane& plane) {
  const int count = checked_pole_count(curve);
  require_spline_poles(curve.poles, curve.weights, count);
  require_orthonormal_axes(plane);
  const double allowed = std::max(curve.error_bound, Precision::Confusion());
  const Vector y_axis = plane.y_axis();
  return in_kernel([&]() -> Handle(Geom2d_BSplineCurve) {
    NCollection_Array1<gp_Pnt2d> poles(1, count);
    for (int i = 0; i < count; ++i) {
      const Vector offset = Vector(curve.poles.row(i)) - plane.origin;
      const double height = std::abs(offset.dot(plane.normal));
      if (height > allowed) {
        fail("the curve leaves the plane: pole {} is {:.3g} mm from it; pass the curve's own plane", i,
             height);
      }
      poles(i + 1) = gp_Pnt2d(offset.dot(plane.x_axis), offset.dot(y_axis));
    }
    return new Geom2d_BSplineCurve(poles, kernel_array(curve.weights), kernel_array(curve.knots),
                                   kernel_array(curve.multiplicities), curve.degree, curve.periodic);
  });
}

}  // namespace epicycle
