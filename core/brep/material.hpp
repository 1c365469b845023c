#pragma once

#include "brep/face_hull.hpp"

namespace epicycle::detail::brep {

/// What the solids of a shape fill. The shape must outlive it.
class Material {
 public:
  explicit Material(const Brep& brep);

  /// It holds the solids, but is not tight.
  const Box& box() const { return box_; }
  /// A point that lies `depth` or more inside both. What it finds is real; finding none is strong evidence,
  /// not a proof, that they overlap by less than about five times that.
  std::optional<Vector> shared_with(const Material& other, double depth) const;

 private:
  /// The same, at or beside a guess.
  std::optional<Vector> shared_near(Vector point, const Material& other, double depth) const;
  std::optional<Vector> shared_below_a_shell(const Material& other, double depth) const;
  std::optional<Vector> shared_at_a_crossing(const Material& other, double depth) const;

  std::vector<FaceHull> faces_;
  /// One face on a patch from each shell.
  std::vector<std::size_t> face_of_shell_;
  Box box_{Vector::Constant(infinity), Vector::Constant(-infinity)};
};

}  // namespace epicycle::detail::brep
