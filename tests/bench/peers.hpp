#pragma once

#include <GeomAPI_Interpolate.hxx>
#include <Geom_BSplineCurve.hxx>

#include "adaptors.hpp"
#include "inputs.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::bench {

/// Open CASCADE's periodic cubic through points at equal steps of 2π.
inline Handle(Geom_BSplineCurve) interpolated(const Points& points) {
  const int count = static_cast<int>(points.rows());
  const Handle(TColgp_HArray1OfPnt) places = new TColgp_HArray1OfPnt(1, count);
  const Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, count + 1);
  for (int i = 0; i < count; ++i) places->SetValue(i + 1, point_of(points, i));
  for (int i = 0; i <= count; ++i) parameters->SetValue(i + 1, detail::two_pi * i / count);
  GeomAPI_Interpolate interpolation(places, parameters, true, 1e-9);
  interpolation.Perform();
  return interpolation.Curve();
}

/// At chord lengths, and closed by repeating a point: the default loft refuses periodic ribs.
inline Handle(Geom_BSplineCurve) usual_rib(const Points& points) {
  const int count = static_cast<int>(points.rows());
  const Handle(TColgp_HArray1OfPnt) places = new TColgp_HArray1OfPnt(1, count + 1);
  for (int i = 0; i <= count; ++i) places->SetValue(i + 1, point_of(points, i % count));
  GeomAPI_Interpolate interpolation(places, false, 1e-9);
  interpolation.Perform();
  return interpolation.Curve();
}

/// The peer fills an array that it is given.
template <class Evaluator>
void measure_points(benchmark::State& state, const Evaluator& curve, const Values& t) {
  std::vector<gp_Pnt> points(t.size());
  measure(state, [&] {
    for (int i = 0; i < t.size(); ++i) curve.D0(t[i], points[i]);
    return points.data();
  });
}

}  // namespace epicycle::bench
