#include <algorithm>

#include "forms/trig/barycentric.hpp"

namespace epicycle::detail {
namespace {

/// Taylor coefficients in half the parameter.
using Jet = std::array<Wide, barycentric_orders + 1>;

Jet jet_product(const Jet& a, const Jet& b) {
  Jet product{};
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; i + j < a.size(); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

Jet jet_quotient(Jet a, const Jet& b) {
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 1; j <= i; ++j) a[i] -= b[j] * a[i - j];
    a[i] /= b[0];
  }
  return a;
}

void add_multiple(Jet& sum, Wide factor, const Jet& jet) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += factor * jet[i];
}

struct HalfWave {
  HalfWave(const HalfAngle& t, const HalfAngle& node) {
    const Wide s = half_sine(t, node);
    const Wide c = half_cosine(t, node);
    sine = {s, c, -s / 2, -c / 6};
    cosine = {c, -s, -c / 2, s / 6};
  }
  Jet sine{};
  Jet cosine{};
};

}  // namespace

Vector derivative_at(const NodeTerms& terms, double t, int order) {
  const HalfAngle angle(wrapped(t));
  const NodeTerm& nearest =
      *std::min_element(terms.begin(), terms.end(), [&](const NodeTerm& a, const NodeTerm& b) {
        return wide::abs(half_sine(angle, a.angle)) < wide::abs(half_sine(angle, b.angle));
      });
  // Both sums are multiplied by the nearest node's sine, which removes its singularity.
  const HalfWave near(angle, nearest.angle);
  const Jet one{1};
  const Jet factor = nearest.multiplicity == 2 ? jet_product(near.sine, near.sine) : near.sine;
  std::array<Jet, 3> numerator{};
  Jet denominator{};
  for (const NodeTerm& term : terms) {
    const HalfWave wave(angle, term.angle);
    const Jet& cancelled = nearest.multiplicity == 2 ? near.sine : one;
    const Jet cosecant = &term == &nearest ? cancelled : jet_quotient(factor, wave.sine);
    Jet share{};
    add_multiple(share, term.residue, cosecant);
    if (term.multiplicity == 2) {
      add_multiple(
          share, term.second,
          &term == &nearest ? wave.cosine : jet_quotient(jet_product(cosecant, wave.cosine), wave.sine));
      for (int c = 0; c < 3; ++c) add_multiple(numerator[c], 2 * term.second * term.tangent[c], cosecant);
    }
    add_multiple(denominator, 1, share);
    for (int c = 0; c < 3; ++c) add_multiple(numerator[c], Wide{term.point[c]} - nearest.point[c], share);
  }
  const Jet factorial_over_power_of_two{1, 0.5, 0.5, 0.75};
  Vector result;
  for (int c = 0; c < 3; ++c) {
    result[c] = static_cast<double>(factorial_over_power_of_two[order] *
                                    jet_quotient(numerator[c], denominator)[order]);
  }
  return result;
}

}  // namespace epicycle::detail
