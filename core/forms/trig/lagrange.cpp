#include "forms/trig/lagrange.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "numeric/half_angle.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

class LagrangeBasis {
 public:
  explicit LagrangeBasis(const Values& nodes)
      : angles_(nodes.begin(), nodes.end()), products_(nodes.size(), 1) {
    for (size_t i = 0; i < angles_.size(); ++i) {
      for (size_t j = 0; j < angles_.size(); ++j) products_[i] *= i == j ? 1 : chord(angles_[i], angles_[j]);
    }
  }

  std::vector<Wide> at(const HalfAngle& t) const {
    std::vector<Wide> basis(angles_.size());
    Wide product = 1;
    for (size_t i = 0; i < basis.size(); ++i) product *= basis[i] = chord(t, angles_[i]);
    for (size_t i = 0; i < basis.size(); ++i) {
      basis[i] = basis[i] == 0 ? 1 : product / (basis[i] * products_[i]);
      // An even count needs one more half-angle factor to have period 2π.
      if (basis.size() % 2 == 0) basis[i] *= half_cosine(t, angles_[i]);
    }
    return basis;
  }

 private:
  std::vector<HalfAngle> angles_;
  std::vector<Wide> products_;
};

}  // namespace

void require_nodes(const Values& nodes, Index count, std::string_view what) {
  if (nodes.size() != count) fail("there are {} {} for {} points", nodes.size(), what, count);
  if (count > limits::nodes) fail("{} {} are past the limit of {}", count, what, limits::nodes);
  require_finite(nodes, what);
  std::vector<std::pair<double, Index>> order;
  for (Index i = 0; i < count; ++i) order.emplace_back(wrapped(nodes[i]), i);
  std::sort(order.begin(), order.end());
  order.emplace_back(order[0].first + two_pi, order[0].second);
  for (Index i = 0; i < count; ++i) {
    if (order[i + 1].first - order[i].first > rounding_noise) continue;
    fail("{0}[{1}] and {0}[{2}] are the same angle; nodes must differ modulo 2 pi", what, order[i].second,
         order[i + 1].second);
  }
}

Resampled resampled_uniformly(const Matrix& values, const Values& nodes) {
  const Index count = nodes.size();
  const LagrangeBasis functions(nodes);
  const Index grid = count / 2 * 2 + 1;
  Resampled result{Matrix(grid, values.cols())};
  for (Index row = 0; row < grid; ++row) {
    const std::vector<Wide> basis = functions.at(HalfAngle(2 * wide::pi() * row / grid));
    Wide lebesgue = 0;
    for (const Wide& value : basis) lebesgue += wide::abs(value);
    result.lebesgue = std::max(result.lebesgue, static_cast<double>(lebesgue));
    for (Index column = 0; column < values.cols(); ++column) {
      Wide sum = 0;
      for (Index i = 0; i < count; ++i) sum += basis[i] * values(i, column);
      result.values(row, column) = static_cast<double>(sum);
    }
  }
  return result;
}

Values lagrange_basis_at(const Values& nodes, double t) {
  const std::vector<Wide> basis = LagrangeBasis(nodes).at(HalfAngle(t));
  Values values(std::ssize(basis));
  for (Index i = 0; i < values.size(); ++i) values[i] = static_cast<double>(basis[i]);
  return values;
}

}  // namespace epicycle::detail
