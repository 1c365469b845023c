#include <algorithm>
#include <cmath>

#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

/// A Gauss rule on a part of one span, with the B-splines and their slopes by the angle or the height.
struct RadialRule {
  Index first = 0;
  Matrix values;
  Matrix slopes;
  Values weights;
  Values cosines;
};

RadialRule radial_rule(const RadialAxis& axis, Interval range, const Quadrature& rule) {
  const Index count = rule.nodes.size();
  const double half = (range.high - range.low) / 2;
  RadialRule result{0, Matrix(axis.degree + 1, count), Matrix(axis.degree + 1, count),
                    axis.coordinate(half) * rule.weights, Values(count)};
  for (Index i = 0; i < count; ++i) {
    // In a sliver, rounding must not carry a node into the next span.
    const double x = std::min(range.low + half * (rule.nodes[i] + 1), std::nextafter(range.high, range.low));
    const AxisWeights at = weights_at(axis, x, 1);
    result.first = at.first;
    result.values.col(i) = at.values.col(0);
    result.slopes.col(i) = at.values.col(1) / axis.coordinate(1);
    result.cosines[i] = std::cos(axis.coordinate(x));
  }
  return result;
}

/// A fine rule, and a coarse one that tells its error.
struct RadialPanel {
  RadialPanel(const RadialAxis& axis, Interval part) : range(part) {
    static const std::array rules{gauss_legendre(12), gauss_legendre(8)};
    fine = radial_rule(axis, part, rules[0]);
    coarse = radial_rule(axis, part, rules[1]);
  }
  Interval range;
  RadialRule fine;
  RadialRule coarse;
};

/// Area and volume, by halving each cell along the direction in which its rule errs more.
class PolarIntegral {
 public:
  explicit PolarIntegral(const PSplineSurfaceData& data) : data_(data) {}

  PolarMeasures total() {
    const std::vector<RadialPanel> along_s = panels_of(data_.s);
    const std::vector<RadialPanel> along_t = panels_of(data_.t);
    Eigen::Array2d sum = Eigen::Array2d::Zero();
    for (const RadialPanel& s : along_s) {
      for (const RadialPanel& t : along_t) sum += over(s, t, Eigen::Array2d::Zero(), 0);
    }
    return {sum[0], sum[1]};
  }

 private:
  static std::vector<RadialPanel> panels_of(const RadialAxis& axis) {
    const std::vector<double> breaks = axis.breaks();
    std::vector<RadialPanel> panels;
    panels.reserve(breaks.size());
    for (size_t i = 0; i + 1 < breaks.size(); ++i)
      panels.emplace_back(axis, Interval{breaks[i], breaks[i + 1]});
    return panels;
  }

  /// `size` is that of the whole span, or zero for the span itself.
  Eigen::Array2d over(const RadialPanel& s, const RadialPanel& t, Eigen::Array2d size, int depth) {
    Eigen::Array2d value = by_rules(s.fine, t.fine);
    size = size.max(value);
    const double error_s = ((by_rules(s.coarse, t.fine) - value).abs() / size).maxCoeff();
    const double error_t = ((by_rules(s.fine, t.coarse) - value).abs() / size).maxCoeff();
    constexpr double coarse_precision = 1e-11;  // the fine rule then has all the digits
    const bool split_s = error_s > error_t;
    const RadialAxis& axis = split_s ? data_.s : data_.t;
    const auto [low, high] = (split_s ? s : t).range;
    const bool resolved = high - low < shortest_span * std::max(std::abs(low), std::abs(high));
    if (!(std::max(error_s, error_t) > coarse_precision) || resolved || depth == most_halvings) return value;
    if (++halvings_ > most_cells) fail("the radii change too sharply for the area to be measured");
    value.setZero();
    for (const Interval half : {Interval{low, (low + high) / 2}, Interval{(low + high) / 2, high}}) {
      const RadialPanel part(axis, half);
      value += split_s ? over(part, t, size, depth + 1) : over(s, part, size, depth + 1);
    }
    return value;
  }

