#include "forms/rational/form.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/access.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::rational {
namespace {

void require_one_sign(const Form& form) {
  for (Index i = 0; i < form.weights.size(); ++i) {
    if (form.weights[i] == 0) fail("weights[{}] is 0; a barycentric weight cannot be zero", i);
    if (form.sign() * form.weights[i] > 0) continue;
    fail(
        "weights[{}] and weights[{}] differ in sign, so the curve has a pole between their nodes; give all "
        "weights one sign, as the formula itself alternates them",
        i - 1, i);
  }
}

bool single_point(const Form& form) {
  for (Index i = 1; i <= form.degree(); ++i) {
    if (row_of(form.points, i) != (form.weight(i) == 0 ? Vector(0, 0, 0) : form.origin())) return false;
  }
  return true;
}

}  // namespace

void require_nodes(const Values& nodes, Index count) {
  if (nodes.size() != count) fail("there are {} nodes for {} points", nodes.size(), count);
  require_finite(nodes, "nodes");
  for (Index i = 0; i < count; ++i) {
    if (nodes[i] < 0 || nodes[i] > 1) fail("nodes[{}] is {}, outside [0, 1]", i, nodes[i]);
    if (i > 0 && nodes[i] - nodes[i - 1] < least_node_gap) {
      fail("nodes[{}] is {} after {}; nodes must increase, by {} or more", i, nodes[i], nodes[i - 1],
           least_node_gap);
    }
  }
}

RationalCurve curve_of(Form form) {
  const Index count = form.points.rows();
  if (count < 2) fail("a rational curve needs 2 or more points, not {}", count);
  if (count - 1 > limits::rational_degree) {
    fail("degree {} is past the limit of {} for a rational curve", count - 1, limits::rational_degree);
  }
  require_points(form.points, "points");
  if (!form.bezier() || form.weights.size() > 0) require_weights(form.weights, count);
  if (!form.bezier()) {
    require_nodes(form.nodes, count);
    require_one_sign(form);
  }
  if (single_point(form)) fail("the curve is a single point, {}", point_text(form.origin()));
  auto data = std::make_shared<RationalCurveData>();
  data->form = std::move(form);
  return Access::make<RationalCurve>(std::move(data));
}

const Form& form_of(const RationalCurve& curve) { return Access::data(curve).form; }

Rows rows_of(const Form& form) {
  Rows rows;
  for (Index i = 0; i <= form.degree(); ++i) {
    const Vector point = form.weight(i) == 0 ? form.sign() * row_of(form.points, i) : row_of(form.points, i);
    rows.push_back(form.weight(i) == 0 ? as_given({point.x(), point.y(), point.z(), 0})
                                       : weighted(point, form.origin(), form.sign() * form.weight(i)));
  }
  return rows;
}

Real set_weights(Form& form, const std::vector<Real>& weights) {
  Real largest = 0;
  for (const Real& weight : weights) largest = std::max(largest, wide::abs(weight));
  const int exponent = largest > 0 && wide::isfinite(largest) ? wide::ilogb(largest) : 0;
  constexpr int drift = 20;                // bits; weights nearer to 1 stay as the formulas give them
  constexpr double least_weight = 1e-250;  // leaves its products with coordinates clear of underflow
  const Real scale = std::abs(exponent) > drift ? wide::ldexp(Real{1}, -exponent) : 1;
  form.weights.resize(std::ssize(weights));
  for (Index i = 0; i < form.weights.size(); ++i) {
    form.weights[i] = static_cast<double>(scale * weights[i]);
    if (weights[i] != 0 && std::abs(form.weights[i]) < least_weight) {
      fail("the weights would differ by a factor of over 1e250, which doubles cannot hold");
    }
  }
  return scale;
}

void set_point(Form& form, Index k, const Vector& point) {
  if (point.z() != 0) form.points = in_space(form.points);
  form.points.row(k) = point.head(form.points.cols());
}

std::vector<Real> blend_at(const Form& form, double t) {
  if (form.bezier()) return bernstein_values(form.degree(), t);
  const bool on_node = (form.nodes.array() == t).any();
  std::vector<Real> blend;
  for (Index i = 0; i < form.nodes.size(); ++i) {
    if (on_node) {
      blend.push_back(form.nodes[i] == t ? 1 : 0);
    } else {
      blend.push_back((i % 2 == 0 ? 1 : -1) / (Real{t} - form.nodes[i]));
    }
  }
  return blend;
}

Row blended(const Rows& rows, const std::vector<Real>& blend) {
  Row sum;
  for (size_t i = 0; i < rows.size(); ++i)
    sum = sum + wide::abs(blend[i]) * (blend[i] < 0 ? -rows[i] : rows[i]);
  return sum;
}

}  // namespace epicycle::detail::rational
