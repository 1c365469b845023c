#include "nurbs/edge_nurbs.hpp"

#include "forms/curve_crossing.hpp"
#include "forms/spline.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/open_forms.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Open CASCADE's adaptors sum each span in the power basis, about the world's origin. This is about what
/// they lose: rough weights at degree n make the terms 3^n times as large as the sum.
double power_basis_noise(const NurbsCurve& nurbs) {
  const Spline whole = unrolled(nurbs, to_homogeneous(nurbs.poles, nurbs.weights, Vector::Zero()));
  double noise = 0;
  for (Index span = 0; span + 1 < nurbs.knots.size(); ++span) {
    Matrix rows = segment(whole, {nurbs.knots[span], nurbs.knots[span + 1]}).poles;
    const double weight = rows.cols() == 4 ? rows(nurbs.degree, 3) : 1;
    double terms = 0;
    double binomial = 1;
    for (int k = 0; k <= nurbs.degree; binomial *= (nurbs.degree - k) / (k + 1.0), ++k) {
      terms += binomial * rows.row(0).head(3).norm();
      for (int i = 0; i + k < nurbs.degree; ++i) rows.row(i) = rows.row(i + 1) - rows.row(i);
    }
    noise = std::max(noise, epsilon * terms / weight);
  }
  return noise;
}

NurbsCurve summable_nurbs(const Curve& curve, const NurbsOptions& options) {
  constexpr int harmless_degree = 9;      // up to here, an approximation would be summed little better
  constexpr double visible_share = 1e-4;  // of the size; readers of STEP and IGES mend less
  NurbsCurve nurbs = to_nurbs(curve, options);
  const auto* polar = dynamic_cast<const PSpline*>(&curve);
  const auto* open = dynamic_cast<const RationalCurve*>(&curve);
  if (!nurbs.exact || nurbs.degree <= harmless_degree || (polar == nullptr && open == nullptr)) return nurbs;
  const double noise = power_basis_noise(nurbs);
  if (noise <= kernel_confusion) return nurbs;
  const double tolerance = tolerance_of(options, [&] { return curve.bounding_box(); });
  const bool visibly_off = noise > std::max(tolerance, visible_share * curve.bounding_box().diagonal());
  if (options.exact && visibly_off) {
    fail(
        "Open CASCADE would evaluate the exact NURBS of degree {} about {:.1g} mm off; convert within a "
        "tolerance instead",
        nurbs.degree, noise);
  }
  if (options.exact) return nurbs;
  try {
    return polar != nullptr ? approximation_of(*polar, options.degree, tolerance)
                            : approximation_of(*open, options.degree, tolerance);
  } catch (const Error&) {
    if (visibly_off) throw;
    return nurbs;  // only the exact form meets so fine a tolerance
  }
}

/// Near a cusp or a narrow neck, a coarse spline can cross itself though its closed curve does not.
bool crosses_itself(const NurbsCurve& nurbs) {
  // At the usual tolerance the search is not worth its time.
  if (nurbs.exact || nurbs.error_bound <= usual_tolerance_share * diagonal_of(nurbs.poles)) return false;
  constexpr Index least_samples = 4096;
  constexpr Index samples_in_a_span = 16;
  const auto [low, high] = nurbs.domain();
  const Index count = std::max(least_samples, samples_in_a_span * nurbs.knots.size());
  return find_polygon_crossing(nurbs.evaluate(Values::LinSpaced(count + 1, low, high).head(count)))
      .has_value();
}

}  // namespace

NurbsCurve edge_nurbs(const Curve& curve, NurbsOptions options) {
  constexpr double tightening = 8;
  for (bool first = true;; first = false) {
    NurbsCurve nurbs = summable_nurbs(curve, options);
    if (!curve.closed() || !crosses_itself(nurbs) || (first && find_crossing({&curve}))) return nurbs;
    options.tolerance = nurbs.error_bound / tightening;
  }
}

}  // namespace epicycle::detail
