#include "forms/rational/form.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::rational {
namespace {

Real mobius_denominator(Real lambda, double t) { return lambda * (1 - Real{t}) + (1 - lambda) * t; }

/// φ of (7).
Values mobius(Real lambda, Values t) {
  for (double& value : t)
    value = static_cast<double>((1 - lambda) * value / mobius_denominator(lambda, value));
  return t;
}

/// Lemma 2. For a standard form, λ makes the end weights equal, and they are scaled to 1.
RationalCurve under_mobius(const RationalCurve& curve, Real lambda, bool standard) {
  Form form = form_of(curve);
  const int n = form.degree();
  const auto factor = [&](int i) {
    return form.bezier() ? wide::pow(lambda / (1 - lambda), static_cast<Real>(i))
                         : 1 / (2 * mobius_denominator(lambda, curve.nodes()[i]));
  };
  Real scale = standard ? 1 / (form.weight(0) * factor(0)) : 1;
  std::vector<Real> weights;
  for (int i = 0; i <= n; ++i) weights.push_back(scale * factor(i) * form.weight(i));
  if (standard) {
    form.weights.resize(n + 1);
    for (int i = 0; i <= n; ++i) form.weights[i] = i == 0 || i == n ? 1 : static_cast<double>(weights[i]);
  } else {
    scale = set_weights(form, weights);
  }
  for (int i = 0; i <= n; ++i) {
    if (weights[i] == 0) form.points.row(i) *= static_cast<double>(scale * factor(i));
  }
  form.nodes = mobius(lambda, form.nodes);
  return if_same(curve, curve_of(std::move(form)), "it crowds the parameter too much at one end",
                 [&](const Values& t) { return mobius(lambda, t); });
}

}  // namespace
}  // namespace epicycle::detail::rational

namespace epicycle {

RationalCurve RationalCurve::reparametrised(double lambda) const {
  detail::require_finite(lambda, "lambda");
  if (lambda <= 0 || lambda >= 1) detail::fail("lambda must lie between 0 and 1, not {}", lambda);
  return lambda == 0.5 ? *this : detail::rational::under_mobius(*this, lambda, false);
}

RationalCurve RationalCurve::standard_form() const {
  using detail::rational::Real;
  const detail::rational::Form& form = data_->form;
  const Real first = form.weight(0);
  const Real last = form.weight(degree());
  if (first == 1 && last == 1) return *this;
  if (form.bezier()) {
    return detail::rational::under_mobius(
        *this, 1 / (1 + detail::wide::pow(last / first, Real{1} / degree())), true);
  }
  const Real start = nodes()[0];
  const Real end = nodes()[degree()];
  const Real lambda = (first * end - last * start) / (first * (2 * end - 1) - last * (2 * start - 1));
  if (first != last && !(lambda > 0 && lambda < 1)) {
    detail::fail("these nodes and end weights have no standard form; slide the end nodes to 0 and 1 first");
  }
  return detail::rational::under_mobius(*this, first == last ? 0.5 : lambda, true);
}

}  // namespace epicycle
