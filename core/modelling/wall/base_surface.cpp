#include "modelling/wall/base_surface.hpp"

#include <memory>

#include "epicycle/p_spline_surface.hpp"
#include "forms/trig/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// The orders in u and in v, as `IsocurveJets` lists them.
constexpr std::array<std::array<int, 2>, 6> jet_orders{{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}};

/// From four columns for each order to three, by Leibniz's rule.
Matrix jets_of_quotient(const Matrix& homogeneous) {
  Eigen::ArrayXXd jets(homogeneous.rows(), 18);
  const auto w = [&](Index order) { return homogeneous.col(4 * order + 3).array(); };
  for (Index axis = 0; axis < 3; ++axis) {
    const auto top = [&](Index order) { return homogeneous.col(4 * order + axis).array(); };
    const auto x = [&](Index order) { return jets.col(3 * order + axis); };
    x(0) = top(0) / w(0);
    x(1) = (top(1) - x(0) * w(1)) / w(0);
    x(2) = (top(2) - x(0) * w(2)) / w(0);
    x(3) = (top(3) - 2 * x(1) * w(1) - x(0) * w(3)) / w(0);
    x(4) = (top(4) - x(1) * w(2) - x(2) * w(1) - x(0) * w(4)) / w(0);
    x(5) = (top(5) - 2 * x(2) * w(2) - x(0) * w(5)) / w(0);
  }
  return jets;
}

IsocurveJets jets_of_series(const Series& series, double v) {
  const Index channels = series.channels;
  const Matrix waves = harmonics_at(Values::Constant(1, v), series.degree_v()).transpose();
  // Differentiating the waves is the transpose of differentiating their coefficients.
  const std::array<Values, 3> in_v{waves, -differentiated(waves, 1), differentiated(waves, 2)};
  Matrix curves(series.coefficients.rows(), 6 * channels);
  for (Index order = 0; order < 6; ++order) {
    const auto [du, dv] = jet_orders[order];
    auto block = curves.middleCols(order * channels, channels);
    if (du > 0) {
      block = differentiated(curves.middleCols((order == 1 ? 0 : order - 2) * channels, channels), 1);
      continue;
    }
    for (int channel = 0; channel < channels; ++channel)
      block.col(channel) = series.channel(channel) * in_v[dv];
  }
  return [curves = std::move(curves), origin = series.origin, rational = series.rational()](const Values& u) {
    Matrix jets = evaluate_series(curves, u);
    if (rational) jets = jets_of_quotient(jets);
    jets.leftCols(3).rowwise() += origin.transpose();
    return jets;
  };
}

/// Of an isocurve along u.
int winding_round_z(const Series& series) {
  const Points points = evaluate_grid(series, uniform_angles(16 * series.degree_u() + 256), Values::Ones(1));
  double angle = 0;
  for (Index i = 0; i < points.rows(); ++i) {
    const Vector from = row_of(points, i);
    const Vector to = row_of(points, (i + 1) % points.rows());
    angle += std::atan2(cross(from, to).z(), from.x() * to.x() + from.y() * to.y());
  }
  return static_cast<int>(std::lround(angle / two_pi));
}

/// The least rate at which u takes a point round z, in the direction of its winding.
double slowest_advance(const Series& series, int winding) {
  const Index count_u = 4 * series.degree_u() + 32;
  const Index count_v = 4 * series.degree_v() + 32;
  const Eigen::ArrayXXd x = evaluate_uniform(series, count_u, count_v);
  const Eigen::ArrayXXd x_u = evaluate_uniform(series, count_u, count_v, 1, 0);
  return (winding * (x.col(0) * x_u.col(1) - x.col(1) * x_u.col(0)) / (x.col(0).square() + x.col(1).square()))
      .minCoeff();
}

bool v_leads_round_z(const Series& series, std::array<int, 2> windings) {
  if (std::abs(windings[1]) != 1) return false;
  return std::abs(windings[0]) != 1 ||
         slowest_advance(axes_swapped(series), windings[1]) > slowest_advance(series, windings[0]);
}

