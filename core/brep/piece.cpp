#include "brep/piece.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/sloped_basis.hpp"
#include "forms/trig/series.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

/// What length counts for beside sag, so that a flat piece is cut across its longer side.
constexpr double weight_of_length = 1e-6;

Matrix weighted_rows(const Points& poles, const Values& weights) {
  Matrix rows(poles.rows(), 4);
  rows << poles.array().colwise() * weights.array(), weights;
  return rows;
}

/// An arc of the unit circle in the xy plane, in quadratic spans of up to a quarter turn.
Spline unit_arc(Interval range) {
  const auto spans = static_cast<Index>(std::ceil((range.high - range.low) / (pi / 2)));
  const Values angles = stepped(range, 2 * spans);
  Spline arc{2, Values(2 * spans + 4), Matrix(angles.size(), 4)};
  for (Index i = 0; i < angles.size(); ++i) {
    arc.poles.row(i) << std::cos(angles[i]), std::sin(angles[i]), 0,
        i % 2 == 0 ? 1 : std::cos(angles[1] - angles[0]);
  }
  for (Index i = 0; i < arc.knots.size(); ++i) arc.knots[i] = angles[2 * std::min((i - 1) / 2, spans)];
  return arc;
}

Values from_zero_to_one(const Values& knots) {
  return (knots.array() - knots[0]) / (knots[knots.size() - 1] - knots[0]);
}

}  // namespace

Spline homogeneous_spline(const Trace& trace) {
  if (const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve))
    return segment(unrolled(*nurbs, weighted_rows(nurbs->poles, nurbs->weights)), trace.range);
  if (const auto* circle = std::get_if<Circle>(&trace.curve)) {
    const auto& [plane, radius] = *circle;
    Spline arc = unit_arc(trace.range);
    for (Index i = 0; i < arc.poles.rows(); ++i) {
      arc.poles.row(i).head(3) = arc.poles(i, 3) * plane.origin +
                                 radius * (arc.poles(i, 0) * plane.x_axis + arc.poles(i, 1) * plane.y_axis());
    }
    return arc;
  }
  return {1, Values{{0, 0, 1, 1}}, weighted_rows(points_on(trace, stepped(trace.range, 1)), Values::Ones(2))};
}

double middle_cut(const Values& flat_knots) {
  const double low = flat_knots[0];
  const double high = flat_knots[flat_knots.size() - 1];
  const double middle = (low + high) / 2;
  Index nearest = 0;
  const double off = (flat_knots.array() - middle).abs().minCoeff(&nearest);
  return off < (high - low) / 4 ? flat_knots[nearest] : middle;
}

Piece::Piece(const Patch& patch) {
  if (const auto* nurbs = std::get_if<NurbsSurface>(&patch)) {
    knots_ = {{{nurbs->u.degree, flat_knots(nurbs->u)}, {nurbs->v.degree, flat_knots(nurbs->v)}}};
    rows_ = nurbs->rational() ? weighted_rows(nurbs->poles, nurbs->weights) : nurbs->poles;
  } else if (const auto* extruded = std::get_if<Extruded>(&patch)) {
    const Spline profile = homogeneous_spline(extruded->profile);
    knots_ = {{{profile.degree, profile.knots}, {1, Values{{0, 0, 1, 1}}}}};
    rows_.resize(2 * profile.poles.rows(), 4);
    for (Index row = 0; row < rows_.rows(); ++row) {
      rows_.row(row) = profile.poles.row(row / 2);
      if (row % 2 == 1) rows_.row(row).head(3) += rows_(row, 3) * extruded->length * extruded->direction;
    }
  } else {
    const auto& revolved = std::get<Revolved>(patch);
    const Spline profile = homogeneous_spline(revolved.profile);
    const Spline arc = unit_arc({0, revolved.angle});
    knots_ = {{{arc.degree, arc.knots}, {profile.degree, profile.knots}}};
    const Index count = profile.poles.rows();
    rows_.resize(arc.poles.rows() * count, 4);
    for (Index row = 0; row < rows_.rows(); ++row) {
      const double weight = profile.poles(row % count, 3);
      const Vector pole = row_of(profile.poles, row % count) / weight;
      const Vector foot = foot_on(revolved.axis, pole);
      const Eigen::Vector4d turn = weight * arc.poles.row(row / count);
      rows_.row(row).head(3) =
          turn[3] * foot + turn[0] * (pole - foot) + turn[1] * cross(revolved.axis.direction, pole - foot);
      rows_(row, 3) = turn[3];
    }
  }
  for (Knots& knots : knots_) knots.flat = from_zero_to_one(knots.flat);
  find_hull();
  patch_size_ = box_.diagonal();
}

