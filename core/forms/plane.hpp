#pragma once

#include "epicycle/types.hpp"

namespace epicycle::detail {

/// A user's plane with its axes normalised. Throws Error unless they are at right angles.
/// `origin` is what the form calls that point.
Plane orthonormal_frame(Plane plane, std::string_view origin);

}  // namespace epicycle::detail
