#pragma once

#include <optional>

#include "brep/brep.hpp"

namespace epicycle::detail::brep {

/// A point at which faces of the shape cut through one another, or one through itself. What it finds is real;
/// finding none is strong evidence, not a proof.
std::optional<Vector> self_crossing(const Brep& brep);

}  // namespace epicycle::detail::brep
