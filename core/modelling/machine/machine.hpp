#pragma once

#include "epicycle/machine.hpp"
#include "modelling/assembly.hpp"

namespace epicycle::detail {

/// The first body holds the plasma and the layers, and neighbours share their faces. Each further one is a
/// coil, with its casing. Errors name the layer or the coil.
Assembly assembly_of(const Machine& machine, const MachineOptions& options);

/// How often the surface repeats round z; 1 if it is the same all round, or is no ring about z.
int field_periods_of(const Geometry& boundary);

}  // namespace epicycle::detail
