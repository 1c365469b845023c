#pragma once

#include <optional>

#include "forms/trig/series.hpp"

namespace epicycle::detail {

/// The part of the parameter square that covers a surface once.
struct Sheet {
  /// 0 or 1 if the surface is a double cover that runs from pole to pole along u or v; else -1.
  int polar_axis = -1;
  /// The polar parameter at the first pole. The other is π further.
  double start = 0;
  /// Where an isocurve shrinks to a point although the surface is no double cover.
  std::optional<Vector> pinch{};

  Interval range(int axis) const {
    return axis == polar_axis ? Interval{start, start + pi} : Interval{0, two_pi};
  }
};

Sheet find_sheet(const Series& series);

/// A point at which the sheet self-intersects. Cells of a grid that may touch are searched by
/// Newton's method, so what it finds is real; finding none is strong evidence, not a proof.
std::optional<Vector> find_self_crossing(const Series& series, const Sheet& sheet);

struct Measures {
  double area = 0;
  double signed_volume = 0;  ///< positive where ∂u × ∂v points outward
};

/// Refines a product rule until both agree to 1e-11, or to what three million points give.
Measures measure(const Series& series, const Sheet& sheet);

}  // namespace epicycle::detail
