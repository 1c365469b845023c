#include "modelling/wall/parallel_fit.hpp"
#include "numeric/fft.hpp"

namespace epicycle::detail {
namespace {

/// The trapezoid rule is spectrally accurate over a period; between poles or knots it takes Gauss's.
Quadrature rule_between_breaks(const std::vector<double>& breaks, Index count) {
  if (breaks.empty()) return {uniform_angles(count), Values::Constant(count, two_pi / count)};
  const Index spans = std::ssize(breaks) - 1;
  const Index panels = (count + 11) / 12;  // in each span
  Values ends(spans * panels + 1);
  for (Index i = 0; i < spans; ++i)
    ends.segment(i * panels, panels + 1).setLinSpaced(breaks[i], breaks[i + 1]);
  return gauss_rule(ends.head(spans * panels), ends.tail(spans * panels));
}

/// The area, the volume and the section's area, for a unit of v and of u or of the angle round z. The volume
/// is the flux of (x, y, 0)/2, which has none through a plane that holds z.
Vector densities_at(const Ray& ray, const Vector& centre, bool by_angle) {
  const Vector tip = ray.tip();
  const Vector tip_u = ray.tip_u();
  const Vector tip_v = ray.tip_v();
  const Vector across = cross(tip_u, tip_v);
  const double flux = (tip - centre).head<2>().dot(across.head<2>()) / 2;
  if (!by_angle) return {across.norm(), flux, 0};
  const double advance = rate_round_z(tip, tip_u);
  const double rise = tip_v.z() - tip_u.z() * rate_round_z(tip, tip_v) / advance;
  return {across.norm() / std::abs(advance), flux / std::abs(advance), tip.head<2>().norm() * rise};
}

ParallelMeasures measures_on_grid(const Parallel& parallel, const std::optional<Interval>& sector,
                                  Index count_u, Index count_v) {
  const int periods = parallel.periods();
  const Vector centre = sector || periods > 1 ? Vector::Zero() : parallel.base().centre;
  const Quadrature u = rule_between_breaks(parallel.base().breaks[0], count_u);
  const Quadrature v = rule_between_breaks(parallel.base().breaks[1], count_v);
  const Values in_period = u.nodes / periods;
  Matrix rows = Matrix::Zero(u.nodes.size(), 3);
  for (Index j = 0; j < v.nodes.size(); ++j) {
    const Rays rays =
        sector ? parallel.at_angles(in_period, v.nodes[j]) : parallel.along(v.nodes[j])(in_period);
    for (Index i = 0; i < rows.rows(); ++i)
      rows.row(i) += v.weights[j] * densities_at(rays[i], centre, sector.has_value()).transpose();
  }
  if (!sector) return {u.weights.dot(rows.col(0)), std::abs(u.weights.dot(rows.col(1)))};

  // The mean of a wave over a range is its value in the middle, times a sinc.
  const Matrix series = analyse(rows);
  const double span = sector->high - sector->low;
  Values means(degree_of(series) + 1);
  for (Index k = 0; k < means.size(); ++k) means[k] = sinc(k * periods * span / two_pi);
  const Matrix sums = span * evaluate_series(multiplied(series, means),
                                             Values::Constant(1, periods * (sector->low + span / 2)));
  const Matrix ends = evaluate_series(series, periods * Values::LinSpaced(2, sector->low, sector->high));
  return {sums(0, 0), std::abs(sums(0, 1)), ends.col(2).cwiseAbs().sum()};
}

/// The top of the parabola through the highest of periodic samples and its neighbours.
double crest_of(const Values& samples) {
  Index top = 0;
  const double middle = samples.maxCoeff(&top);
  const double before = samples[(top + samples.size() - 1) % samples.size()];
  const double after = samples[(top + 1) % samples.size()];
  const double bend = 2 * middle - before - after;
  return bend > 0 ? middle + (after - before) * (after - before) / (8 * bend) : middle;
}

}  // namespace

ParallelMeasures measures_of_parallel(const Parallel& parallel, const std::optional<Interval>& sector,
                                      const Series& fitted, double share) {
  const auto spans = [&](int axis) {
    return std::max<Index>(std::ssize(parallel.base().breaks[axis]) - 1, 1);
  };
  const Index most_rays = 1'000'000 / (spans(0) * spans(1));
  constexpr double area_leeway = 100;  // an area's integrand has a root in it, and converges more slowly
  Index count_u = std::max(fitted.degree_u() / parallel.periods(), parallel.waves(0)) + 12;
  Index count_v = std::max(fitted.degree_v(), parallel.waves(1)) + 12;
  // A spline is smooth within each span, however many waves its series needs.
  if (!parallel.base().series)
    count_u = count_v = 12 + std::max(parallel.thickness().waves(0), parallel.thickness().waves(1));
  for (ParallelMeasures coarse;;) {
    const ParallelMeasures fine = measures_on_grid(parallel, sector, count_u, count_v);
    if (count_u * count_v > most_rays ||
        (std::abs(fine.volume - coarse.volume) <= share * fine.volume &&
         std::abs(fine.area - coarse.area) <= area_leeway * share * fine.area))
      return fine;
    coarse = fine;
    // Odd, so that no two grids alias the same wave of a symmetric shape; and larger by a Gauss panel at
    // least.
    count_u = (count_u * 3 / 4 + 3) * 2 + 1;
    count_v = (count_v * 3 / 4 + 3) * 2 + 1;
  }
}

Box box_between(const Series& series, Interval range) {
  const Index count_v = Fft::fast_size(8 * series.degree_v() + 256);
  const auto count_u = static_cast<Index>(4 * series.degree_u() * (range.high - range.low) / two_pi) + 16;
  const auto farthest = [&](int axis, double sign) {
    const Matrix coordinate = sign * series.channel(axis);
    const auto crests = [&](const Values& u) {
      const Matrix sections = synthesise(evaluate_series(coordinate, u).transpose(), count_v);
      Values heights(u.size());
      for (Index i = 0; i < u.size(); ++i) heights[i] = crest_of(sections.col(i));
      return heights;
    };
    return series.origin[axis] +
           sign * maximise(crests, Values::LinSpaced(count_u, range.low, range.high)).value;
  };
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = farthest(axis, -1);
    box.high[axis] = farthest(axis, 1);
  }
  return box;
}

}  // namespace epicycle::detail
