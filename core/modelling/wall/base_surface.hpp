#pragma once

#include <array>

#include "epicycle/cyclic_surface.hpp"
#include "forms/trig/sheet.hpp"

namespace epicycle::detail {

/// For each u: x, x_u, x_v, x_uu, x_uv and x_vv, in three columns each.
using IsocurveJets = std::function<Matrix(const Values& u)>;

/// A closed surface as offsets and sectors see it. Both parameters have the period 2π, and are exchanged if
/// need be, so that u goes round z on a ring, and v from pole to pole on a double cover. A spherical p-spline
/// surface is seen as a double cover, with its polar angle as u and its angle from the first pole as v.
struct BaseSurface {
  /// Throws Error unless the surface bounds a solid, and is of a form that has a normal all over.
  explicit BaseSurface(const Surface& surface);

  bool polar() const { return sheet.polar_axis >= 0; }
  /// For a message: the point, and the parameters there, not exchanged.
  std::string place(const Vector& point, double u, double v) const;

  std::function<IsocurveJets(double v)> jets_along{};
  /// In these parameters. Only a cyclic surface has one.
  std::optional<Series> series{};
  Sheet sheet{};
  bool swapped = false;
  /// 1 if ∂u × ∂v points outward on the sheet, or else -1.
  double outward = 1;
  /// How often u and v go round z, anticlockwise.
  std::array<int, 2> windings{};
  /// About how many waves it has in a turn of each.
  std::array<Index, 2> waves{};
  /// Along each, the ends of the sheet and the knots between them. None if it is smooth all round.
  std::array<std::vector<double>, 2> breaks{};
  Box box{};
  /// The middle and the diagonal of that box.
  Vector centre = Vector::Zero();
  double size = 0;
};

}  // namespace epicycle::detail
