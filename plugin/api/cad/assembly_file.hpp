#pragma once

#include "api/formats.hpp"
#include "modelling/assembly.hpp"

/// The files that Open CASCADE makes of an assembly.
namespace epicycle::detail {

/// A named assembly is a tree of products in STEP.
OutputFile exchange_file(CadFormat format, Assembly assembly);

/// Builds with the splines that it is given.
using AssemblyMaker = std::function<Assembly(const NurbsOptions&)>;
/// STL or PLY. The options' tolerance is that of the triangles, and by default follows from `least_size`.
OutputFile mesh_file(const Format& format, const NurbsOptions& options,
                     const std::function<double()>& least_size, const AssemblyMaker& make);

}  // namespace epicycle::detail
