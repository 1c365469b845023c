#pragma once

#include "forms/trig/sheet.hpp"

namespace epicycle::detail {

/// A point at which the sheet meets itself. Cells of a grid that may touch are searched by
/// Newton's method, so what it finds is real; finding none is strong evidence, not a proof.
std::optional<Vector> find_self_crossing(const Series& series, const Sheet& sheet);

}  // namespace epicycle::detail
