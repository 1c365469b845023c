#pragma once

#include <memory>
#include <optional>

#include "brep/geometry.hpp"
#include "forms/spline.hpp"

namespace epicycle::detail::brep {

/// A place on a patch: u and v, each from 0 to 1.
using Place = Eigen::Vector2d;

/// A point of a patch, with the derivatives along u and v.
struct Jet {
  Vector point = Vector::Zero();
  std::array<Vector, 2> along{Vector::Zero(), Vector::Zero()};

  /// Of length 1, or 0 at a singular point.
  Vector normal() const { return cross(along[0], along[1]).normalized(); }
};

/// A piece is flat if its thickness is below either share.
struct Flatness {
  double of_width = 0;
  /// Round a singular point, no piece is ever flat for its width.
  double of_patch = 0;
};

/// The same curve as a clamped spline, whose poles are homogeneous: x·w, y·w, z·w and w.
Spline homogeneous_spline(const Trace& trace);

/// A rectangle of a patch as a clamped NURBS, which lies within the convex hull of its poles. It makes its
/// halves when they are first asked for, and keeps them, so threads must not share it.
class Piece {
 public:
  explicit Piece(const Patch& patch);

  /// Axis 0 is u and axis 1 is v. The whole patch runs from 0 to 1.
  Interval range(int axis) const;
  Place centre() const;
  Jet jet(const Place& place) const;
  /// Homogeneous, and running as its parameter grows.
  Spline side(Side side) const;

  const Points& poles() const { return rows_.cols() == 3 ? rows_ : poles_; }
  std::array<Vector, 4> corners() const;
  const Box& box() const { return box_; }
  /// The directions from each pole to the next along an axis. The derivative is a positive sum of them.
  const Points& legs(int axis) const;

  /// About how far it strays from a flat quadrilateral.
  double thickness() const { return bends().thickness; }
  bool flat(Flatness flatness) const;
  /// Cut across the axis along which it bends most.
  const std::array<Piece, 2>& halves() const;

 private:
  struct Knots {
    int degree = 0;
    Values flat{};

    Index poles() const { return flat.size() - degree - 1; }
  };
  struct Bends {
    double thickness = 0;
    double width = 0;
    int axis_to_cut = 0;
  };

  Piece(std::array<Knots, 2> knots, Matrix rows, double patch_size);
  void find_hull();
  const Bends& bends() const;
  /// The farthest that a pole lies from its even place on a chord along the axis, and the longest chord.
  std::pair<double, double> sag_and_length(int axis) const;

  std::array<Knots, 2> knots_;
  Matrix rows_;  ///< pole (i, j) is row i·count_v + j; homogeneous if there are four columns
  Points poles_;
  Box box_;
  double patch_size_ = 0;
  mutable std::array<std::optional<Points>, 2> legs_;
  mutable std::optional<Bends> bends_;
  mutable std::unique_ptr<std::array<Piece, 2>> halves_;
};

/// Where to halve a clamped spline: at a knot, if one is near the middle.
double middle_cut(const Values& flat_knots);

}  // namespace epicycle::detail::brep
