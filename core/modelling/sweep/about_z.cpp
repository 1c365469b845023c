#include "modelling/sweep/about_z.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "forms/contour/segment.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of the path's length. Nearer to the axis, a bearing changes faster than the frame's grid shows.
constexpr double least_axis_distance = 1e-4;
/// The sine of the least angle at which a point may cross a half-plane through the axis.
constexpr double least_crossing = 1e-3;

Vector seen_along_z(const Vector& point) { return {point.x(), point.y(), 0}; }

/// The last entry of a rising table that is at most `value`, but never the table's last.
Index table_step(const Values& table, double value) {
  return std::upper_bound(table.begin() + 1, table.end() - 1, value) - table.begin() - 1;
}

}  // namespace

SweepAboutZ::SweepAboutZ(const Frame& frame, const Points& outline) : frame_(&frame) {
  const auto inmost = [&](const Station& s) {
    const Vector outward = seen_along_z(s.point).normalized();
    double least = 0;
    for (Index j = 0; j < outline.rows(); ++j)
      least = std::min(least, s.offset(row_of(outline, j)).dot(outward));
    return -(s.point.dot(outward) + least);
  };
  const Peak nearest = frame.peak(inmost);
  least_radius_ = -nearest.value;
  if (least_radius_ <= least_axis_distance * frame.path().length()) {
    fail("a sector needs a ring about the z axis, and the sweep meets that axis near {}",
         frame.place(nearest.parameter));
  }
  find_bearings();
  require_steady(outline);
}

void SweepAboutZ::find_bearings() {
  const std::vector<Station> stations = frame_->at(frame_->grid());
  bearings_.resize(std::ssize(stations));
  bearings_[0] = std::atan2(stations[0].point.y(), stations[0].point.x());
  for (Index i = 1; i < bearings_.size(); ++i) {
    bearings_[i] =
        bearings_[i - 1] + turn_between(seen_along_z(stations[i - 1].point), seen_along_z(stations[i].point));
  }
  const double rounds = std::round((bearings_[bearings_.size() - 1] - bearings_[0]) / two_pi);
  sense_ = rounds < 0 ? -1 : 1;
  bearings_ *= sense_;
  if (rounds == 0) {
    Index farthest = 0;
    bearings_.maxCoeff(&farthest);
    fail("a sector needs a ring about the z axis, and the path does not go round it: it turns back at {}",
         frame_->place(frame_->grid()[farthest]));
  }
  if (std::abs(rounds) > 1) {
    const auto past = std::find_if(bearings_.begin(), bearings_.end(),
                                   [&](double bearing) { return bearing >= bearings_[0] + two_pi; });
    fail(
        "a sector needs a ring that goes once round the z axis, and the path goes {} times; its second round "
        "starts near {}",
        std::abs(rounds), frame_->place(frame_->grid()[past - bearings_.begin()]));
  }
}

void SweepAboutZ::require_steady(const Points& outline) {
  const auto backwardness = [&](const Station& s, const Vector& in_section) {
    const Vector outward = seen_along_z(s.point + s.offset(in_section)).normalized();
    return -sense_ * cross(outward, frame_->velocity(s, in_section).normalized()).z();
  };
  const Peak path = frame_->peak([&](const Station& s) { return backwardness(s, Vector::Zero()); });
  const Peak skin = frame_->peak([&](const Station& s) {
    double worst = -1;
    for (Index j = 0; j < outline.rows(); ++j) worst = std::max(worst, backwardness(s, row_of(outline, j)));
    return worst;
  });
  for (const auto& [what, worst] : {std::pair("path", path), std::pair("sweep's surface", skin)}) {
    if (worst.value < -least_crossing) continue;
    fail("a sector needs a ring that goes steadily round the z axis, and the {} turns back at {}", what,
         frame_->place(worst.parameter));
  }
}

double SweepAboutZ::bearing(const Station& station, const Vector& in_section) const {
  const double rounds = std::floor(station.angle / two_pi);
  const Index step = table_step(frame_->grid(), station.angle - two_pi * rounds);
  // The path lies within this step of the table, and the point within a quarter turn of the path.
  const double near = (bearings_[step] + bearings_[step + 1]) / 2 + two_pi * rounds;
  const Vector point = station.point + station.offset(in_section);
  const double own = sense_ * std::atan2(point.y(), point.x());
  return own + two_pi * std::round((near - own) / two_pi);
}

double SweepAboutZ::angle_near(double bearing) const {
  const double rounds = std::floor((bearing - bearings_[0]) / two_pi);
  const double within = bearing - two_pi * rounds;
  const Index step = table_step(bearings_, within);
  const double share = (within - bearings_[step]) / (bearings_[step + 1] - bearings_[step]);
  return std::lerp(frame_->grid()[step], frame_->grid()[step + 1], share) + two_pi * rounds;
}

// Newton's method, held in a bracket, on all points at once.
SweepAboutZ::Crossings SweepAboutZ::crossings(const Points& in_section, const Values& bearings) const {
  constexpr double last_step = 1e-10;  // it is taken along the tangent, which leaves its square
  constexpr int most_steps = 100;      // even bisection is done by then
  Crossings found{bearings.unaryExpr([&](double bearing) { return angle_near(bearing); }),
                  Points(bearings.size(), 3)};
  Values low = found.angles.array() - two_pi;
  Values high = found.angles.array() + two_pi;
  std::vector<Index> open(bearings.size());
  std::iota(open.begin(), open.end(), 0);
  for (int round = 0; round < most_steps && !open.empty(); ++round) {
    const std::vector<Station> stations = frame_->at(Values(found.angles(open)));
    auto station = stations.begin();
    for (const Index i : std::exchange(open, {})) {
      const Station& s = *station++;
      const Vector place = row_of(in_section, i);
      const Vector point = s.point + s.offset(place);
      const Vector velocity = frame_->velocity(s, place);
      const double lag = bearings[i] - bearing(s, place);
      const double step = lag * seen_along_z(point).squaredNorm() / (sense_ * cross(point, velocity).z());
      found.points.row(i) = point + step * velocity;
      found.angles[i] += step;
      if (std::abs(step) <= last_step) continue;
      (lag > 0 ? low : high)[i] = s.angle;
      // Every few rounds it bisects, since Newton's steps can swing for ever across a jump in speed.
      constexpr int patience = 8;
      if (!(found.angles[i] > low[i] && found.angles[i] < high[i]) || (round >= patience && round % 2 == 0))
        found.angles[i] = (low[i] + high[i]) / 2;
      open.push_back(i);
    }
  }
  return found;
}

}  // namespace epicycle::detail
