#pragma once

#include <optional>

#include "brep/brep.hpp"

namespace epicycle::detail::brep {

/// A point at which faces of the sheet or the solids cut through one another, or one through itself, or at
/// which patches lie on one another. What it finds is real; finding none is strong evidence, not a proof.
/// Neighbours that cut each other by less than 1e-6 of their size pass.
std::optional<Vector> self_crossing(const Brep& brep);

}  // namespace epicycle::detail::brep
