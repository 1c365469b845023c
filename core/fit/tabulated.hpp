#pragma once

#include "numeric/gridding.hpp"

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

/// A series of three columns and its derivatives, at a cost for each point that does not grow with the
/// degree.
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
  QuickGrid grid_;
  Matrix jets_;  ///< one column for each grid point
};

}  // namespace epicycle::detail::point_fit