  Eigen::Array2d by_rules(const RadialRule& s, const RadialRule& t) {
    const auto block = data_.reciprocals.block(s.first, t.first, s.values.rows(), t.values.rows());
    Eigen::Array2d sum = Eigen::Array2d::Zero();
    for (Index j = 0; j < t.weights.size(); ++j) {
      line_ = block.lazyProduct(t.values.col(j));
      line_slope_ = block.lazyProduct(t.slopes.col(j));
      const double cosine = t.cosines[j];
      for (Index i = 0; i < s.weights.size(); ++i) {
        const double r = 1 / s.values.col(i).dot(line_);
        const double round = r * r * s.slopes.col(i).dot(line_);
        const double up = r * r * s.values.col(i).dot(line_slope_);
        const double weight = s.weights[i] * t.weights[j];
        if (data_.spherical()) {
          sum[0] += weight * r * std::sqrt((r * r + up * up) * cosine * cosine + round * round);
          sum[1] += weight * r * r * r * std::abs(cosine) / 3;
        } else {
          sum[0] += weight * std::sqrt(r * r * (1 + up * up) + round * round);
          sum[1] += weight * r * r / 2;
        }
      }
    }
    return sum;
  }

  static constexpr int most_halvings = 60;
  static constexpr Index most_cells = 8 * most_polar_radii;

  const PSplineSurfaceData& data_;
  Index halvings_ = 0;
  Values line_;
  Values line_slope_;
};

const PolarMeasures& polar_measures(const PSplineSurfaceData& data) {
  return data.measures.get([&] { return PolarIntegral(data).total(); });
}

double polar_end(const PSplineSurfaceData& data, bool high) {
  return high ? data.t.domain().high : data.t.domain().low;
}

bool reaches_pole(const PSplineSurfaceData& data, bool high) {
  return data.spherical() &&
         data.t.coordinate(polar_end(data, high)) * (high ? 1 : -1) >= pi / 2 - typed_closure;
}

/// The least and the greatest radius round one end, at more places in each span than fix it.
Interval radii_round_end(const PSplineSurfaceData& data, bool high) {
  const Values line = reciprocals_at_t(data, polar_end(data, high));
  const std::vector<double> breaks = data.s.breaks();
  const int steps = 2 * data.s.degree;
  Interval radii{infinity, 0};
  for (size_t i = 0; i + 1 < breaks.size(); ++i) {
    for (int step = 0; step <= steps; ++step) {
      const AxisWeights at = weights_at(data.s, std::lerp(breaks[i], breaks[i + 1], 1.0 * step / steps), 0);
      const double radius = 1 / at.values.col(0).dot(line.segment(at.first, data.s.degree + 1));
      radii = {std::min(radii.low, radius), std::max(radii.high, radius)};
    }
  }
  return radii;
}

double polar_sweep(const PSplineSurfaceData& data) {
  return data.s.coordinate(data.s.domain().high - data.s.domain().low);
}

}  // namespace

bool goes_round(const PSplineSurfaceData& data) {
  if (data.net.closed) return true;
  if (std::abs(polar_sweep(data) - two_pi) > typed_closure) return false;
  const Values first = reciprocals_at_s(data, data.s.domain().low);
  const Values last = reciprocals_at_s(data, data.s.domain().high);
  return ((first - last).array().abs() <= typed_closure * first.array()).all();
}

bool ends_in_a_point(const PSplineSurfaceData& data, bool high) {
  if (!reaches_pole(data, high)) return false;
  const Interval radii = radii_round_end(data, high);
  return radii.high - radii.low <= typed_closure * radii.low;
}

}  // namespace detail

double PSplineSurface::area() const { return detail::polar_measures(*data_).area; }
double PSplineSurface::volume() const { return detail::polar_measures(*data_).volume; }

// Each ray meets the surface once, so it can neither fold nor cross itself.
std::optional<std::string> PSplineSurface::solid_defect() const {
  using namespace detail;
  if (!goes_round(*data_)) {
    const double sweep = polar_sweep(*data_);
    return fmt::format(
        "it is not closed along s, where it covers {:.10g} degrees{}", sweep * 180 / pi,
        std::abs(sweep - two_pi) > typed_closure ? "" : " but ends at other radii than it starts");
  }
  for (const bool high : {false, true}) {
    if (!data_->spherical() || ends_in_a_point(*data_, high)) continue;
    const std::string_view pole = high ? "north" : "south";
    if (!reaches_pole(*data_, high)) {
      return fmt::format(
          "it ends at the latitude {:.10g} degrees, short of the {} pole, which is the knot {}",
          data_->t.coordinate(polar_end(*data_, high)) * 180 / pi, pole, (high ? pi : -pi) / 2 / degree_v());
    }
    const Interval radii = radii_round_end(*data_, high);
    return fmt::format(
        "its {} pole is no single point, since the radius there runs from {:.10g} to {:.10g} mm{}", pole,
        radii.low, radii.high,
        degree_u() % 2 == 0 ? "" : "; only an even degree along s can keep it constant");
  }
  return std::nullopt;
}

}  // namespace epicycle
