#pragma once

#include "epicycle/machine_file.hpp"
#include "modelling/joints.hpp"

/// Shapes for a host that brings its own Open CASCADE, as FreeCAD and OCP do.
namespace epicycle::detail {

struct HostShape {
  std::string brep_text;
  std::vector<std::string> warnings;
};

/// What `write` puts in a file. Several shapes form a compound.
HostShape built_shape(const std::vector<Object>& objects, const Build& build, double offset,
                      const NurbsOptions& options, const std::optional<Interval>& sector = {},
                      const Symmetry& symmetry = {});

struct HostMachine {
  /// A compound of the report's solids, in its order; or the only one.
  std::string brep_text;
  Report report;
};
HostMachine machine_shape(const Machine& machine, const NurbsOptions& options);

/// See `jointed_part`.
HostShape jointed_shape(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                        bool face);

}  // namespace epicycle::detail
