#include "numeric/gridding.hpp"

#include <array>
#include <cmath>

#include "numeric/fft.hpp"
#include "numeric/fourier.hpp"

namespace epicycle::detail {
namespace {

/// With this many grid points for each harmonic, the Gaussian's aliases and its tails stay under 2e-17.
constexpr Index oversampling = 8;
constexpr double bell_variance = 2.6;  // in grid steps
constexpr int bell_reach = 15;

using Bell = Eigen::Matrix<double, 2 * bell_reach, 1>;

/// The weights of the grid points from 1 - reach to reach, for a place between points 0 and 1.
Bell bell_at(double place) {
  static const auto heights = [] {
    std::array<double, bell_reach + 1> table{};
    for (int j = 0; j <= bell_reach; ++j)
      table[j] = std::exp(-j * j / (2 * bell_variance)) / std::sqrt(two_pi * bell_variance);
    return table;
  }();
  const double growth = std::exp(place / bell_variance);
  const double decay = 1 / growth;
  double ahead = std::exp(-place * place / (2 * bell_variance));
  double behind = ahead;
  Bell bell;
  for (int j = 0; j < bell_reach; ++j) {
    ahead *= growth;
    bell[bell_reach + j] = ahead * heights[j + 1];
    bell[bell_reach - 1 - j] = behind * heights[j];
    behind *= decay;
  }
  return bell;
}

/// The series without its constant, sharpened by as much as the Gaussian blurs it. Row i holds grid point
/// i + 1 - reach, so that no mean wraps round.
Matrix sharpened_grid(const Matrix& coefficients, Index size) {
  Values gains = Values::Zero(degree_of(coefficients) + 1);
  for (Index k = 1; k < gains.size(); ++k)
    gains[k] = std::exp(bell_variance / 2 * std::pow(two_pi * k / size, 2));
  const Matrix period = synthesise_by_fft(multiplied(coefficients, gains), size);
  Matrix grid(size + Bell::SizeAtCompileTime - 1, period.cols());
  grid << period.bottomRows(bell_reach - 1), period, period.topRows(bell_reach);
  return grid;
}

}  // namespace

bool gridding_pays(Index degree, const ValuesView& t) {
  return degree >= 512 && t.size() >= 4096 && t.cwiseAbs().maxCoeff() < 1e6;
}

Matrix gridded_sums(const Matrix& coefficients, const ValuesView& t) {
  const Index size = Fft::fast_size(oversampling * degree_of(coefficients));
  const Matrix grid = sharpened_grid(coefficients, size);
  // size/2π is carried in two doubles, so that high harmonics keep their phase.
  constexpr double per_turn = 0.15915494309189535;
  constexpr double per_turn_low = -9.839338337591243e-18;
  const double scale = size * per_turn;
  const double scale_low = product_rounding(size, per_turn) + size * per_turn_low;

  Matrix result(t.size(), coefficients.cols());
  for (Index i = 0; i < t.size(); ++i) {
    const double angle = t[i];
    const double cell = std::floor(angle * scale);
    const Bell bell = bell_at((angle * scale - cell) + product_rounding(angle, scale) + angle * scale_low);
    const Index first = (static_cast<Index>(cell) % size + size) % size;
    for (Index column = 0; column < result.cols(); ++column)
      result(i, column) = coefficients(0, column) + bell.dot(Eigen::Map<const Bell>(&grid(first, column)));
  }
  return result;
}

}  // namespace epicycle::detail
