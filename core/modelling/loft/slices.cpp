#include "modelling/loft/slices.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "forms/sloped_basis.hpp"
#include "forms/spline.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// The slopes are times their node's weight.
/// Five Gauss points are exact for the volume under a cubic span. A higher degree follows a smooth curve,
/// which needs no more unless its spans are few.
std::vector<SlopedBasis> bases_at_gauss_nodes(const SplineAxis& axis, Index fewest_nodes) {
  constexpr Index usual_order = 5;
  const Index spans = axis.knots.size() - 1;
  const Quadrature rule = gauss_legendre(static_cast<int>(std::max(usual_order, fewest_nodes / spans)));
  const Values flat = flat_knots(axis);
  std::vector<SlopedBasis> nodes;
  nodes.reserve(spans * rule.nodes.size());
  for (Index k = 0; k < spans; ++k) {
    const double half = (axis.knots[k + 1] - axis.knots[k]) / 2;
    for (Index i = 0; i < rule.nodes.size(); ++i) {
      SlopedBasis& node =
          nodes.emplace_back(sloped_basis(axis.degree, flat, axis.knots[k] + half * (rule.nodes[i] + 1)));
      for (int j = 0; j <= axis.degree; ++j) node.slopes[j] *= half * rule.weights[i];
    }
  }
  return nodes;
}

/// Each row of poles as a slice, with nothing `ahead`.
std::vector<Slice> slices_of_rows(const Strips& strips, const Vector& origin) {
  constexpr Index fewest_nodes = 16;
  constexpr Index fewest_in_a_round = 64;
  std::vector<std::vector<SlopedBasis>> bases;
  Index count = 0;
  for (const NurbsSurface& strip : strips) {
    bases.push_back(
        bases_at_gauss_nodes(strip.v, std::max(fewest_nodes, fewest_in_a_round / std::ssize(strips))));
    count += std::ssize(bases.back());
  }
  std::vector<Slice> rows(strips[0].u.pole_count(), {Points(count, 3), {}, Points(count, 3)});
  for (Index i = 0; i < std::ssize(rows); ++i) {
    Index at = 0;
    for (std::size_t k = 0; k < strips.size(); ++k) {
      const Index width = strips[k].v.pole_count();
      for (const auto& [first, values, slopes] : bases[k]) {
        Eigen::Vector4d value = Eigen::Vector4d::Zero();
        Eigen::Vector4d slope = Eigen::Vector4d::Zero();
        for (Index j = 0; j <= strips[k].v.degree; ++j) {
          const Index pole = i * width + (first + j) % width;
          const Vector point = row_of(strips[k].poles, pole) - origin;
          const Eigen::Vector4d weighted =
              strips[k].weights[pole] * Eigen::Vector4d(point.x(), point.y(), point.z(), 1);
          value += values[j] * weighted;
          slope += slopes[j] * weighted;
        }
        rows[i].points.row(at) = value.head<3>() / value[3];
        rows[i].around.row(at++) = (slope - value * (slope[3] / value[3])).head<3>() / value[3];
      }
    }
  }
  return rows;
}

Vector sum_of_crosses(const Points& a, const Points& b) {
  const auto part = [&](int i, int j) { return a.col(i).dot(b.col(j)) - a.col(j).dot(b.col(i)); };
  return {part(1, 2), part(2, 0), part(0, 1)};
}

/// Three times the volume of the cone from the origin to the slice's band of the side.
double band_moment(const Slice& slice) {
  double sum = 0;
  for (int c = 0; c < 3; ++c) {
    const int a = (c + 1) % 3;
    const int b = (c + 2) % 3;
    sum += slice.points.col(c).dot(slice.around.col(a).cwiseProduct(slice.ahead.col(b)) -
                                   slice.around.col(b).cwiseProduct(slice.ahead.col(a)));
  }
  return sum;
}

const Rib& nearest_rib(const std::vector<Rib>& ribs, const Vector& point) {
  return *std::ranges::min_element(ribs, {},
                                   [&](const Rib& rib) { return (rib.centre - point).squaredNorm(); });
}

/// A slice that is this many times thinner than every rib, or thicker, has swung out.
constexpr double widest_swing = 1.5;

}  // namespace

