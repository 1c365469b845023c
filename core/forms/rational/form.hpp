#pragma once

#include <optional>

#include "epicycle/rational_curve.hpp"
#include "forms/rational/bernstein.hpp"
#include "numeric/lazy.hpp"

/// Open rational curves. Numbers of formulas are those of Ramanantoanina and Hormann 2021.
namespace epicycle::detail::rational {

/// A few ε: nodes in [0, 1] that are closer differ by rounding alone.
inline constexpr double least_node_gap = 1e-15;

/// A curve's numbers as the user sees them.
struct Form {
  Basis basis = Basis::bezier;
  Points points{};
  Values weights{};
  Values nodes{};

  int degree() const { return static_cast<int>(points.rows()) - 1; }
  bool bezier() const { return basis == Basis::bezier; }
  double weight(Index i) const { return weights.size() == 0 ? 1 : weights[i]; }
  /// The sign of the denominator.
  double sign() const { return weight(0) < 0 ? -1 : 1; }
  /// Rows are taken about this point, so that a small curve far from zero keeps its digits.
  Vector origin() const { return row_of(points, 0); }
};

void require_nodes(const Values& nodes, Index count);
/// The curve, for a form that is known to have no pole. Throws Error for any other fault. O(n).
RationalCurve curve_of(Form form);
/// The same, but throws Error at a pole too.
RationalCurve pole_free_curve_of(Form form);
const Form& form_of(const RationalCurve& curve);

/// The points about the origin, times weights whose sign makes the denominator positive.
Rows rows_of(const Form& form);
/// Sets the weights, scaled by a power of two if they have drifted far from 1. Returns that scale.
Real set_weights(Form& form, const std::vector<Real>& weights);
void set_point(Form& form, Index k, const Vector& point);

/// The curve as Bézier pieces with positive weights, or else a place where the denominator is zero
/// or too near it for doubles to tell.
struct Cover {
  std::vector<Piece> pieces{};
  std::optional<double> pole{};
};
/// The cover's pieces, computed once. Throws Error at a pole.
const std::vector<Piece>& pieces_of(const RationalCurve& curve);
std::optional<double> find_pole(const RationalCurve& curve);
/// Proposition 6, and its counterpart for Bézier weights.
Interval pole_free_range(const Form& form, int k);

/// The factor of each row in the homogeneous curve at t; for `barycentric`, up to a common factor.
std::vector<Real> blend_at(const Form& form, double t);
Row blended(const Rows& rows, const std::vector<Real>& blend);
/// The whole curve as one piece (Proposition 4). From `barycentric`, its `rounding` covers only
/// what is done to it later, not the conversion.
Piece whole_piece(const Form& form);
Form bezier_form(const Rows& rows, const Form& original);
Values chebyshev_nodes(int degree);
/// Gives `after` back if it is `before` to 1e-10 of its size, and else throws Error with the remedy.
/// `map` takes the parameters of `before` to those of `after`, where they differ.
RationalCurve if_same(const RationalCurve& before, RationalCurve after, std::string_view remedy,
                      const ScalarFunction& map = {});

Points points_of(const Form& form, const ValuesView& t, Evaluation bezier_method = Evaluation::linear_time);
/// RationalCurve::evaluate_by, without a copy of the parameters.
Points points_by(const RationalCurve& curve, Evaluation method, const ValuesView& t);
Points derivative_of(const Form& form, const ValuesView& t, int order);

}  // namespace epicycle::detail::rational

namespace epicycle::detail {

struct RationalCurveData {
  rational::Form form{};
  Lazy<rational::Cover> cover{};
  Lazy<RationalCurve> in_other_basis{};
};

}  // namespace epicycle::detail
