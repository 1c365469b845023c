#include "nurbs/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/check.hpp"

namespace epicycle::detail {

double radius_of(const Matrix& rows) {
  const auto squares =
      rows.col(0).array().square() + rows.col(1).array().square() + rows.col(2).array().square();
  return std::sqrt(rows.cols() == 4 ? (squares / rows.col(3).array().square()).maxCoeff()
                                    : squares.maxCoeff());
}

double pole_rounding(const Vector& centre, double radius, int degrees) {
  return epsilon * ((12 + degrees) * centre.norm() + (32 + 16 * degrees) * radius);
}

double knot_rounding(const SplineAxis& axis) {
  const Index spans = axis.knots.size() - 1;
  if (spans < 1) return 0;
  const double shortest = (axis.knots.tail(spans) - axis.knots.head(spans)).minCoeff();
  const int multiplicity = *std::max_element(axis.multiplicities.begin(), axis.multiplicities.end());
  // A knot moves by under 4 ε of the largest, and the B-splines by twice that over a span, for each copy.
  return 16 * epsilon * multiplicity * axis.knots.cwiseAbs().maxCoeff() / shortest;
}

void fail_below_rounding(double tolerance, double rounding) {
  fail(out_of_reach("tolerance", 2 * rounding),
       "the tolerance {:.3g} mm is finer than doubles and a file's 16 digits can hold for this shape; "
       "ask for {:.1e} mm or more",
       tolerance, 2 * rounding);
}

}  // namespace epicycle::detail
