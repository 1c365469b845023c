#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/access.hpp"
#include "forms/contour/contour_data.hpp"
#include "forms/plane.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

void require_piece_count(std::size_t count) {
  if (count == 0 || count > limits::contour_pieces)
    fail("a contour has from 1 piece to the limit of {}, not {}", limits::contour_pieces, count);
}

std::string piece_place(std::size_t k) { return fmt::format("piece {}", k); }

/// What the ends of two pieces may be apart, and what a piece must be longer than.
double joint_slack(const std::vector<Segment>& segments) {
  double size = 0;
  for (const Segment& each : segments)
    size = std::max(size, (each.start() - segments[0].start()).norm() + each.reach());
  return same_point * size + storage_noise * segments[0].start().norm();
}

/// A line or an arc does not know its end yet.
Segment started(const Contour::Piece& piece) {
  if (piece.spline) return Segment(*piece.spline);
  require_points(piece.start.transpose(), "start");
  if (piece.start.z() != 0) fail("its start lies in the contour's plane, so z must be 0");
  if (!(std::abs(piece.angle) < two_pi)) {
    fail("an arc's angle is in radians and less than a full turn, not {}; a circle takes two arcs",
         piece.angle);
  }
  return {piece.start, piece.start, piece.angle};
}

bool is_xy_plane(const Plane& frame) {
  return frame.origin.z() == 0 && frame.normal.x() == 0 && frame.normal.y() == 0 && frame.x_axis.z() == 0;
}

}  // namespace

const std::vector<Segment>& segments_of(const Contour& contour) { return Access::data(contour).segments; }

Contour contour_of(const std::vector<Segment>& segments, const Plane& frame) {
  require_piece_count(segments.size());
  const double slack = joint_slack(segments);
  ContourData data{{}, orthonormal_frame(frame, "origin")};
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Segment joined =
        segments[k].with_ends(segments[k].start(), segments[(k + 1) % segments.size()].start());
    for (Segment& part : joined.smooth_parts()) {
      if (std::max(part.reach(), part.start().cwiseAbs().maxCoeff()) > 2 * limits::coordinate)
        fail("{} reaches past the limit of {:g} mm", piece_place(k), limits::coordinate);
      if (!(part.reach() > std::max(slack, vanishing_length)))
        fail("{} has no length at {}; leave it out", piece_place(k), point_text(part.start()));
      data.segments.push_back(std::move(part));
    }
  }
  require_piece_count(data.segments.size());
  return Access::make<Contour>(std::make_shared<const ContourData>(std::move(data)));
}

double turn_at(const std::vector<Segment>& segments, std::size_t k) {
  return turn_between(segments[(k + segments.size() - 1) % segments.size()].heading(1),
                      segments[k].heading(0));
}

Vector direction_from(const Plane& frame, const Vector& direction) {
  return direction.x() * frame.x_axis + direction.y() * frame.y_axis();
}

Vector point_from(const Plane& frame, const Vector& point) {
  return frame.origin + direction_from(frame, point);
}

}  // namespace detail

using namespace detail;

Contour::Contour(std::shared_ptr<const ContourData> data) : data_(std::move(data)) {}

Contour Contour::from_pieces(const std::vector<Piece>& pieces, const Plane& plane) {
  require_piece_count(pieces.size());
  std::vector<Segment> segments;
  segments.reserve(pieces.size());
  for (const Piece& piece : pieces)
    segments.push_back(at_place(piece_place(segments.size()), [&] { return started(piece); }));
  const double slack = joint_slack(segments);
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Vector& next = segments[(k + 1) % segments.size()].start();
    const double gap = (segments[k].end() - next).norm();
    if (pieces[k].spline && gap > slack) {
      fail("{} ends at {}, which is {:.3g} mm from where the next one starts; add a line between them",
           piece_place(k), point_text(segments[k].end()), gap);
    }
  }
  return contour_of(segments, plane);
}

