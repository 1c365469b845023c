#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "epicycle/nurbs.hpp"

namespace epicycle {

namespace detail {
struct ContourData;
}

/// A closed chain of lines, circular arcs and splines in a plane. Piece k runs from the parameter k to k + 1.
/// Where two pieces join, derivatives are those of the later one.
class Contour final : public Curve {
 public:
  /// A piece ends where the next one starts. Its coordinates are those of the contour's plane, so z is 0.
  struct Piece {
    Vector start = Vector::Zero();
    /// A circular arc turns through this angle, anticlockwise, which is less than a full turn. 0 is a line.
    double angle = 0;
    /// A smooth piece is this spline. Its `start` and `angle` are then ignored as input.
    std::optional<NurbsCurve> spline{};
  };

  /// A spline is cut at each knot where it may have a corner, and one of degree 1 becomes lines. Throws
  /// Error, with the piece, if it has no length, or if a spline does not end where the next piece starts.
  static Contour from_pieces(const std::vector<Piece>& pieces, const Plane& plane = {});
  /// Lines from each point to the next; or arcs, with one angle for each point. A circle takes two points.
  static Contour from_polygon(const Points& points, const Values& angles = {}, const Plane& plane = {});

  /// The highest of its pieces: 1 for a line, and 2 for an arc.
  int degree() const override;
  int dimension() const override;
  bool periodic() const override;
  Interval domain() const override;

  /// Each spline is clamped, and has knots from 0 to 1.
  std::vector<Piece> pieces() const;
  const Plane& frame() const;
  /// The parameters at which the direction jumps by more than a milliradian.
  Values corners() const;

  /// The same shape from the same start, run the other way.
  Contour reversed() const;
  /// `linear` · contour + `shift`. A map that stretches the plane unevenly turns arcs into exact splines.
  /// Throws Error if it flattens the plane to a line.
  Contour transformed(const Eigen::Matrix3d& linear, const Vector& shift = Vector::Zero()) const;

 private:
  friend struct detail::Access;
  explicit Contour(std::shared_ptr<const detail::ContourData> data);
  Points values_at(const detail::ValuesView& t, int derivative) const override;
  Values panels() const override;

  std::shared_ptr<const detail::ContourData> data_;
};

}  // namespace epicycle