Piece::Piece(std::array<Knots, 2> knots, Matrix rows, double patch_size)
    : knots_(std::move(knots)), rows_(std::move(rows)), patch_size_(patch_size) {
  find_hull();
}

void Piece::find_hull() {
  if (rows_.cols() == 4) poles_ = rows_.leftCols(3).array().colwise() / rows_.col(3).array();
  box_ = {poles().colwise().minCoeff(), poles().colwise().maxCoeff()};
}

Interval Piece::range(int axis) const {
  const Values& flat = knots_[axis].flat;
  return {flat[0], flat[flat.size() - 1]};
}

Place Piece::centre() const {
  return {(range(0).low + range(0).high) / 2, (range(1).low + range(1).high) / 2};
}

Jet Piece::jet(const Place& place) const {
  const SlopedBasis u = sloped_basis(knots_[0].degree, knots_[0].flat, place[0]);
  const SlopedBasis v = sloped_basis(knots_[1].degree, knots_[1].flat, place[1]);
  Eigen::Matrix<double, 4, 3> sums = Eigen::Matrix<double, 4, 3>::Zero();
  for (Index c = 0; c < rows_.cols(); ++c) {
    for (int i = 0; i <= knots_[0].degree; ++i) {
      const Index row = (u.first + i) * knots_[1].poles() + v.first;
      double value = 0;
      double slope = 0;
      for (int j = 0; j <= knots_[1].degree; ++j) {
        value += v.values[j] * rows_(row + j, c);
        slope += v.slopes[j] * rows_(row + j, c);
      }
      sums(c, 0) += u.values[i] * value;
      sums(c, 1) += u.slopes[i] * value;
      sums(c, 2) += u.values[i] * slope;
    }
  }
  const double weight = rows_.cols() == 4 ? sums(3, 0) : 1;
  const auto column = [&](int k) { return Vector(sums(0, k), sums(1, k), sums(2, k)); };
  const Vector point = column(0) / weight;
  return {point, {(column(1) - sums(3, 1) * point) / weight, (column(2) - sums(3, 2) * point) / weight}};
}

Spline Piece::side(Side side) const {
  const Knots& knots = knots_[side.along_u ? 0 : 1];
  const Index stride = side.along_u ? knots_[1].poles() : 1;
  const Index first = side.high ? rows_.rows() - 1 - (knots.poles() - 1) * stride : 0;
  Spline curve{knots.degree, knots.flat, Matrix::Ones(knots.poles(), 4)};
  for (Index i = 0; i < knots.poles(); ++i)
    curve.poles.row(i).head(rows_.cols()) = rows_.row(first + i * stride);
  return curve;
}

std::array<Vector, 4> Piece::corners() const {
  const Index count = knots_[1].poles();
  const Index all = rows_.rows();
  return {row_of(poles(), 0), row_of(poles(), count - 1), row_of(poles(), all - count),
          row_of(poles(), all - 1)};
}

