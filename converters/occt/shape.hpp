#pragma once

#include <TopoDS_Shape.hxx>

#include "modelling/part.hpp"

namespace epicycle::detail {

/// Throws Error if the part, or one of its edges, is too small for Open CASCADE to resolve.
TopoDS_Shape shape_of(const Part& part);

}  // namespace epicycle::detail