Contour Contour::from_polygon(const Points& points, const Values& angles, const Plane& plane) {
  require_points(points, "points");
  if (angles.size() > 0 && angles.size() != points.rows())
    fail("there are {} angles for {} points; give one for each", angles.size(), points.rows());
  require_piece_count(points.rows());
  std::vector<Piece> pieces;
  for (Index k = 0; k < points.rows(); ++k)
    pieces.push_back({row_of(points, k), angles.size() > 0 ? angles[k] : 0});
  return from_pieces(pieces, plane);
}

int Contour::degree() const {
  int degree = 1;
  for (const Segment& each : data_->segments)
    degree = std::max(degree, each.spline() != nullptr ? each.spline()->degree : 1 + int{each.is_arc()});
  return degree;
}

int Contour::dimension() const { return is_xy_plane(data_->frame) ? 2 : 3; }
bool Contour::periodic() const { return true; }
Interval Contour::domain() const { return {0, static_cast<double>(data_->segments.size())}; }
const Plane& Contour::frame() const { return data_->frame; }

std::vector<Contour::Piece> Contour::pieces() const {
  std::vector<Piece> pieces;
  for (const Segment& each : data_->segments) {
    pieces.push_back({each.start(), each.angle()});
    if (each.spline() != nullptr) pieces.back().spline = *each.spline();
  }
  return pieces;
}

Values Contour::corners() const {
  std::vector<double> corners;
  for (std::size_t k = 0; k < data_->segments.size(); ++k) {
    if (std::abs(turn_at(data_->segments, k)) > least_visible_corner)
      corners.push_back(static_cast<double>(k));
  }
  return to_values(corners);
}

Contour Contour::reversed() const {
  std::vector<Segment> segments;
  for (std::size_t k = data_->segments.size(); k-- > 0;) segments.push_back(data_->segments[k].reversed());
  return contour_of(segments, frame());
}

Contour Contour::transformed(const Eigen::Matrix3d& linear, const Vector& shift) const {
  require_finite(linear.reshaped(), "matrix");
  require_points(shift.transpose(), "shift");
  Eigen::Matrix3d axes;
  axes << linear * frame().x_axis, linear * frame().y_axis(), Vector::Zero();
  const Vector x = axes.col(0).stableNormalized();
  const Vector normal = cross(x, axes.col(1).stableNormalized());
  if (!(normal.norm() > half_precision))
    fail({Error::Kind::invalid, "matrix"}, "this map flattens the contour to a line");
  Plane image{linear * frame().origin + shift, x, normal.normalized()};
  Vector within = Vector::Zero();
  if (is_xy_plane(image)) {
    within = std::exchange(image, {}).origin;  // so its pieces keep the coordinates that the user sees
  } else {
    Eigen::Matrix3d to_image;
    to_image << image.x_axis.transpose(), image.y_axis().transpose(), 0, 0, 0;
    axes = (to_image * axes).eval();
  }
  std::vector<Segment> segments;
  for (const Segment& each : data_->segments) segments.push_back(each.mapped(axes, within));
  return contour_of(segments, image);
}

Points Contour::values_at(const ValuesView& t, int derivative) const {
  const auto& [segments, plane] = *data_;
  const auto count = static_cast<double>(segments.size());
  const Vector y_axis = plane.y_axis();
  const Vector origin = derivative == 0 ? plane.origin : Vector::Zero();
  Points values(t.size(), 3);
  for (Index i = 0; i < t.size(); ++i) {
    const double whole = std::floor(t[i]);
    const double k = std::fmod(whole, count);
    const Vector value =
        segments[static_cast<std::size_t>(k < 0 ? k + count : k)].at(t[i] - whole, derivative);
    values.row(i) = origin + value.x() * plane.x_axis + value.y() * y_axis;
  }
  return values;
}

Values Contour::panels() const {
  std::vector<double> ends{0};
  for (const Segment& each : data_->segments) {
    const double first = ends.back();
    for (const double s : each.panels()) {
      if (first + s > ends.back()) ends.push_back(first + s);
    }
  }
  return to_values(ends);
}

}  // namespace epicycle
