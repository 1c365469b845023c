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

ParallelSkin skin_of_parallel(const Parallel& parallel, const SkinOptions& options);

}  // namespace epicycle::detail
