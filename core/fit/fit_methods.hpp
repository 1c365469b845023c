#pragma once

#include <variant>

#include "fit/point_outline.hpp"

namespace epicycle::detail::point_fit {

/// A curve, or the point near which every curve tried crosses itself.
using Outcome = std::variant<Trace, Index>;

/// The fairest of a few curves through every point.
Outcome interpolant(const Outline& outline);

/// The least sum of squared distances.
Outcome least_squares(const Outline& outline, Index degree);

struct Attempt {
  Trace trace{};
  /// The least tolerance that it meets, at the points and between them.
  double meets = infinity;
  Index worst_point = 0;
};

/// Lowers the largest distance at one degree. The tolerance only says when to stop, so what an
/// attempt meets is met again when that is asked for.
Attempt closest_at_degree(const Outline& outline, Index degree, double tolerance);

}  // namespace epicycle::detail::point_fit
