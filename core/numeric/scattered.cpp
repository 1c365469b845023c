#include "numeric/scattered.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/fft.hpp"

namespace epicycle::detail::point_fit {
namespace {

constexpr int stencil_width = 16;
using StencilWeights = std::array<double, stencil_width>;

constexpr StencilWeights stencil_scales = [] {
  StencilWeights scales{};
  for (int j = 0; j < stencil_width; ++j) {
    double product = 1;
    for (int k = 0; k < stencil_width; ++k) product *= k == j ? 1 : j - k;
    scales[j] = 1 / product;
  }
  return scales;
}();

/// Calls visit(index, Lagrange weight) for the grid points round t.
template <class Visit>
void visit_stencil(double t, Index count, const Visit& visit) {
  const double position = t / two_pi * count;
  const double first = std::floor(position) - (stencil_width / 2.0 - 1);
  const double x = position - first;
  StencilWeights weights = stencil_scales;
  double before = 1;
  double after = 1;
  for (int j = 0, k = stencil_width - 1; k >= 0; ++j, --k) {
    weights[j] *= before;
    weights[k] *= after;
    before *= x - j;
    after *= x - k;
  }
  Index index = (static_cast<Index>(first) % count + count) % count;
  for (const double weight : weights) {
    visit(index, weight);
    if (++index == count) index = 0;
  }
}

}  // namespace

Index fine_count(Index degree) { return Fft::fast_size(std::max<Index>(16 * degree, 128)); }

Tabulated::Tabulated(const Matrix& series) : degree_(degree_of(series)) {
  Matrix orders(series.rows(), 9);
  orders << series, differentiated(series, 1), differentiated(series, 2);
  grid_ = synthesise(orders, fine_count(degree_)).transpose();
}

Vector Tabulated::point(double t) const {
  Vector sum = Vector::Zero();
  visit_stencil(t, grid_.cols(),
                [&](Index index, double weight) { sum += weight * grid_.block<3, 1>(0, index); });
  return sum;
}

Jet Tabulated::jet(double t) const {
  Eigen::Matrix<double, 9, 1> sum = Eigen::Matrix<double, 9, 1>::Zero();
  visit_stencil(t, grid_.cols(),
                [&](Index index, double weight) { sum += weight * grid_.block<9, 1>(0, index); });
  return {sum.head<3>(), sum.segment<3>(3), sum.tail<3>()};
}

Foot Tabulated::foot(const Vector& target, double t) const {
  // Short steps, so that the foot cannot hop across a thin tip to the other side.
  double reach = 0.5 / degree_;
  Jet here = jet(t);
  for (int round = 0; round < 30; ++round) {
    const Vector gap = target - here.point;
    const double speed = here.velocity.squaredNorm();
    const double stiffness = std::max(speed - gap.dot(here.acceleration), 0.1 * speed);
    if (stiffness <= 0) break;
    const double step = std::clamp(gap.dot(here.velocity) / stiffness, -reach, reach);
    if (step * step * stiffness <= 1e-12 * gap.squaredNorm() + 1e-30) break;
    const Jet there = jet(t + step);
    if ((target - there.point).squaredNorm() < gap.squaredNorm()) {
      t += step;
      here = there;
    } else {
      reach = std::abs(step) / 4;
    }
  }
  return {t, (target - here.point).norm()};
}

double Tabulated::distance(const Vector& target) const {
  const Index count = grid_.cols();
  const Values squares = (grid_.topRows<3>().colwise() - target).colwise().squaredNorm();
  double least = infinity;
  for (Index i = 0; i < count; ++i) {
    if (squares[i] > squares[(i + 1) % count] || squares[i] > squares[(i + count - 1) % count]) continue;
    least = std::min(least, foot(target, two_pi * i / count).distance);
  }
  return least;
}

double Tabulated::slowest() const {
  const Index count = grid_.cols();
  double least = infinity;
  double sum = 0;
  for (Index i = 0; i < count; ++i) {
    const Vector velocity = grid_.block<3, 1>(3, i);
    const Vector change = grid_.block<3, 1>(3, (i + 1) % count) - velocity;
    const double share = std::clamp(-velocity.dot(change) / (change.squaredNorm() + 1e-300), 0.0, 1.0);
    least = std::min(least, (velocity + share * change).norm());
    sum += velocity.norm();
  }
  return least * count / sum;
}

Matrix scattered_values(const Matrix& series, const Values& t) {
  const Matrix grid = synthesise(series, fine_count(degree_of(series)));
  Matrix values(t.size(), 3);
  for (Index i = 0; i < t.size(); ++i) {
    Vector sum = Vector::Zero();
    visit_stencil(t[i], grid.rows(),
                  [&](Index index, double weight) { sum += weight * row_of(grid, index); });
    values.row(i) = sum;
  }
  return values;
}

Matrix impulse_series(const Values& t, const Matrix& values, Index degree, Index grid) {
  Matrix spread = Matrix::Zero(grid, values.cols());
  for (Index i = 0; i < t.size(); ++i) {
    visit_stencil(t[i], grid, [&](Index index, double weight) {
      for (Index column = 0; column < values.cols(); ++column) {
        spread(index, column) += weight * values(i, column);
      }
    });
  }
  return with_degree(analyse(spread), degree) * static_cast<double>(grid);
}

}  // namespace epicycle::detail::point_fit