void describe_cyclic(const CyclicSurface& surface, BaseSurface& base) {
  const Series& own = series_of(surface);
  base.sheet = sheet_of(surface);
  if (!base.polar()) base.windings = {winding_round_z(own), winding_round_z(axes_swapped(own))};
  base.swapped = base.sheet.polar_axis == 0 || v_leads_round_z(own, base.windings);
  if (base.swapped) std::swap(base.windings[0], base.windings[1]);
  if (base.polar()) {
    base.sheet.polar_axis = 1;
    base.breaks[1] = {base.sheet.start, base.sheet.start + pi};
  }
  base.outward = (measures_of(surface).signed_volume < 0) == base.swapped ? 1 : -1;
  const auto series = std::make_shared<const Series>(base.swapped ? axes_swapped(own) : own);
  const Index overtones = own.rational() ? 3 : 1;
  base.waves = {overtones * series->degree_u(), overtones * series->degree_v()};
  base.series = *series;
  base.jets_along = [series](double v) { return jets_of_series(*series, v); };
}

/// Of a surface that is periodic in u and closes at both ends of v. From π to 2π it is covered again, half a
/// turn on, so that each meridian runs straight through the poles.
IsocurveJets jets_of_double_cover(const Surface& surface, double v) {
  const Interval around = surface.domain_u();
  const Interval across = surface.domain_v();
  const bool mirrored = wrapped(v) > pi;
  const double t = std::lerp(across.low, across.high, std::abs(std::remainder(v, two_pi)) / pi);
  const double rate_u = (around.high - around.low) / two_pi;
  const double rate_v = (mirrored ? -1 : 1) * (across.high - across.low) / pi;
  return [=, &surface](const Values& u) {
    const Values s = around.low + rate_u * (u.array() + (mirrored ? pi : 0));
    Matrix jets(u.size(), 18);
    for (Index order = 0; order < 6; ++order) {
      const auto [du, dv] = jet_orders[order];
      jets.middleCols(3 * order, 3) = std::pow(rate_u, du) * std::pow(rate_v, dv) *
                                      Access::values_on_grid(surface, s, Values::Constant(1, t), du, dv);
    }
    return jets;
  };
}

/// The distinct knots and the ends of the domain, which is stretched to run from 0 to `length`.
std::vector<double> breaks_at_knots(const Values& knots, Interval domain, double length) {
  std::vector<double> breaks{0};
  for (const double knot : knots) {
    const double place = length * (knot - domain.low) / (domain.high - domain.low);
    if (place > breaks.back() + typed_angle && place < length - typed_angle) breaks.push_back(place);
  }
  breaks.push_back(length);
  return breaks;
}

/// A wave to the shortest span.
Index waves_over_breaks(const std::vector<double>& breaks) {
  constexpr double most_waves = 200;
  double waves = 2;
  for (std::size_t i = 1; i < breaks.size(); ++i)
    waves = std::max(waves, breaks.back() / (breaks[i] - breaks[i - 1]));
  return static_cast<Index>(std::min(waves, most_waves));
}

void describe_p_spline(const PSplineSurface& surface, BaseSurface& base) {
  if (surface.net().basis != PolarBasis::spherical) {
    fail({Error::Kind::unsuited},
         "a cylindrical p-spline surface has edges at its caps and no hole, so it has no offset, wall or "
         "sector");
  }
  base.sheet = {1, 0};
  base.breaks = {breaks_at_knots(surface.net().knots_s, surface.domain_u(), two_pi),
                 breaks_at_knots(surface.net().knots_t, surface.domain_v(), pi)};
  base.waves = {waves_over_breaks(base.breaks[0]), waves_over_breaks(base.breaks[1])};
  base.jets_along = [surface](double v) { return jets_of_double_cover(surface, v); };
}

}  // namespace

BaseSurface::BaseSurface(const Surface& surface) {
  if (const auto defect = surface.solid_defect()) fail("the surface bounds no solid: {}", *defect);
  if (const auto* cyclic = dynamic_cast<const CyclicSurface*>(&surface)) {
    describe_cyclic(*cyclic, *this);
  } else {
    describe_p_spline(dynamic_cast<const PSplineSurface&>(surface), *this);
  }
  box = surface.bounding_box();
  centre = (box.low + box.high) / 2;
  size = box.diagonal();
}

std::string BaseSurface::place(const Vector& point, double u, double v) const {
  // A search finds a place to a few digits only, and the rest would look like a meaning.
  constexpr double found_share = 1e-5;
  const auto angle = [](double value) {
    return std::abs(std::remainder(value, two_pi)) < found_share ? 0 : wrapped(value);
  };
  return fmt::format("{} (u = {:.4g}, v = {:.4g})",
                     point_text((point.array().abs() <= found_share * size).select(0.0, point)),
                     angle(swapped ? v : u), angle(swapped ? u : v));
}

}  // namespace epicycle::detail
