#pragma once

#include "brep/brep.hpp"

/// Adds edges and faces to a Brep. Neighbours are known by their places, so nothing is ever sewn.
namespace epicycle::detail::brep {

/// The curves follow one another.
Loop add_chain(Brep& brep, std::vector<Trace> traces, bool closed);

/// Patch (i, j) is number i·count_v + j. Neighbours have the same curve along their common side.
struct PatchGrid {
  int count_u = 0;
  int count_v = 0;
  bool closed_u = true;
  bool closed_v = true;
  /// Whether ∂u × ∂v points inward.
  bool inward = false;
  std::vector<Patch> patches{};
  /// Where u closes, the last patch of row j meets the first of row j + shift_v, as on a Möbius ring. From 0
  /// to count_v - 1. Those two must have the same range of v.
  int shift_v = 0;
  /// In radians: neighbours that meet within this are tangent. The default is far above the rounding of a
  /// direction, and far below any corner that is meant.
  double tangent_slack = 1e-7;
};

struct Skin {
  Shell faces{};
  /// If just one direction has open sides that are no points, its low and its high border, each in the sense
  /// that a cap needs.
  std::array<Loop, 2> borders{};
};

Skin add_grid(Brep& brep, PatchGrid grid);

/// The same faces, as the solid on their other side has them.
Skin inside_out(Skin skin);

/// Adds a solid that closes the skins with two caps, whose planes are given with the normal along the motion.
/// The first skin is the outer one.
void add_capped_solid(Brep& shape, const std::vector<Skin>& skins, Plane start, const Plane& end);

/// Adds the solid between the shape's last solid and `outer`, which is one shell round that.
void add_solid_round(Brep& shape, Brep outer);

/// The motion must be no mirror.
Brep moved_shape(Brep shape, const Motion& motion);

}  // namespace epicycle::detail::brep
