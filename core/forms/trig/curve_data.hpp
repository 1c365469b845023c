#pragma once

#include "forms/access.hpp"
#include "forms/trig/barycentric.hpp"
#include "forms/trig/net.hpp"
#include "numeric/lazy.hpp"

namespace epicycle::detail {

struct TrigCurveData {
  ControlNet net;
  /// These two are empty unless the basis is `barycentric`.
  BarycentricState state;
  NodeTerms terms;
  /// Put off only by the edits that keep the curve, so that they cost O(n).
  Lazy<Series> series;
};

inline const Series& series_of(const TrigCurve& curve) {
  const TrigCurveData& data = Access::data(curve);
  return data.series.get([&] { return series_of(data.terms); });
}

inline BarycentricForm form_of(const TrigCurve& curve) {
  return {curve.points(), curve.nodes(), curve.weights(), curve.barycentric_state()};
}

/// From a valid form of a curve that is known to have no pole.
TrigCurve curve_keeping_shape(BarycentricForm form);

TrigCurve curve_from(ControlNet net);

/// A curve in the `fourier` basis from rows of 1, cos t, sin t, ... about `origin`, with three
/// columns or, with a denominator, four.
TrigCurve curve_from_coefficients(const Matrix& coefficients, Index dimension,
                                  const Vector& origin = Vector::Zero());

}  // namespace epicycle::detail
