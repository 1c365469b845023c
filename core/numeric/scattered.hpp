#pragma once

#include "numeric/fourier.hpp"

/// Between a series and unevenly spaced parameters, at a cost for each that does not grow with the
/// degree: by local interpolation on a fine grid, good to about 1e-12 of the top harmonic.
namespace epicycle::detail::point_fit {

struct Jet {
  Vector point;
  Vector velocity;
  Vector acceleration;
};

struct Foot {
  double parameter = 0;
  double distance = 0;
};

/// A series of three columns, tabulated.
class Tabulated {
 public:
  explicit Tabulated(const Matrix& series);

  Index degree() const { return degree_; }
  Vector point(double t) const;
  Jet jet(double t) const;
  /// The nearest point that is reached downhill from t. The parameter is not wrapped.
  Foot foot(const Vector& target, double t) const;
  /// The distance from the whole curve.
  double distance(const Vector& target) const;

  /// The least speed over the mean speed: 0 at a cusp.
  double slowest() const;

 private:
  Index degree_;
  Matrix grid_;  ///< one column for each grid point
};

/// A series of three columns at many parameters, one row each.
Matrix scattered_values(const Matrix& series, const Values& t);

/// The fine grid's size.
Index fine_count(Index degree);

/// The series of Σ values[i]·δ(t - t[i]) up to `degree`, scaled so that its mean is the values' sum.
/// `grid` is the fine grid's size.
Matrix impulse_series(const Values& t, const Matrix& values, Index degree, Index grid);

}  // namespace epicycle::detail::point_fit
