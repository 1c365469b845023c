#pragma once

#include <TopoDS_Shape.hxx>

#include "modelling/assembly.hpp"

namespace epicycle::detail {

/// Throws Error if the shape, or one of its edges, is too small for Open CASCADE to resolve.
TopoDS_Shape shape_of(const brep::Brep& shape);
/// A compound of every piece of every instance, in order; or the only one.
TopoDS_Shape shape_of(const Assembly& assembly);

}  // namespace epicycle::detail
