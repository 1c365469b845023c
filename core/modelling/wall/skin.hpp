#pragma once

#include "brep/assembly.hpp"
#include "epicycle/measures.hpp"
#include "modelling/wall/parallel_fit.hpp"

namespace epicycle::detail {

/// One side of a wall, in patches. Neighbouring layers can share it.
struct ParallelSkin {
  /// It knows its outside as the surface of a solid would.
  brep::PatchGrid grid{};
  NurbsReport nurbs{};
  double deviation = 0;
  Box box{};
  ParallelMeasures measures{};
};

struct SkinOptions {
  /// The deviation and the bound together meet it.
  double tolerance = 0;
  int degree = 0;
  /// How precise the volume must be, relative to itself.
  double volume_share = 0;
  /// Less than a turn. The skin's ends then lie in its two planes.
  std::optional<Interval> sector{};
};

/// With a finer tolerance than was asked for, where the `room` in mm calls for that.
ParallelSkin skin_within_room(const Parallel& parallel, SkinOptions options, double room);

/// The `volume_share` for the sides of a wall this thin, whose volume is the difference of theirs.
double volume_share_for(const Surface& surface, double thickness);

/// The gap between the caps of nearly a whole turn, or the length of a very short sector, on the side of the
/// axis.
brep::Narrows narrows_of_sector(const Parallel& outer, Interval sector);

/// The measures of the solid between them. `inner` may be null.
void report_on_skins(const ParallelSkin& outer, const ParallelSkin* inner, ObjectReport& report);
/// The first skin is the outer one, and each faces away from the material.
void add_solid_between(brep::Brep& shape, const std::vector<brep::Skin>& skins,
                       const std::optional<Interval>& sector);

}  // namespace epicycle::detail
