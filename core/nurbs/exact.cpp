#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/rational/bernstein.hpp"
#include "numeric/check.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

// Let z(s) be a uniform complex spline of degree q that turns by π over one period, so that
// e^{it} = z/conj(z) goes once round. Times |z|^2N, harmonic k of a series of degree N is then
// z^(N+k)·conj(z)^(N-k): a spline of degree 2qN that is as smooth as z.
namespace epicycle::detail {
namespace {

using Bernstein = std::vector<WideComplex>;

constexpr int largest_exact_degree = limits::nurbs_degree / 2;

int smoothest_turn(Index degree) {
  if (degree > largest_exact_degree) {
    fail(
        "an exact NURBS of a shape of degree {} needs degree {}, and Open CASCADE stops at {}; "
        "the exact form is limited to degree {}, so convert to a tolerance instead",
        degree, 2 * degree, limits::nurbs_degree, largest_exact_degree);
  }
  return std::min(3, largest_exact_degree / static_cast<int>(degree));
}

WideComplex unit_at(const Wide& angle) { return {wide::cos(angle), wide::sin(angle)}; }

/// The first span of z in Bézier form, with z(0) = 1.
Bernstein first_turn(int q, Index spans) {
  const auto pole = [&](int j) { return unit_at(wide::pi() * (j - (q - 1) / 2.0) / spans); };
  Bernstein z{pole(0), pole(1)};
  if (q == 2) z = {(pole(0) + pole(1)) / Wide{2}, pole(1), (pole(1) + pole(2)) / Wide{2}};
  if (q == 3) {
    z = {(pole(0) + Wide{4} * pole(1) + pole(2)) / Wide{6}, (Wide{2} * pole(1) + pole(2)) / Wide{3},
         (pole(1) + Wide{2} * pole(2)) / Wide{3}, (pole(1) + Wide{4} * pole(2) + pole(3)) / Wide{6}};
  }
  const WideComplex start = z[0];
  for (WideComplex& value : z) value /= start;
  return z;
}

Bernstein bernstein_product(const Bernstein& a, const Bernstein& b) {
  Bernstein result(a.size() + b.size() - 1);
  const auto binomials_for = [](const Bernstein& p) {
    return rational::binomials(static_cast<int>(p.size()) - 1);
  };
  const std::vector<Wide> of_a = binomials_for(a);
  const std::vector<Wide> of_b = binomials_for(b);
  const std::vector<Wide> of_result = binomials_for(result);
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; j < b.size(); ++j) result[i + j] += a[i] * b[j] * of_a[i] * of_b[j];
  }
  for (size_t i = 0; i < result.size(); ++i) result[i] /= of_result[i];
  return result;
}

/// One step of de Casteljau's algorithm: the blossom with one argument fixed.
void fix_argument(Bernstein& values, Wide s) {
  for (size_t i = 0; i + 1 < values.size(); ++i) values[i] += s * (values[i + 1] - values[i]);
  values.pop_back();
}

struct ExactAxis {
  SplineAxis axis;
  Matrix poles;  ///< column j holds the poles of basis function j, times |z|^2N
};

ExactAxis exact_axis(Index degree, Index spans, double start) {
  const int q = smoothest_turn(degree);
  const int spline_degree = 2 * q * static_cast<int>(degree);
  const int multiplicity = spline_degree - (q - 1);
  const Bernstein z = first_turn(q, spans);
  Bernstein conjugate = z;
  for (WideComplex& value : conjugate) value = conj(value);

  ExactAxis result{periodic_axis(spline_degree, spans, multiplicity, start),
                   Matrix(spans * multiplicity, 2 * degree + 1)};
  for (Index k = 0; k <= degree; ++k) {
    Bernstein wave{1};
    for (Index factor = -degree; factor < degree; ++factor)
      wave = bernstein_product(wave, factor < k ? z : conjugate);
    for (int j = 0; j < multiplicity; ++j) {
      // Pole j is the blossom at j copies of the next knot, up to q - 1 of the previous, and this one.
      Bernstein blossom = wave;
      for (int copy = j; copy < q - 1; ++copy) fix_argument(blossom, -1);
      for (Index span = 0; span < spans; ++span) {
        const WideComplex pole = blossom[j] * unit_at(k * (start + 2 * wide::pi() * span / spans));
        result.poles(span * multiplicity + j, 2 * k) = static_cast<double>(pole.imag());
        result.poles(span * multiplicity + j, std::max<Index>(2 * k - 1, 0)) =
            static_cast<double>(pole.real());
      }
    }
  }
  return result;
}

