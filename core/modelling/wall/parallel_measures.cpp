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

/// The area and the volume, for a unit of u and of v. The volume is the flux of (x, y, 0)/2, which has none
/// through a plane that holds z.
Eigen::Vector2d densities_at(const Ray& ray, const Vector& centre) {
  const Vector across = cross(ray.tip_u(), ray.tip_v());
  return {across.norm(), (ray.tip() - centre).head<2>().dot(across.head<2>()) / 2};
}

/// The area of the section in the tip's plane through z, for a unit of v.
double section_density(const Ray& ray) {
  const Vector tip = ray.tip();
  const double rise =
      ray.tip_v().z() - ray.tip_u().z() * rate_round_z(tip, ray.tip_v()) / rate_round_z(tip, ray.tip_u());
  return tip.head<2>().norm() * rise;
}

ParallelMeasures measures_on_grid(const Parallel& parallel, const std::optional<SectorChart>& chart,
                                  Index count_u, Index count_v) {
  const int periods = parallel.periods();
  const Vector centre = chart || periods > 1 ? Vector::Zero() : parallel.base().centre;
  const Quadrature u = rule_between_breaks(parallel.base().breaks[0], count_u);
  const Quadrature v = rule_between_breaks(parallel.base().breaks[1], count_v);
  const Index count = u.nodes.size();
  const Interval sector = chart ? chart->sector() : Interval{};
  Values places(count + 2);
  places << u.nodes / periods, sector.low, sector.high;
  Matrix rows = Matrix::Zero(count, 2);
  Eigen::Vector2d caps = Eigen::Vector2d::Zero();
  for (Index j = 0; j < v.nodes.size(); ++j) {
    const auto [rays, rates] =
        chart ? chart->along(places, v.nodes[j])
              : SectorChart::Isocurve{parallel.along(v.nodes[j])(places.head(count)), Values::Ones(count)};
    for (Index i = 0; i < count; ++i)
      rows.row(i) += v.weights[j] * rates[i] * densities_at(rays[i], centre).transpose();
    if (chart)
      caps += v.weights[j] * Eigen::Vector2d(section_density(rays[count]), section_density(rays[count + 1]));
  }
  if (!chart) return {u.weights.dot(rows.col(0)), std::abs(u.weights.dot(rows.col(1)))};

  // The mean of a wave over a range is its value in the middle, times a sinc.
  const Matrix series = analyse(rows);
  const double span = sector.high - sector.low;
  Values means(degree_of(series) + 1);
  for (Index k = 0; k < means.size(); ++k) means[k] = sinc(k * periods * span / two_pi);
  const Matrix sums = span * evaluate_series(multiplied(series, means),
                                             Values::Constant(1, periods * (sector.low + span / 2)));
  return {sums(0, 0), std::abs(sums(0, 1)), caps.cwiseAbs().sum()};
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

ParallelMeasures measures_of_parallel(const Parallel& parallel, const std::optional<SectorChart>& chart,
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
    const ParallelMeasures fine = measures_on_grid(parallel, chart, count_u, count_v);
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
  // The top harmonics of a fitted series are slight, and the constants resolve those that shape a crest.
  const Index count_v = Fft::fast_size(2 * series.degree_v() + 256);
  const auto count_u = static_cast<Index>(2 * series.degree_u() * (range.high - range.low) / two_pi) + 16;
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
