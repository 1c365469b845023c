#pragma once

#include "modelling/loft/ribs.hpp"
#include "modelling/strips.hpp"

/// A loft as a stack of closed curves, from which its volume and its folds follow.
namespace epicycle::detail {

/// At the nodes of a quadrature round v.
struct Slice {
  Points points;
  /// The derivatives along u and along v, times the quadrature's weights in each.
  Points ahead;
  Points around;

  Vector area() const;
  Vector centre() const;
};

/// Slices at the nodes of a quadrature along u.
class SliceStack {
 public:
  /// The strips' weights do not change along u.
  explicit SliceStack(const Strips& strips);
  explicit SliceStack(const CyclicSurface& ring);

  Index size() const { return size_; }
  Slice at(Index index) const { return slice_(index); }
  /// What plane caps add to three times the volume, as seen from the origin of the slices.
  double cap_moment() const { return cap_moment_; }
  const Vector& origin() const { return origin_; }

 private:
  Index size_ = 0;
  std::function<Slice(Index)> slice_;
  Vector origin_ = Vector::Zero();
  double cap_moment_ = 0;
};

struct StackSurvey {
  double volume = 0;
  /// How the loft folds, with the place; empty if it does not.
  std::string fold{};
  std::vector<std::string> warnings{};
};

StackSurvey survey_of(const SliceStack& stack, const std::vector<Rib>& ribs);

}  // namespace epicycle::detail
