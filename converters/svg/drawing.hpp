#pragma once

#include <vector>

#include "epicycle/model.hpp"

/// The strokes of a picture, in the viewer's axes: x to the right, y up, z towards the eye.
namespace epicycle::detail {

using Stroke = std::vector<Vector>;

/// A share of a size that is far above rounding, and far below a pixel at any zoom.
inline constexpr double invisible = 1e-9;

/// Turns the model's axes into the viewer's.
struct View {
  Vector right = Vector::UnitX();
  Vector up = Vector::UnitY();
  Vector eye = Vector::UnitZ();

  Vector of(const Vector& d) const { return {right.dot(d), up.dot(d), eye.dot(d)}; }
  Stroke of_rows(const Points& rows) const;
};

struct Drawing {
  Stroke cubics{};  ///< the curve: a start, then three Bézier points for each piece
  bool closed = false;
  std::vector<Stroke> polygon{};
  std::vector<Stroke> arrows{};  ///< control vectors
  Stroke control_points{};
  Stroke points_on_curve{};
  Stroke farin_points{};
  Stroke centre{};             ///< of a p-spline
  std::vector<Stroke> rays{};  ///< from the centre to each control point
  std::vector<Stroke> comb{};
  std::vector<Stroke> isolines{};
  std::vector<Stroke> hidden_isolines{};
  std::vector<Stroke> outline{};  ///< where a surface turns away from the eye
};

Drawing draw_curve(const Curve& curve, const View& view, bool comb);

/// Adds a form's own points to the drawing of its curve.
void add_handles(Drawing& drawing, const TrigCurve& curve, const View& view);
void add_handles(Drawing& drawing, const RationalCurve& curve, const View& view);
void add_handles(Drawing& drawing, const PSpline& curve, const View& view);
void add_handles(Drawing& drawing, const Contour& contour, const View& view);
/// The control net, with its rays.
void add_handles(Drawing& drawing, const PSplineSurface& surface, const View& view);

/// Isolines of one sheet, parted by whether the surface hides them. `fineness`, from 0 to 1, is the
/// share of the picture's width that the surface may be expected to take.
Drawing draw_surface(const Surface& surface, const View& view, double fineness);

/// The box of all the points, which must not be none.
Box box_around(const Stroke& points);

}  // namespace epicycle::detail
