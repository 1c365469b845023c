#pragma once

#include "epicycle/geometry.hpp"
#include "fit/length_table.hpp"

/// A loft's sections, all run anticlockwise about the way that the loft goes.
namespace epicycle::detail {

/// The object must outlive it.
struct Rib {
  const Object* object = nullptr;
  const Curve* curve = nullptr;
  std::string place{};
  /// Whether the loft runs round it against its parameter.
  bool backward = false;
  Vector centre = Vector::Zero();
  /// Of length 1, towards the next rib.
  Vector normal = Vector::Zero();
  /// The area over the perimeter: at most half of the least width.
  double thickness = 0;
  /// At equal steps of the parameter from the start, the loft's way round. All ribs have as many.
  Points samples{};
};

/// Throws Error unless all are closed curves with an area, and each lies ahead of the one before.
std::vector<Rib> ribs_of(const std::vector<Object>& sections, bool ring);

double least_thickness(const std::vector<Rib>& ribs);
Box box_of_ribs(const std::vector<Rib>& ribs);
/// From one rib to the next, along their mean normal.
double step_between(const Rib& rib, const Rib& next);
double angle_between(const Rib& rib, const Rib& next);

/// A rib by shares of its length, which count from its start and may be any number.
class RibPace {
 public:
  explicit RibPace(const Rib& rib);

  Values parameters(const Values& shares) const;
  Points points(const Values& shares) const;
  /// In [0, 1).
  double share_at(double parameter) const;
  double length() const { return table_.total(); }
  /// The unit tangent, the loft's way round, and the curvature vector: just after a share for `side` 1, and
  /// just before it for -1.
  Vector heading(double share, double side) const;
  Vector bending(double share, double side) const;
  /// Rising shares, between which the curve is smooth and holds at most one wave.
  const std::vector<double>& breaks() const { return breaks_; }

 private:
  double parameter_beside(double share, double side) const;

  const Curve* curve_;
  double sense_;
  LengthTable table_;
  std::vector<double> breaks_;
};

/// Less its whole part.
inline double share_within_round(double share) { return share - std::floor(share); }

}  // namespace epicycle::detail
