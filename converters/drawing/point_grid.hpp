#pragma once

#include <array>
#include <map>
#include <optional>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Numbered points, found again from anywhere within a radius. A search takes logarithmic time as long as
/// only points that were not found are added, since few of those fit in a cell.
class PointGrid {
 public:
  /// The radius must exceed the rounding of the coordinates.
  explicit PointGrid(double radius) : radius_(radius) {}

  /// The nearest point's number. If there is none, this point gets the next one.
  std::size_t number_of(const Vector& point);
  /// Removes the nearest point and gives its number. If there is none, adds this one.
  std::optional<std::size_t> take_or_add(const Vector& point, std::size_t number);
  std::size_t size() const { return points_.size(); }

 private:
  using Cell = std::array<std::int64_t, 3>;
  using Entries = std::multimap<Cell, std::pair<Vector, std::size_t>>;
  Cell cell_of(const Vector& point) const;
  Entries::iterator nearest(const Vector& point);

  double radius_;
  Entries points_;
};

}  // namespace epicycle::detail
