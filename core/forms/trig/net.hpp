#pragma once

#include "epicycle/cyclic_surface.hpp"
#include "forms/trig/series.hpp"

/// Between the points that a user gives and the series that they stand for. A curve's polygon is a
/// ControlNet with count_v = 1.
namespace epicycle::detail {

/// Checks a net and computes its series.
Series series_of(const ControlNet& net);

/// The series that each column of `values` stands for in a curve's polygon basis.
Matrix blended(const ControlNet& polygon, const Matrix& values);
/// The basis function of each point of a curve's polygon, at t.
Values basis_functions_at(const ControlNet& polygon, double t);

/// Finishes a series whose origin, coefficients and noise are set: proves its denominator free of
/// zeros, makes that positive, centres the numerator, and refuses a shape that has collapsed.
Series completed(Series series);

struct NetAndSeries {
  ControlNet net;
  Series series;
};

struct Rebase {
  Basis basis = Basis::fourier;
  int elevation_u = 0;
  int elevation_v = 0;
  double phase_u = 0;
  double phase_v = 0;
};

/// The same shape on another net, or Error if that net would not reproduce it.
NetAndSeries rebased(const ControlNet& net, const Series& series, const Rebase& target);

/// Throws Error, ending in `remedy`, unless two series are the same shape to 1e-10 of its size.
void require_same_shape(const Series& before, const Series& after, std::string_view remedy);

/// Homogeneous rows relative to `origin`, as points and weights. A weight that is zero but for
/// rounding becomes a control vector.
void set_from_homogeneous(ControlNet& net, const Matrix& rows, const Vector& origin, Index dimension);

/// The affine image of weighted points; control vectors are not shifted. Plane points that stay in
/// the xy plane keep two columns.
Points transformed_points(const Points& points, const Values& weights, const Eigen::Matrix3d& linear,
                          const Vector& shift);
ControlNet transformed(ControlNet net, const Eigen::Matrix3d& linear, const Vector& shift);
ControlNet reversed(ControlNet net, bool along_u);

}  // namespace epicycle::detail
