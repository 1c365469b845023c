#include "modelling/wall/survey.hpp"

#include <algorithm>

namespace epicycle::detail {

Survey::Survey(const Parallel& parallel) : parallel_(&parallel) {
  constexpr double rays_per_wave = 6;
  constexpr double most_rays = 250'000;
  constexpr Index fewest_in_a_turn = 48;
  const double cells = (parallel.waves(0) + 1.0) * (parallel.waves(1) + 1.0);
  const double density = std::clamp(std::sqrt(most_rays / cells), 2.0, rays_per_wave);
  count_u_ = 4 + fewest_in_a_turn / parallel.periods() + static_cast<Index>(density * parallel.waves(0));
  count_v_ = fewest_in_a_turn + static_cast<Index>(density * parallel.waves(1));
  const Interval range = parallel.base().sheet.range(1);
  steps_ = {parallel.period() / count_u_, (range.high - range.low) / count_v_};
  const Values u = uniform_angles(count_u_) / parallel.periods();
  rays_.reserve(count_u_ * count_v_);
  for (Index j = 0; j < count_v_; ++j) {
    const Rays row = parallel.along(parameters(j * count_u_).y())(u);
    rays_.insert(rays_.end(), row.begin(), row.end());
  }
}

Eigen::Vector2d Survey::parameters(Index number) const {
  const Index j = number / count_u_;
  return {(number % count_u_) * steps_.x(), parallel_->base().sheet.range(1).low + (j + 0.5) * steps_.y()};
}

std::vector<Index> periodic_peaks(const Matrix& values, bool wraps, std::size_t most) {
  const Index rows = values.rows();
  const Index columns = values.cols();
  std::vector<Index> found;
  for (Index number = 0; number < values.size(); ++number) {
    bool peak = values(number) > -infinity;
    for (Index neighbour = 0; peak && neighbour < 9; ++neighbour) {
      const Index i = number % rows + neighbour % 3 - 1;
      const Index j = number / rows + neighbour / 3 - 1;
      if (!wraps && (j < 0 || j == columns)) continue;
      peak = values((i + rows) % rows, (j + columns) % columns) <= values(number);
    }
    if (peak) found.push_back(number);
  }
  std::ranges::stable_sort(found, [&](Index a, Index b) { return values(a) > values(b); });
  found.resize(std::min(found.size(), most));
  return found;
}

std::vector<Index> Survey::peaks(const Values& values, std::size_t most) const {
  return periodic_peaks(values.reshaped(count_u_, count_v_), !parallel_->base().polar(), most);
}

Summit Survey::highest(const Height& height, double floor) const {
  Values values(rays_.size());
  std::ranges::transform(rays_, values.begin(), height);
  // A sharp ridge shows as many peaks, of which the highest on the grid need not be the highest.
  constexpr std::size_t most_peaks = 24;
  Summit best;
  for (const Index number : peaks(values, most_peaks)) {
    Summit summit{values[number], parameters(number).x(), parameters(number).y()};
    if (summit.value >= floor) summit = climbed(height, summit);
    if (summit.value > best.value) best = summit;
  }
  return best;
}

Summit Survey::climbed(const Height& height, Summit summit) const {
  constexpr Index probes = 5;
  constexpr int most_zooms = 80;
  constexpr double least_reach = 1e-5;  // of a step: a peak falls off by the square of this
  // Nearer to a pole, rounding swamps the curvature, which differs from the pole's by the square of this.
  constexpr double pole_clearance = 1e-3;
  const Values offsets = Values::LinSpaced(probes, -1, 1);
  const Interval range = parallel_->base().sheet.range(1);
  double reach = 1;
  for (int zoom = 0; zoom < most_zooms && reach > least_reach; ++zoom) {
    const Summit from = summit;
    const Values u = from.u + offsets.array() * (reach * steps_.x());
    bool on_rim = false;
    for (Index j = 0; j < probes; ++j) {
      double v = from.v + offsets[j] * reach * steps_.y();
      if (parallel_->base().polar())
        v = std::clamp(v, range.low + pole_clearance, range.high - pole_clearance);
      const Rays rays = parallel_->along(v)(u);
      for (Index i = 0; i < probes; ++i) {
        const double value = height(rays[i]);
        constexpr double real_gain =
            1e-11;  // less is rounding, along which a level ridge would lead on for ever
        if (!(value > summit.value + real_gain * std::abs(summit.value))) continue;
        summit = {value, u[i], v};
        on_rim = i % (probes - 1) == 0 || j % (probes - 1) == 0;
      }
    }
    if (!on_rim) reach /= 3;
  }
  return summit;
}

}  // namespace epicycle::detail
