#include <algorithm>

#include "forms/rational/form.hpp"
#include "numeric/simd/rational_points.hpp"

namespace epicycle::detail::rational {
namespace {

using Quad = Eigen::Vector4d;
using Quads = std::vector<Quad>;

Quads quads_of(const Form& form) {
  Quads quads;
  for (const Row& row : rows_of(form)) {
    quads.emplace_back(static_cast<double>(row.x), static_cast<double>(row.y), static_cast<double>(row.z),
                       static_cast<double>(row.w));
  }
  return quads;
}

/// Entry k is C(n, k) / C(n, k - 1).
std::vector<double> binomial_ratios(size_t count) {
  std::vector<double> ratios(count);
  for (size_t k = 1; k < count; ++k) ratios[k] = static_cast<double>(count - k) / static_cast<double>(k);
  return ratios;
}

/// The homogeneous point, as the linear-time method finds it.
Quad linear_time(const Quads& points, const std::vector<double>& ratios, double t) {
  Quad mean = points[0];
  double share = 1;
  for (size_t k = 1; k < points.size(); ++k) {
    const double gain = share * t * ratios[k];
    const double scale = 1 / (1 - t + gain);
    share = gain * scale;
    mean = (1 - t) * scale * mean + share * points[k];
  }
  return mean;
}

Index nearest_node(const Values& nodes, double t) {
  Index nearest = 0;
  (nodes.array() - t).abs().minCoeff(&nearest);
  return nearest;
}

Points bezier_derivative(const Form& form, const Values& t, int order) {
  Quads quads = quads_of(form);
  std::vector<Matrix> homogeneous(order + 1, Matrix::Zero(t.size(), 4));
  for (int m = 0; m <= order && !quads.empty(); ++m) {
    const std::vector<double> ratios = binomial_ratios(quads.size());
    for (Index i = 0; i < t.size(); ++i) homogeneous[m].row(i) = linear_time(quads, ratios, t[i]);
    const size_t degree = quads.size() - 1;
    for (size_t k = 0; k < degree; ++k) quads[k] = static_cast<double>(degree) * (quads[k + 1] - quads[k]);
    quads.pop_back();
  }
  return quotient_derivative(homogeneous, order);
}

/// Both sums of (3) are taken about the nearest node and times t - t_k, which leaves nothing singular.
Points barycentric_derivative(const Form& form, const Values& t, int order) {
  std::vector<Matrix> homogeneous(order + 1, Matrix(t.size(), 4));
  Quads sums(order + 1);
  for (Index at = 0; at < t.size(); ++at) {
    const Index k = nearest_node(form.nodes, t[at]);
    std::fill(sums.begin(), sums.end(), Quad::Zero());
    sums[0][3] = form.weights[k];
    for (Index i = 0; i < form.nodes.size(); ++i) {
      if (i == k) continue;
      const Vector chord = row_of(form.points, i) - row_of(form.points, k);
      const Quad term(chord.x(), chord.y(), chord.z(), 1);
      const double inverse = 1 / (t[at] - form.nodes[i]);
      double factor = ((i + k) % 2 == 0 ? inverse : -inverse) * form.weights[i];
      sums[0] += factor * (t[at] - form.nodes[k]) * term;
      factor *= form.nodes[i] - form.nodes[k];
      for (int m = 1; m <= order; ++m) {
        factor *= -m * inverse;
        sums[m] += factor * term;
      }
    }
    for (int m = 0; m <= order; ++m) homogeneous[m].row(at) = sums[m];
  }
  return quotient_derivative(homogeneous, order);
}

/// What the vectors leave: an end, a node, or a place where one of their reciprocals overflows.
Vector special_point(const Form& form, double t) {
  const Values at = Values::Constant(1, t);
  if (form.bezier()) {
    if (t == 1) return row_of(form.points, form.degree());
    return form.origin() + row_of(bezier_derivative(form, at, 0), 0);
  }
  return row_of(form.points, nearest_node(form.nodes, t)) + row_of(barycentric_derivative(form, at, 0), 0);
}

}  // namespace

Points points_of(const Form& form, const ValuesView& t, Evaluation bezier_method) {
  using Method = simd::RationalTerms::Method;
  const Vector origin = form.origin();
  simd::RationalTerms terms{.origin = {origin.x(), origin.y(), origin.z()},
                            .nodes = {form.nodes.begin(), form.nodes.end()}};
  if (bezier_method == Evaluation::de_casteljau) terms.method = Method::de_casteljau;
  if (!form.bezier()) terms.method = Method::barycentric;
  for (const Quad& quad : quads_of(form)) {
    const double sign = form.bezier() || terms.points.size() % 2 == 0 ? 1 : -1;
    terms.points.push_back({sign * quad[0], sign * quad[1], sign * quad[2], sign * quad[3]});
  }
  Points points(t.size(), 3);
  for (const Index i : simd::rational_points(terms, t.data(), t.size(), points.data()))
    points.row(i) = special_point(form, t[i]);
  return points;
}

Points derivative_of(const Form& form, const ValuesView& t, int order) {
  // In blocks, because every lower order is held too.
  constexpr Index block = 4096;
  Points result(t.size(), 3);
  for (Index first = 0; first < t.size(); first += block) {
    const Values part = t.segment(first, std::min(block, t.size() - first));
    result.middleRows(first, part.size()) =
        form.bezier() ? bezier_derivative(form, part, order) : barycentric_derivative(form, part, order);
  }
  return result;
}

}  // namespace epicycle::detail::rational
