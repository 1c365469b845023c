#include "forms/trig/sheet.hpp"

#include <cmath>

#include "numeric/fft.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// The values of v at which the isocurve along u is one point.
std::vector<double> collapsed_isocurves(const Series& series, double allowed) {
  const Index count_u = Fft::fast_size(2 * series.degree_u() + 1);
  const Index count_v = Fft::fast_size(8 * series.degree_v() + 8);
  const Points grid = evaluate_uniform(series, count_u, count_v);
  Values spread = Values::Zero(count_v);
  for (Index i = 1; i < count_u; ++i) {
    spread += (grid.middleRows(i * count_v, count_v) - grid.topRows(count_v)).rowwise().squaredNorm();
  }
  const auto offsets = [&](double v, int dv) -> Points {
    const Points ring = evaluate_grid(series, uniform_angles(count_u), Values::Constant(1, v), 0, dv);
    return ring.rowwise() - ring.row(0);
  };

  std::vector<double> found;
  for (Index j = 0; j < count_v; ++j) {
    const double before = spread[(j + count_v - 1) % count_v];
    const double after = spread[(j + 1) % count_v];
    // Within half a step of a zero, the square is at most a ninth of its farther neighbour's.
    if (spread[j] > before || spread[j] >= after || spread[j] > std::max(before, after) / 3) continue;
    double v = two_pi * j / count_v;
    for (int step = 0; step < 60; ++step) {
      const Points slope = offsets(v, 1);
      const double change = offsets(v, 0).cwiseProduct(slope).sum() / slope.squaredNorm();
      if (!(std::abs(change) > 4 * epsilon && std::abs(change) < two_pi / count_v)) break;
      v -= change;
    }
    if (offsets(v, 0).rowwise().norm().maxCoeff() <= allowed) found.push_back(v);
  }
  return found;
}

/// Whether surface(u + turn, 2·pole - v) = surface(u, v). The grid is fine enough to prove it.
bool mirrors_at(const Series& series, double pole, double turn, double allowed) {
  const Values u = uniform_angles(4 * series.degree_u() + 1);
  const Values v = uniform_angles(4 * series.degree_v() + 1);
  const Points image = evaluate_grid(series, u.array() + turn, 2 * pole - v.array());
  return (image - evaluate_grid(series, u, v)).cwiseAbs().maxCoeff() <= allowed;
}

/// The trapezoid rule is spectrally accurate over a period; from pole to pole it takes Gauss's.
Quadrature rule_along(const Sheet& sheet, int axis, Index count) {
  if (axis != sheet.polar_axis) return {uniform_angles(count), Values::Constant(count, two_pi / count)};
  const Index panels = (count + 11) / 12;
  const Values ends = Values::LinSpaced(panels + 1, sheet.start, sheet.start + pi);
  return gauss_rule(ends.head(panels), ends.tail(panels));
}

/// A prime count shares no factor with a surface's symmetry, so no point of the rule repeats another.
Index prime_from(Index count) {
  for (Index factor = 2; factor * factor <= count; ++factor) {
    if (count % factor == 0) return prime_from(count + 1);
  }
  return count;
}

Measures measure_on_grid(const Series& series, const Sheet& sheet, Index count_u, Index count_v) {
  const Quadrature u = rule_along(sheet, 0, count_u);
  const Quadrature v = rule_along(sheet, 1, count_v);
  // Each batch differentiates the series anew, which at a high degree costs as much as dozens of rows.
  const Index batch = std::max(std::clamp<Index>(series.degree_u(), 16, 128), 16'384 / count_v);
  Measures total;
  for (Index start = 0; start < u.nodes.size(); start += batch) {
    const Values rows = u.nodes.segment(start, std::min(batch, u.nodes.size() - start));
    const Points points = evaluate_grid(series, rows, v.nodes);
    const Points along_u = evaluate_grid(series, rows, v.nodes, 1, 0);
    const Points along_v = evaluate_grid(series, rows, v.nodes, 0, 1);
    for (Index i = 0, at = 0; i < rows.size(); ++i) {
      Measures row;
      for (Index j = 0; j < v.nodes.size(); ++j, ++at) {
        const Vector normal = cross(row_of(along_u, at), row_of(along_v, at));
        row.area += v.weights[j] * normal.norm();
        row.signed_volume += v.weights[j] * normal.dot(row_of(points, at));
      }
      total.area += u.weights[start + i] * row.area;
      total.signed_volume += u.weights[start + i] * row.signed_volume / 3;
    }
  }
  return total;
}

}  // namespace

Sheet find_sheet(const Series& series) {
  // Files keep a symmetric net only to their digits.
  const double allowed = half_precision * extent(series) + storage_noise * series.origin.norm();
  Sheet sheet;
  for (const int axis : {1, 0}) {
    Series turned = axis == 1 ? series : axes_swapped(series);
    turned.origin.setZero();
    const std::vector<double> poles = collapsed_isocurves(turned, allowed);
    if (poles.empty()) continue;
    if (poles.size() == 2 &&
        (mirrors_at(turned, poles[0], pi, 4 * allowed) || mirrors_at(turned, poles[0], 0, 4 * allowed))) {
      return {axis, poles[0]};
    }
    sheet.pinch =
        series.origin + row_of(evaluate_pairs(turned, Values::Zero(1), Values::Constant(1, poles[0])), 0);
  }
  return sheet;
}

Measures measure(const Series& series, const Sheet& sheet) {
  Series centred = series;
  centred.origin.setZero();
  const double size = extent(series);
  Index count_u = prime_from(3 * series.degree_u() + 22);
  Index count_v = prime_from(3 * series.degree_v() + 22);
  Measures result = measure_on_grid(centred, sheet, count_u, count_v);
  // One axis often needs far more points than the other. Once grids are dear they take turns, so that
  // neither spends all the points.
  constexpr Index dear_points = 100'000;
  constexpr Index most_points = 2'000'000;
  for (bool settled = false; !settled;) {
    settled = true;
    for (Index* const count : {&count_u, &count_v}) {
      while (count_u * count_v <= most_points) {
        const Index coarse = std::exchange(*count, prime_from(*count * 3 / 2));
        const Measures finer = measure_on_grid(centred, sheet, count_u, count_v);
        const double change =
            std::abs(finer.area - result.area) + std::abs(finer.signed_volume - result.signed_volume) / size;
        if (change <= 10 * rounding_noise * finer.area + 4 * epsilon * size * size) {
          *count = coarse;
          break;
        }
        result = finer;
        settled = false;
        if (count_u * count_v > dear_points) break;
      }
    }
  }
  return result;
}

}  // namespace epicycle::detail
