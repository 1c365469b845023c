#include "stellarator/filament.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "numeric/fourier.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// A regular polygon is also samples of a circle. With fewer sides than this, the polygon is meant.
constexpr Index fewest_samples = 12;
/// To five or six digits, any smooth curve is a series of a fifth of its samples; only a shorter one shows
/// that they came from it. Ten digits leave no doubt.
constexpr Index samples_to_a_rough_wave = 8;
constexpr Index samples_to_a_precise_wave = 3;
constexpr double precise_share = 1e-9;

/// The lowest degree, up to `most`, at which the series passes within `slack` of every sample.
std::optional<Index> degree_through(const Matrix& series, const Points& samples, Index most, double slack) {
  const auto passes = [&](Index degree) {
    return (synthesise(with_degree(series, degree), samples.rows()) - samples).rowwise().norm().maxCoeff() <=
           slack;
  };
  if (!passes(most)) return std::nullopt;
  for (Index failing = 0; most - failing > 1;) {
    const Index middle = (failing + most) / 2;
    (passes(middle) ? most : failing) = middle;
  }
  return most;
}

}  // namespace

double Filament::rounding() const {
  // Of the size: numbers as short as 1.5 are meant exactly.
  constexpr double coarsest = 2e-5;
  constexpr double last_places = 1.5;  // half a place in each coordinate, and as much again for a fit to them
  const double largest = points.cwiseAbs().maxCoeff();
  const double last_place = std::pow(10.0, std::floor(std::log10(largest)) + 1 - digits);
  return std::max(std::min(last_places * last_place, coarsest * diagonal_of(points)),
                  storage_noise * largest);
}

bool Filament::closed() const {
  return (points.row(points.rows() - 1) - points.row(0)).norm() <= 2 * rounding();
}

Points Filament::corners() const {
  Points kept(points.rows(), 3);
  Index count = 0;
  for (Index i = 0; i < points.rows(); ++i) {
    if (i == 0 || points.row(i) != points.row(i - 1)) kept.row(count++) = points.row(i);
  }
  return kept.topRows(count > 1 && closed() ? count - 1 : count);
}

double Filament::length() const {
  return (points.bottomRows(points.rows() - 1) - points.topRows(points.rows() - 1)).rowwise().norm().sum();
}

std::optional<TrigCurve> series_behind(const Filament& coil) {
  const Points samples = coil.corners();
  if (samples.rows() < fewest_samples) return std::nullopt;
  const Matrix series = analyse(samples);
  // Some codes compute in single precision, and print more digits than that has.
  const double single = 2 * std::numeric_limits<float>::epsilon() * samples.cwiseAbs().maxCoeff();
  for (const double slack : {coil.rounding(), std::max(coil.rounding(), single)}) {
    const bool precise = slack <= precise_share * diagonal_of(samples);
    const Index most = samples.rows() / (precise ? samples_to_a_precise_wave : samples_to_a_rough_wave);
    const auto degree = degree_through(series, samples, std::min<Index>(most, limits::degree), slack);
    if (!degree) continue;
    Points cos = Points::Zero(*degree + 1, 3);
    Points sin = cos;
    for (Index k = 0; k <= *degree; ++k) {
      cos.row(k) = series.row(std::max<Index>(2 * k - 1, 0));
      if (k > 0) sin.row(k) = series.row(2 * k);
    }
    return TrigCurve::from_fourier(cos, sin);
  }
  return std::nullopt;
}

std::optional<Contour> plane_polygon_of(const Filament& coil) {
  Points corners = coil.corners();
  const Vector middle = corners.colwise().mean();
  corners.rowwise() -= middle.transpose();
  Vector area = Vector::Zero();
  for (Index i = 0; i < corners.rows(); ++i)
    area += cross(row_of(corners, i), row_of(corners, (i + 1) % corners.rows()));
  if (area.norm() <= coil.rounding() * coil.length()) return std::nullopt;
  const Plane plane{middle, perpendicular(area.normalized()), area.normalized()};
  if ((corners * plane.normal).cwiseAbs().maxCoeff() > coil.rounding()) return std::nullopt;
  Points flat(corners.rows(), 2);
  flat << corners * plane.x_axis, corners * plane.y_axis();
  return Contour::from_polygon(flat, {}, plane);
}

}  // namespace epicycle::detail
