#include "fit/fit_normal_equations.hpp"

#include <utility>

#include "numeric/fft.hpp"
#include "numeric/gridding.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::point_fit {
namespace {

/// A field holds a symmetric matrix at each point of a uniform grid, laid out as Springs::stiffness.
Matrix field_times(const Matrix& field, const Matrix& series) {
  Matrix values = synthesise(series, field.rows());
  for (Index i = 0; i < field.rows(); ++i) {
    const Vector v = row_of(values, i);
    values(i, 0) = field(i, 0) * v.x() + field(i, 3) * v.y() + field(i, 4) * v.z();
    values(i, 1) = field(i, 3) * v.x() + field(i, 1) * v.y() + field(i, 5) * v.z();
    values(i, 2) = field(i, 4) * v.x() + field(i, 5) * v.y() + field(i, 2) * v.z();
  }
  return with_degree(analyse(values), degree_of(series));
}

Matrix inverse_field(Matrix field) {
  for (Index i = 0; i < field.rows(); ++i) {
    const Vector x(field(i, 0), field(i, 3), field(i, 4));
    const Vector y(field(i, 3), field(i, 1), field(i, 5));
    const Vector z(field(i, 4), field(i, 5), field(i, 2));
    const Vector first = cross(y, z);
    const Vector second = cross(z, x);
    field.row(i) << first.x(), second.y(), cross(x, y).z(), first.y(), first.z(), second.z();
    field.row(i) /= x.dot(first);
  }
  return field;
}

/// Fejér's mean, which keeps a field positive.
Matrix blurred(const Matrix& series, Index degree) {
  return multiplied(with_degree(series, degree), Values::LinSpaced(degree + 2, 1, 0));
}

double mean_product(const Matrix& a, const Matrix& b) {
  return (a.cwiseProduct(b).sum() + a.row(0).dot(b.row(0))) / 2;
}

}  // namespace

void Springs::set(Index i, double weight, const Vector& stretch, const Vector& tangent, double along) {
  const Vector slack = weight * (1 - along) * tangent;
  stiffness.row(i) << weight - slack.x() * tangent.x(), weight - slack.y() * tangent.y(),
      weight - slack.z() * tangent.z(), -slack.x() * tangent.y(), -slack.x() * tangent.z(),
      -slack.y() * tangent.z();
  force.row(i) = weight * stretch;
}

double mean_square_speed(const Matrix& curve) { return differentiated(curve, 1).squaredNorm() / 2; }

Matrix displacement(const Matrix& curve, const Springs& springs, double damping, double tension) {
  const Index degree = degree_of(curve);
  const Values pull = tension * Values::LinSpaced(degree + 1, 0, degree).cwiseAbs2();
  const QuickGrid fine(degree);
  const auto stencil_of = [&](Index i) { return fine.stencil(springs.parameters[i]); };
  Matrix density = fine.impulses(springs.stiffness, 2 * degree, stencil_of);
  density.row(0).head(3).array() += damping;
  const Index grid = Fft::fast_size(degree + 1) * 4;
  const Matrix field = synthesise(density, grid);
  density.row(0).head(3).array() += pull.mean();
  const Matrix preconditioner = inverse_field(synthesise(blurred(density, 2 * degree), grid));

  Matrix residual = fine.impulses(springs.force, degree, stencil_of) - multiplied(curve, pull);
  Matrix result = Matrix::Zero(residual.rows(), 3);
  Matrix direction = field_times(preconditioner, residual);
  double size = mean_product(residual, direction);
  const double enough = half_precision * half_precision * size;  // the next Newton step corrects the rest
  constexpr int most_rounds = 150;                               // a step cut short is still downhill
  for (int round = 0; round < most_rounds && size > enough; ++round) {
    const Matrix image = field_times(field, direction) + multiplied(direction, pull);
    const double curvature = mean_product(direction, image);
    if (curvature <= 0) break;
    result += size / curvature * direction;
    residual -= size / curvature * image;
    const Matrix descent = field_times(preconditioner, residual);
    const double last = std::exchange(size, mean_product(residual, descent));
    direction = descent + size / last * direction;
  }
  return result;
}

}  // namespace epicycle::detail::point_fit
