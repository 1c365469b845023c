#include "modelling/wall/sector_chart.hpp"

#include "numeric/tolerances.hpp"

namespace epicycle::detail {

SectorChart::SectorChart(const Parallel& parallel, Interval sector)
    : parallel_(&parallel),
      sector_(sector),
      wave_at_end_(std::sin(parallel.periods() * (sector.high - sector.low) / 2)) {
  constexpr double least_wave = 0.02;    // to divide by less would magnify the rounding of the ends too much
  constexpr double most_crowding = 0.5;  // of ∂u/∂s, which then stays positive between the samples too
  if (std::abs(wave_at_end_) <= rounding_noise) {
    wave_at_end_ = 0;
    return;
  }
  by_angle_ = std::abs(wave_at_end_) < least_wave;
  for (const double v : uniform_angles(6 * parallel.waves(1) + 48))
    by_angle_ = by_angle_ || std::abs(parallel.periods() * ends_at(parallel.along(v), v).second /
                                      (2 * wave_at_end_)) > most_crowding;
}

std::pair<double, double> SectorChart::ends_at(const RaysOfIsocurve& rays_at, double v) const {
  const Values u = parallel_->parameters_at_angles(rays_at, Values{{sector_.low, sector_.high}}, v);
  return {u[0],
          std::remainder(u[1] - u[0] - parallel_->base().windings[0] * (sector_.high - sector_.low), two_pi)};
}

SectorChart::Isocurve SectorChart::along(const Values& s, double v) const {
  const RaysOfIsocurve rays_at = parallel_->along(v);
  if (by_angle_) {
    Isocurve curve{rays_at(parallel_->parameters_at_angles(rays_at, s, v)), Values(s.size())};
    for (Index i = 0; i < s.size(); ++i)
      curve.rates[i] = 1 / std::abs(rate_round_z(curve.rays[i].tip(), curve.rays[i].tip_u()));
    return curve;
  }
  const auto [first, excess] = ends_at(rays_at, v);
  const int winding = parallel_->base().windings[0];
  const int periods = parallel_->periods();
  const double height = wave_at_end_ == 0 ? 0 : excess / (2 * wave_at_end_);
  const Eigen::ArrayXd phase = periods * (s.array() - (sector_.low + sector_.high) / 2);
  const Values u = first + winding * (s.array() - sector_.low) + height * (wave_at_end_ + phase.sin());
  return {rays_at(u), (winding + periods * height * phase.cos()).abs()};
}

}  // namespace epicycle::detail
