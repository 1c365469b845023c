#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/part.hpp"

/// Solids along a closed path. Each throws Error, with the place and the largest size that works, if
/// the solid would fold or run into itself.
namespace epicycle::detail {

Part swept_part(const Object& path, const Tube& tube, const NurbsOptions& options);
Part swept_part(const Object& path, const Bar& bar, const NurbsOptions& options);
Part swept_part(const Object& path, const Sweep& sweep, const NurbsOptions& options);

}  // namespace epicycle::detail