Vector Slice::area() const { return sum_of_crosses(points, around) / 2; }

Vector Slice::centre() const {
  const Values lengths = around.rowwise().norm();
  return points.transpose() * lengths / lengths.sum();
}

SliceStack::SliceStack(const Strips& strips) : origin_(row_of(strips[0].poles, 0)) {
  constexpr Index fewest_slices = 32;
  std::vector<Slice> rows = slices_of_rows(strips, origin_);
  std::vector<SlopedBasis> nodes = bases_at_gauss_nodes(strips[0].u, fewest_slices);
  size_ = std::ssize(nodes);
  // The first cap holds the origin.
  if (!strips[0].u.periodic) cap_moment_ = rows.back().area().dot(row_of(rows.back().points, 0));
  slice_ = [rows = std::move(rows), nodes = std::move(nodes), degree = strips[0].u.degree](Index index) {
    const auto& [first, values, slopes] = nodes[index];
    const Points zero = Points::Zero(rows[0].points.rows(), 3);
    Slice slice{zero, zero, zero};
    for (Index j = 0; j <= degree; ++j) {
      const Slice& row = rows[(first + j) % rows.size()];
      slice.points += values[j] * row.points;
      slice.ahead += slopes[j] * row.points;
      slice.around += values[j] * row.around;
    }
    return slice;
  };
}

SliceStack::SliceStack(const CyclicSurface& ring) : size_(64 + 8 * ring.degree_u()) {
  const Values v = uniform_angles(64 + 4 * ring.degree_v());
  slice_ = [ring, v, step = two_pi / size_](Index index) {
    const auto rates = [&](int du, int dv) {
      return Access::values_on_grid(ring, Values::Constant(1, step * index), v, du, dv);
    };
    return Slice{rates(0, 0), step * rates(1, 0), two_pi / v.size() * rates(0, 1)};
  };
}

StackSurvey survey_of(const SliceStack& stack, const std::vector<Rib>& ribs) {
  const auto place = [&](const Vector& point) {
    const Vector spot = stack.origin() + point;
    return fmt::format("{}, near {}", point_text(spot), nearest_rib(ribs, spot).place);
  };
  const double thinnest = least_thickness(ribs);
  const double thickest = std::ranges::max_element(ribs, {}, &Rib::thickness)->thickness;
  StackSurvey survey{stack.cap_moment() / 3};
  Peak swing{0, widest_swing};
  double room = 1;
  Vector tightest = Vector::Zero();
  Points spokes_before;
  for (Index i = 0; i < stack.size(); ++i) {
    const Slice slice = stack.at(i);
    survey.volume += band_moment(slice) / 3;
    const Vector area = slice.area();
    const Vector centre = slice.centre();
    const Values lengths = slice.around.rowwise().norm();
    const Values advances = slice.ahead * area;
    const double mean = advances.dot(lengths) / lengths.sum();
    // A slice that passes through a line turns over, and one that passes through a point turns round.
    const Points spokes = slice.points.rowwise() - centre.transpose();
    if (mean <= 0 || (i > 0 && spokes.cwiseProduct(spokes_before).sum() <= 0))
      return {.fold = "the loft swings through itself at " + place(centre)};
    spokes_before = spokes;
    Index slowest = 0;
    if (const double least = advances.minCoeff(&slowest); least <= 0 && mean / (mean - least) <= room) {
      room = mean / (mean - least);
      tightest = row_of(slice.points, slowest);
    }
    const double thickness = area.norm() / lengths.sum();
    if (const double own = std::max(thinnest / thickness, thickness / thickest); own > swing.value)
      swing = {static_cast<double>(i), own};
  }
  if (room < 1) {
    constexpr double margin = 0.93;  // the fold is found at samples, and two digits may round up
    survey.fold = fmt::format(
        "the loft folds at {}, where it bends too tightly for its sections; they fit at {:.2g} of their size",
        place(tightest), margin * room);
  }
  if (swing.value > widest_swing) {
    survey.warnings.push_back(fmt::format(
        "the loft swings far beyond its sections at {}; add a section there, or space them more evenly",
        place(stack.at(static_cast<Index>(swing.parameter)).centre())));
  }
  return survey;
}

}  // namespace epicycle::detail
