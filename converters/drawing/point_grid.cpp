#include "drawing/point_grid.hpp"

namespace epicycle::detail {

PointGrid::Cell PointGrid::cell_of(const Vector& point) const {
  const double width = 8 * radius_;  // so that most searches stay within one cell
  return {std::llround(point.x() / width), std::llround(point.y() / width), std::llround(point.z() / width)};
}

PointGrid::Entries::iterator PointGrid::nearest(const Vector& point) {
  const Cell low = cell_of(point.array() - radius_);
  const Cell high = cell_of(point.array() + radius_);
  auto best = points_.end();
  double least = radius_;
  for (std::int64_t x = low[0]; x <= high[0]; ++x) {
    for (std::int64_t y = low[1]; y <= high[1]; ++y) {
      const Cell last{x, y, high[2]};
      for (auto at = points_.lower_bound({x, y, low[2]}); at != points_.end() && at->first <= last; ++at) {
        const double distance = (at->second.first - point).norm();
        if (distance > least) continue;
        least = distance;
        best = at;
      }
    }
  }
  return best;
}

std::size_t PointGrid::number_of(const Vector& point) {
  auto found = nearest(point);
  if (found == points_.end()) found = points_.insert({cell_of(point), {point, points_.size()}});
  return found->second.second;
}

std::optional<std::size_t> PointGrid::take_or_add(const Vector& point, std::size_t number) {
  const auto found = nearest(point);
  if (found != points_.end()) return points_.extract(found).mapped().second;
  points_.insert({cell_of(point), {point, number}});
  return std::nullopt;
}

}  // namespace epicycle::detail
