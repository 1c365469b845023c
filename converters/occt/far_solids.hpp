#pragma once

#include <TopoDS_Shape.hxx>

#include "text/cad_format.hpp"

namespace epicycle::detail {

/// Open CASCADE's STEP and IGES readers ignore how a solid is oriented in the file, and decide by a ray from
/// its first face. They seek the ray's hits to 1e-8 mm, so kilometres from the origin they miss some, and
/// turn the solid inside out. This reads each such solid back, and starts it at another face until it
/// arrives as it left. Throws Error if it never does.
TopoDS_Shape with_readable_solids(const TopoDS_Shape& shape, CadFormat format);

}  // namespace epicycle::detail
