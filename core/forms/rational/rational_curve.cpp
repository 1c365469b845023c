#include "epicycle/rational_curve.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "forms/evaluate.hpp"
#include "forms/rational/form.hpp"
#include "numeric/check.hpp"

namespace epicycle {

namespace rational = detail::rational;

RationalCurve::RationalCurve(std::shared_ptr<const detail::RationalCurveData> data)
    : data_(std::move(data)) {}

RationalCurve RationalCurve::from_bezier(const Points& points, const Values& weights) {
  return rational::pole_free_curve_of({Basis::bezier, points, weights});
}

RationalCurve RationalCurve::from_barycentric(const Points& points, const Values& nodes,
                                              const Values& weights) {
  return rational::pole_free_curve_of({Basis::barycentric, points, weights, nodes});
}

int RationalCurve::degree() const { return data_->form.degree(); }
int RationalCurve::dimension() const { return static_cast<int>(points().cols()); }
Basis RationalCurve::basis() const { return data_->form.basis; }
const Points& RationalCurve::points() const { return data_->form.points; }
const Values& RationalCurve::weights() const { return data_->form.weights; }
const Values& RationalCurve::nodes() const { return data_->form.nodes; }

Points rational::points_by(const RationalCurve& curve, Evaluation method, const ValuesView& t) {
  const Basis needed = method == Evaluation::barycentric ? Basis::barycentric : Basis::bezier;
  const auto converted = [&] { return curve.with_basis(needed); };
  const Form& form =
      form_of(needed == curve.basis() ? curve : Access::data(curve).in_other_basis.get(converted));
  return in_domain(curve, t, [&](const ValuesView& at) { return points_of(form, at, method); });
}

Points RationalCurve::evaluate_by(Evaluation method, const Values& t) const {
  return rational::points_by(*this, method, t);
}

Points RationalCurve::values_at(const detail::ValuesView& t, int derivative) const {
  const rational::Form& form = data_->form;
  if (derivative > 0) return rational::derivative_of(form, t, derivative);
  return rational::points_of(form, t);
}

Values RationalCurve::panels() const {
  const Values waves = rational::chebyshev_nodes(degree() + 1);
  std::vector<double> ends(waves.begin(), waves.end());
  for (const rational::Piece& piece : rational::pieces_of(*this)) ends.push_back(piece.low);
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return detail::to_values(ends);
}

RationalCurve RationalCurve::transformed(const Eigen::Matrix3d& linear, const Vector& shift) const {
  detail::require_finite(linear.reshaped(), "the matrix");
  detail::require_finite(shift, "the shift");
  rational::Form form = data_->form;
  for (int i = 0; i <= degree(); ++i) {
    const Vector image = linear * detail::row_of(points(), i);
    rational::set_point(form, i, form.weight(i) == 0 ? image : image + shift);
  }
  return rational::curve_of(std::move(form));
}

RationalCurve RationalCurve::reversed() const {
  return rational::curve_of(
      {basis(), points().colwise().reverse(), weights().reverse(), 1 - nodes().reverse().array()});
}

Points RationalCurve::farin_points() const {
  const rational::Form& form = data_->form;
  if (!form.bezier()) detail::fail("Farin points belong to the bezier basis; change the basis first");
  const rational::Rows rows = rational::rows_of(form);
  Points result(degree(), dimension());
  for (int i = 0; i < degree(); ++i) {
    const rational::Row sum = rows[i] + rows[i + 1];
    if (sum.w == 0) {
      detail::fail("weights[{}] and weights[{}] add up to 0, so their Farin point is at infinity", i, i + 1);
    }
    result.row(i) = (form.origin() + sum.point()).head(dimension());
  }
  return result;
}

}  // namespace epicycle