/// The fewest spans, an even number, that keep the weights of |z|^2N within a factor of two.
Index even_spans(Index degree) {
  for (Index spans = 4;; spans += 2) {
    const Values weights = exact_axis(degree, spans, 0).poles.col(0);
    if (weights.minCoeff() >= weights.maxCoeff() / 2) return spans;
  }
}

/// The angle by which t has advanced at the share s of a span.
double turned_angle(Bernstein z, double s) {
  while (z.size() > 1) fix_argument(z, s);
  return 2 * std::atan2(static_cast<double>(z[0].imag()), static_cast<double>(z[0].real()));
}

/// Applies `within(z, share, step)`, which gives an offset into a span, to the span of each value.
Values mapped_by_span(const SplineAxis& axis, int degree, Values values,
                      const std::function<double(const Bernstein&, double, double)>& within) {
  require_axis(axis);
  require_finite(values, "the parameters");
  const int q = degree >= 1 && degree <= largest_exact_degree ? smoothest_turn(degree) : 0;
  if (!axis.periodic || axis.degree != 2 * q * degree || axis.multiplicities[0] != axis.degree - q + 1) {
    fail("these knots are not those of the exact form of a closed shape of degree {}", degree);
  }
  const Index spans = axis.knots.size() - 1;
  const Bernstein z = first_turn(q, spans);
  const double step = two_pi / spans;
  for (double& value : values) {
    const double knot = axis.knots[0] + step * std::floor((value - axis.knots[0]) / step);
    value = knot + within(z, (value - knot) / step, step);
  }
  return values;
}

}  // namespace

NurbsSurface exact_nurbs(const Series& series, const Sheet& sheet) {
  const bool surface = series.width() > 1;
  const Index width = series.width();
  Matrix blocks = Matrix::Zero(series.coefficients.rows(), 4 * width);
  blocks(0, 3 * width) = 1;
  blocks.leftCols(series.coefficients.cols()) = series.coefficients;
  const double mean_weight = blocks(0, 3 * width);

  Index spans_u = even_spans(series.degree_u());
  Index spans_v = surface ? even_spans(series.degree_v()) : 0;
  for (;; spans_u += 2 * (1 + spans_u / 8), spans_v += 2 * (1 + spans_v / 8)) {
    const ExactAxis u = exact_axis(series.degree_u(), spans_u, sheet.range(0).low);
    const ExactAxis v = surface ? exact_axis(series.degree_v(), spans_v, sheet.range(1).low)
                                : ExactAxis{{}, Matrix::Ones(1, 1)};
    if (u.poles.rows() * v.poles.rows() > limits::poles) {
      fail(
          "an exact NURBS with positive weights needs more than the limit of {} poles; convert to a "
          "tolerance",
          limits::poles);
    }
    const Matrix rows = blocks_to_rows(along_axes(
                                           blocks, 4, [&](const Matrix& c) -> Matrix { return u.poles * c; },
                                           [&](const Matrix& c) -> Matrix { return v.poles * c; }),
                                       4);
    const double least = rows.col(3).minCoeff();
    if (least < series.floor * u.poles.col(0).minCoeff() * v.poles.col(0).minCoeff() / 2) continue;

    const double radius = radius_of(rows);
    const double terms =
        blocks.leftCols(3 * width).cwiseAbs().sum() + radius * blocks.rightCols(width).cwiseAbs().sum();
    const double largest = u.poles.cwiseAbs().maxCoeff() * v.poles.cwiseAbs().maxCoeff();
    const double bound =
        (series.noise + radius * series.weight_noise) / series.floor +
        (blocks.rows() + width + 4) * epsilon * largest * terms / least +
        (knot_rounding(u.axis) + knot_rounding(v.axis)) * radius * rows.col(3).maxCoeff() / least +
        pole_rounding(series.origin, radius, u.axis.degree + v.axis.degree);
    auto [poles, weights] = from_homogeneous(rows / mean_weight, series.origin);
    return {u.axis, v.axis, std::move(poles), std::move(weights), true, bound};
  }
}

}  // namespace epicycle::detail

namespace epicycle {

Values angle_at_exact_parameter(const SplineAxis& axis, int degree, const Values& s) {
  return detail::mapped_by_span(axis, degree, s, [](const auto& z, double share, double /*step*/) {
    return detail::turned_angle(z, share);
  });
}

Values exact_parameter_at_angle(const SplineAxis& axis, int degree, const Values& t) {
  return detail::mapped_by_span(axis, degree, t, [](const auto& z, double share, double step) {
    // The map is within 11% of the identity in slope, so each step gains a digit.
    double s = share;
    for (int pass = 0; pass < 18; ++pass) s += share - detail::turned_angle(z, s) / step;
    return s * step;
  });
}

}  // namespace epicycle
