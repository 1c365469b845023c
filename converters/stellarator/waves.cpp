#include "stellarator/waves.hpp"

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

std::array<TorusWave, 2> product_of(const TorusWave& a, const TorusWave& b) {
  return {{{a.m + b.m, a.k + b.k, (a.cosine * b.cosine - a.sine * b.sine) / 2,
            (a.sine * b.cosine + a.cosine * b.sine) / 2},
           {a.m - b.m, a.k - b.k, (a.cosine * b.cosine + a.sine * b.sine) / 2,
            (a.sine * b.cosine - a.cosine * b.sine) / 2}}};
}

WaveSum::WaveSum(int highest_k, int highest_m) : count_u_(2 * highest_k + 1), count_v_(2 * highest_m + 1) {
  if (std::max(highest_k, highest_m) > limits::surface_degree)
    fail("the surface needs a degree past the limit of {}; lower MPOL or NTOR", limits::surface_degree);
  if (count_u_ * count_v_ > limits::net_points) {
    fail("the boundary needs {} by {} coefficients, past the limit of {}; lower MPOL or NTOR", count_u_,
         count_v_, limits::net_points);
  }
  terms_ = Points::Zero(count_u_ * count_v_, 3);
}

void WaveSum::add(Along direction, const TorusWave& wave) {
  if (direction == Along::z) return add_to_axis(2, wave);
  // The radius points along (cos φ, sin φ), and the way round z along (-sin φ, cos φ).
  const TorusWave x = direction == Along::radius ? TorusWave{0, 1, 1, 0} : TorusWave{0, 1, 0, -1};
  const TorusWave y = direction == Along::radius ? TorusWave{0, 1, 0, 1} : TorusWave{0, 1, 1, 0};
  for (const TorusWave& part : product_of(wave, x)) add_to_axis(0, part);
  for (const TorusWave& part : product_of(wave, y)) add_to_axis(1, part);
}

void WaveSum::add_to_axis(int axis, TorusWave wave) {
  if (wave.m < 0) wave = {-wave.m, -wave.k, wave.cosine, -wave.sine};
  const auto [m, k, c, s] = wave;
  const int cos_cos = std::max(2 * std::abs(k) - 1, 0) * count_v_ + std::max(2 * m - 1, 0);
  const double sign = k < 0 ? -1 : 1;
  terms_(cos_cos, axis) += c;
  if (m != 0) terms_(cos_cos + 1, axis) += s;
  if (k != 0) terms_(cos_cos + count_v_, axis) += sign * s;
  if (m != 0 && k != 0) terms_(cos_cos + count_v_ + 1, axis) -= sign * c;
}

CyclicSurface WaveSum::surface() const {
  ControlNet net{.basis = Basis::fourier, .count_u = 3, .count_v = 3};
  for (int at = 0; at < count_u_ * count_v_; ++at) {
    if (terms_(at, 0) == 0 && terms_(at, 1) == 0 && terms_(at, 2) == 0) continue;
    net.count_u = std::max(net.count_u, (at / count_v_ + 1) | 1);
    net.count_v = std::max(net.count_v, (at % count_v_ + 1) | 1);
  }
  net.points.resize(net.count_u * net.count_v, 3);
  for (int i = 0; i < net.count_u; ++i)
    net.points.middleRows(i * net.count_v, net.count_v) = terms_.middleRows(i * count_v_, net.count_v);
  return CyclicSurface::from_net(net);
}

}  // namespace epicycle::detail
