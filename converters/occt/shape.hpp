#pragma once

#include <TopoDS_Shape.hxx>

#include "brep/brep.hpp"

namespace epicycle::detail {

/// Throws Error if the shape, or one of its edges, is too small for Open CASCADE to resolve.
TopoDS_Shape shape_of(const brep::Brep& shape);

}  // namespace epicycle::detail
