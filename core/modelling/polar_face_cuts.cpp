#include "modelling/polar_face_cuts.hpp"

#include <algorithm>
#include <map>

#include "forms/polar/surface/radial_axis.hpp"

namespace epicycle::detail {
namespace {

/// Open CASCADE's Gauss points each way on a face, which follow from its knots along v alone, and along a
/// plane face's edge.
constexpr int least_points_on_a_face = 32;  // after `densely_knotted`
constexpr int most_points_on_a_face = 61;
constexpr int most_points_on_a_cap_edge = 18;

/// Halves a range until the kernel's rule gives the areas that the net's lines sweep over it.
class PolarFaceCutter {
 public:
  PolarFaceCutter(const NurbsSurface& nurbs, const Box& box, bool along_u, bool capped)
      : axis_(along_u ? nurbs.u : nurbs.v),
        basis_{axis_.degree, false, false, flat_knots(axis_)},
        along_u_(along_u),
        capped_(capped) {
    constexpr Index most_lines = 64;  // any one between them bears on little of the volume
    const Index count_v = nurbs.v.pole_count();
    const Index across = along_u ? count_v : nurbs.u.pole_count();
    const Index count = std::min(across, most_lines);
    const Vector centre = (box.low + box.high) / 2;
    lines_.resize(4 * count, basis_.count());
    for (Index k = 0; k < count; ++k) {
      const Index line = k * (across - 1) / (count - 1);
      for (Index i = 0; i < lines_.cols(); ++i) {
        const Index pole = along_u ? i * count_v + line : line * count_v + i;
        lines_.col(i).segment<3>(4 * k) = nurbs.weights[pole] * (row_of(nurbs.poles, pole) - centre);
        lines_(4 * k + 3, i) = nurbs.weights[pole];
      }
    }
    constexpr double thinnest = 1e-3;    // of its length, for a shell that is flat
    constexpr double area_share = 3e-8;  // of the least section, so that all faces add up to under 1e-6
    const Vector sides = (box.high - box.low).cwiseMax(thinnest * box.diagonal());
    allowed_ = area_share * sides.prod() / sides.maxCoeff();
  }

  /// Adds the cuts after the range's start, with its end.
  void add(std::vector<double>& cuts, Interval range, int depth = 0) {
    constexpr Index most_spans = 12;
    constexpr int most_halvings = 6;        // between knots; what is left then is a slight part of the volume
    constexpr double farthest_knot = 0.45;  // of the range: one nearer an end would leave too narrow a face
    const auto first = std::upper_bound(axis_.knots.begin(), axis_.knots.end(), range.low);
    std::vector<double> knots(first, std::lower_bound(first, axis_.knots.end(), range.high));
    knots.insert(knots.begin(), range.low);
    knots.push_back(range.high);
    if (depth == most_halvings || (std::ssize(knots) <= most_spans + 1 && measurable(knots))) {
      cuts.push_back(range.high);
      return;
    }
    const double middle = (range.low + range.high) / 2;
    const double knot =
        *std::ranges::min_element(knots, {}, [middle](double x) { return std::abs(x - middle); });
    const bool at_knot = std::abs(knot - middle) < farthest_knot * (range.high - range.low);
    const double cut = at_knot ? knot : middle;
    add(cuts, {range.low, cut}, depth + (at_knot ? 0 : 1));
    add(cuts, {cut, range.high}, depth + (at_knot ? 0 : 1));
  }

 private:
  bool measurable(const std::vector<double>& knots) {
    const int spans = static_cast<int>(knots.size()) - 1;
    const int per_span = 2 * (axis_.degree + 1);
    Matrix truth = Matrix::Zero(3, lines_.rows() / 4);
    for (int i = 0; i < spans; ++i)
      truth += swept({knots[i], knots[i + 1]}, least_points_on_a_face + per_span);
    const auto errors = [&](int points) -> Values {
      return (swept({knots.front(), knots.back()}, points) - truth).colwise().norm();
    };
    const int on_face =
        std::clamp(along_u_ ? 0 : per_span * spans, least_points_on_a_face, most_points_on_a_face);
    if (errors(on_face).mean() > allowed_) return false;
    if (!capped_) return true;
    const Values on_caps = errors(std::min(per_span * spans, most_points_on_a_cap_edge));
    return (on_caps[0] + on_caps[on_caps.size() - 1]) / 2 <= allowed_;
  }

  /// A column for each line: the vector area that it sweeps about the centre, by one Gauss rule.
  Matrix swept(Interval range, int points) {
    Quadrature& rule = rules_[points];
    if (rule.nodes.size() == 0) rule = gauss_legendre(points);
    const double half = (range.high - range.low) / 2;
    Matrix sums = Matrix::Zero(3, lines_.rows() / 4);
    for (int i = 0; i < points; ++i) {
      const AxisWeights at = weights_at(basis_, range.low + half * (rule.nodes[i] + 1), 1);
      const Matrix values = lines_.middleCols(at.first, axis_.degree + 1).lazyProduct(at.values);
      for (Index k = 0; k < sums.cols(); ++k) {
        const double weight = values(4 * k + 3, 0);
        sums.col(k) += half * rule.weights[i] / (2 * weight * weight) *
                       cross(values.col(0).segment<3>(4 * k), values.col(1).segment<3>(4 * k));
      }
    }
    return sums;
  }

  const SplineAxis& axis_;
  RadialAxis basis_;
  bool along_u_;
  bool capped_;
  Matrix lines_;  ///< four homogeneous rows for each, about the centre
  double allowed_ = 0;
  std::map<int, Quadrature> rules_;
};

}  // namespace

std::vector<double> polar_face_cuts(const NurbsSurface& nurbs, const Box& box, bool along_u, bool capped) {
  const SplineAxis& axis = along_u ? nurbs.u : nurbs.v;
  PolarFaceCutter cutter(nurbs, box, along_u, capped);
  std::vector<double> cuts{axis.knots[0]};
  for (Index i = 1; i < axis.knots.size(); ++i) {
    if (axis.multiplicities[i] >= axis.degree) cutter.add(cuts, {cuts.back(), axis.knots[i]});
  }
  return cuts;
}

}  // namespace epicycle::detail
