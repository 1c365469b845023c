#include "core/reference.hpp"

#include <boost/math/special_functions/ellint_2.hpp>

#include "numeric/numeric.hpp"
#include "numeric/wide.hpp"

namespace epicycle::test {
namespace {

using detail::Wide;
namespace wide = detail::wide;

/// Róth et al. 2009, Theorem 3, scaled to sum to 1.
Wide cosine_power(int count, Wide x) {
  Wide value = Wide{1} / count;
  for (int k = 1; k <= count / 2; ++k) value *= (1 + wide::cos(x)) * k / (2 * k - 1);
  return value;
}

/// The Dirichlet kernel in closed form.
Wide dirichlet(int count, Wide x) {
  if (wide::abs(wide::sin(x / 2)) < 1e-14) return 1;
  return wide::sin(count * x / 2) /
         (count * (count % 2 == 1 ? wide::sin(x / 2) : wide::sin(x / 2) / wide::cos(x / 2)));
}

/// Ramanantoanina and Hormann 2024, (16); an even count takes half of the last term.
Wide tangent_kernel(int count, int d, Wide x) {
  Wide sum = 0;
  for (int k = 1; k <= count / 2; ++k) {
    sum += wide::cos(k * x) * wide::sin(k * d * wide::pi() / count) / (2 * k == count ? 2 * k : k);
  }
  return Wide{1} / count + 2 * sum / (d * wide::pi());
}

Wide basis_function(Basis basis, int count, int i, Wide t) {
  const Wide node = 2 * wide::pi() * i / count;
  const int harmonic = (i + 1) / 2;
  if (basis == Basis::fourier)
    return i == 0 || i % 2 == 1 ? wide::cos(harmonic * t) : wide::sin(harmonic * t);
  if (basis == Basis::bezier) return cosine_power(count, t - node);
  if (basis == Basis::cyclic) return cosine_power(count, t + node);
  if (basis == Basis::lagrange) return dirichlet(count, t - node);
  return tangent_kernel(count, basis == Basis::tangent1 ? 1 : 2, t - node);
}

}  // namespace

Values basis_functions(Basis basis, int count, double t) {
  Values result(count);
  for (int i = 0; i < count; ++i) result[i] = static_cast<double>(basis_function(basis, count, i, t));
  return result;
}

Values cardinal_functions(const Values& nodes, double t) {
  Values result(nodes.size());
  for (int i = 0; i < nodes.size(); ++i) {
    Wide product = 1;
    for (int j = 0; j < nodes.size(); ++j) {
      const Wide node = nodes[j];
      if (j != i) product *= wide::sin((t - node) / 2) / wide::sin((nodes[i] - node) / 2);
    }
    result[i] = static_cast<double>(product);
  }
  return result;
}

Vector blend(const Values& functions, const Points& points, const Values& weights) {
  Vector numerator = Vector::Zero();
  double denominator = 0;
  for (int i = 0; i < functions.size(); ++i) {
    const double weight = weights.size() > 0 ? weights[i] : 1;
    numerator += functions[i] * (weight == 0 ? 1 : weight) * detail::row_of(points, i);
    denominator += functions[i] * weight;
  }
  return weights.size() > 0 ? Vector(numerator / denominator) : numerator;
}

Points trace(const Values& t, const std::function<Vector(double)>& path) {
  Points points(t.size(), 3);
  for (int i = 0; i < t.size(); ++i) points.row(i) = path(t[i]);
  return points;
}

Values probe_angles() { return Values::LinSpaced(11, -1.234, 8.765); }

CyclicSurface surface_through(int count_u, int count_v, const std::function<Vector(double, double)>& map) {
  Points points(count_u * count_v, 3);
  for (int i = 0; i < count_u; ++i) {
    for (int j = 0; j < count_v; ++j)
      points.row(i * count_v + j) = map(2 * pi * i / count_u, 2 * pi * j / count_v);
  }
  return CyclicSurface::from_net({Basis::lagrange, count_u, count_v, points});
}

double elliptic_e(double modulus) {
  namespace policies = boost::math::policies;
  return boost::math::ellint_2(modulus, policies::make_policy(policies::promote_double<false>()));
}

}  // namespace epicycle::test
