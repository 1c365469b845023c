#include "fit/tabulated.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/tolerances.hpp"

namespace epicycle::detail::point_fit {
namespace {

template <int Rows>
Eigen::Matrix<double, Rows, 1> interpolated(const Matrix& jets, const QuickGrid::Stencil& at) {
  Eigen::Matrix<double, Rows, 1> sum = Eigen::Matrix<double, Rows, 1>::Zero();
  for (Index j = 0; j < at.weights.size(); ++j) sum += at.weights[j] * jets.block<Rows, 1>(0, at.first + j);
  return sum;
}

}  // namespace

Tabulated::Tabulated(const Matrix& series) : degree_(degree_of(series)), grid_(degree_) {
  Matrix orders(series.rows(), 9);
  orders << series, differentiated(series, 1), differentiated(series, 2);
  jets_ = grid_.tabulated(orders).transpose();
}

Vector Tabulated::point(double t) const { return interpolated<3>(jets_, grid_.stencil(t)); }

Jet Tabulated::jet(double t) const {
  const auto sum = interpolated<9>(jets_, grid_.stencil(t));
  return {sum.head<3>(), sum.segment<3>(3), sum.tail<3>()};
}

Foot Tabulated::foot(const Vector& target, double t) const {
  // Short steps, so that the foot cannot hop across a thin tip to the other side.
  double reach = 0.5 / degree_;
  Jet here = jet(t);
  constexpr int most_rounds = 30;
  constexpr double least_stiffness = 0.1;  // keeps the step downhill near a centre of curvature
  constexpr double nil = 4 * epsilon;      // a step this short is rounding, in an outline of unit size
  for (int round = 0; round < most_rounds; ++round) {
    const Vector gap = target - here.point;
    const double speed = here.velocity.squaredNorm();
    const double stiffness = std::max(speed - gap.dot(here.acceleration), least_stiffness * speed);
    if (stiffness <= 0) break;
    const double step = std::clamp(gap.dot(here.velocity) / stiffness, -reach, reach);
    if (step * step * stiffness <= rounding_noise * gap.squaredNorm() + nil * nil) break;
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
  const Index count = grid_.size();
  const Values squares = (jets_.topRows<3>().colwise() - target).colwise().squaredNorm();
  double least = infinity;
  for (Index i = 0; i < count; ++i) {
    if (squares[i] > squares[i + 1] || squares[i] > squares[(i + count - 1) % count]) continue;
    least = std::min(least, foot(target, two_pi * i / count).distance);
  }
  return least;
}

double Tabulated::slowest() const {
  const Index count = grid_.size();
  double least = infinity;
  double sum = 0;
  for (Index i = 0; i < count; ++i) {
    const Vector velocity = jets_.block<3, 1>(3, i);
    const Vector change = jets_.block<3, 1>(3, i + 1) - velocity;
    const double share =
        std::clamp(-velocity.dot(change) / (change.squaredNorm() + near_underflow), 0.0, 1.0);
    least = std::min(least, (velocity + share * change).norm());
    sum += velocity.norm();
  }
  return least * count / sum;
}

}  // namespace epicycle::detail::point_fit