const Points& Piece::legs(int axis) const {
  std::optional<Points>& kept = legs_[axis];
  if (kept) return *kept;
  const Points& net = poles();
  const Index count_v = knots_[1].poles();
  const Index stride = axis == 0 ? count_v : 1;
  const double noise = rounding_noise * patch_size_ + storage_noise * box_.low.norm();
  Points directions(net.rows(), 3);
  Index count = 0;
  for (Index row = 0; row < net.rows(); row += count_v) {
    const Index end = std::min(row + count_v - axis, net.rows() - stride);
    for (Index from = row; from < end; ++from) {
      const Vector leg = row_of(net, from + stride) - row_of(net, from);
      if (const double length = leg.norm(); length > noise) directions.row(count++) = leg * (1 / length);
    }
  }
  return kept.emplace(directions.topRows(count));
}

std::pair<double, double> Piece::sag_and_length(int axis) const {
  const Knots& knots = knots_[axis];
  const auto [low, high] = range(axis);
  Values shares(knots.poles());  // Greville's
  for (Index i = 0; i < shares.size(); ++i)
    shares[i] = (knots.flat.segment(i + 1, knots.degree).mean() - low) / (high - low);
  const Points& net = poles();
  const Index stride = axis == 0 ? knots_[1].poles() : 1;
  double sag = 0;
  double length = 0;
  for (Index line = 0; line < knots_[1 - axis].poles(); ++line) {
    const Index first = axis == 0 ? line : line * shares.size();
    const Vector start = row_of(net, first);
    const Vector chord = row_of(net, first + (shares.size() - 1) * stride) - start;
    length = std::max(length, chord.squaredNorm());
    for (Index i = 1; i + 1 < shares.size(); ++i)
      sag = std::max(sag, (row_of(net, first + i * stride) - start - shares[i] * chord).squaredNorm());
  }
  return {std::sqrt(sag), std::sqrt(length)};
}

const Piece::Bends& Piece::bends() const {
  if (bends_) return *bends_;
  const auto [sag_u, length_u] = sag_and_length(0);
  const auto [sag_v, length_v] = sag_and_length(1);
  const auto [a, b, c, d] = corners();
  const double twist = std::abs((a - b - c + d).dot(cross(d - a, c - b).normalized())) / 4;
  const double per_length = weight_of_length + twist / std::max(length_u + length_v, vanishing_length);
  return bends_.emplace(Bends{sag_u + sag_v + twist, std::min(length_u, length_v),
                              sag_u + per_length * length_u >= sag_v + per_length * length_v ? 0 : 1});
}

bool Piece::flat(Flatness flatness) const {
  const double slight = flatness.of_patch * patch_size_ + storage_noise * box_.low.norm();
  return thickness() <= std::max(flatness.of_width * bends().width, slight) ||
         range(bends().axis_to_cut).high - range(bends().axis_to_cut).low < shortest_span;
}

const std::array<Piece, 2>& Piece::halves() const {
  if (halves_) return *halves_;
  const int axis = bends().axis_to_cut;
  const int channels = static_cast<int>(rows_.cols());
  const Index count_v = knots_[1].poles();
  Spline whole{knots_[axis].degree, knots_[axis].flat, rows_.reshaped(count_v, rows_.size() / count_v)};
  if (axis == 0) whole.poles = axes_swapped(whole.poles, channels);
  const auto half = [&](Interval part) {
    Spline spline = segment(whole, part);
    if (axis == 0) spline.poles = axes_swapped(spline.poles, channels);
    spline.poles.resize(spline.poles.size() / channels, channels);  // keeps the numbers
    std::array<Knots, 2> knots = knots_;
    knots[axis].flat = std::move(spline.knots);
    return Piece(std::move(knots), std::move(spline.poles), patch_size_);
  };
  const double cut = middle_cut(whole.knots);
  halves_ = std::make_unique<std::array<Piece, 2>>(
      std::array{half({range(axis).low, cut}), half({cut, range(axis).high})});
  return *halves_;
}

}  // namespace epicycle::detail::brep
