#include <algorithm>
#include <cmath>

#include "modelling/frame.hpp"

namespace epicycle::detail {

void Frame::prepare_variation() {
  const auto speeds = [&](const Values& angles) {
    return each(angles, [](const Station& s) { return s.speed; });
  };
  const LengthTable lengths(speeds, joints_);

  // A straight stretch has few chords, and the section may do anything along them.
  constexpr double steps_in_a_turn = 64;  // a tenth of a radian each
  constexpr double steps_to_a_size = 16;
  const double steps = steps_in_a_turn * std::abs(variation_.twist) / two_pi +
                       steps_to_a_size * static_cast<double>(variation_.sizes.size());
  std::vector<double> finer{grid_[0]};
  for (Index i = 1; i < grid_.size(); ++i) {
    const double share = (lengths.length_at(grid_[i]) - lengths.length_at(grid_[i - 1])) / length_;
    const int count = 1 + static_cast<int>(share * steps);
    for (int k = 1; k <= count; ++k)
      finer.push_back(std::lerp(grid_[i - 1], grid_[i], static_cast<double>(k) / count));
  }
  grid_ = to_values(finer);
  lengths_ = lengths;
  if (variation_.sizes.size() == 0) return;

  const BoundedWave& sizes = sizes_.emplace(variation_.sizes);
  const Values samples = uniform_angles(static_cast<Index>(steps_to_a_size) * variation_.sizes.size());
  size_bend_ = sizes.at(samples, 2).cwiseAbs().maxCoeff() * std::pow(two_pi / length_, 2);
}

void Frame::vary(std::vector<Station>& stations) const {
  if (!lengths_) return;
  Values phases(std::ssize(stations));
  Index i = 0;
  for (Station& s : stations) {
    const double rounds = std::floor(s.angle / two_pi);
    const double share = lengths_->length_at(s.angle - two_pi * rounds) / lengths_->total();
    const double turn = variation_.twist * (rounds + share);
    s.x_axis = std::cos(turn) * s.x_axis + std::sin(turn) * cross(s.tangent, s.x_axis);
    s.y_axis = handedness_ * cross(s.tangent, s.x_axis);
    phases[i++] = two_pi * share;
  }
  if (!sizes_) return;
  const Values sizes = sizes_->at(phases);
  const Values slopes = sizes_->at(phases, 1);
  for (i = 0; i < sizes.size(); ++i) {
    stations[i].size = sizes[i];
    stations[i].growth = slopes[i] / sizes[i] * two_pi / length_;
  }
}

}  // namespace epicycle::detail
