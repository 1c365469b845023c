#pragma once

#include "epicycle/machine.hpp"
#include "epicycle/report.hpp"

namespace epicycle {

struct MachineFile {
  Machine machine;
  std::vector<std::string> warnings{};
};

/// A TOML file as docs/machines.md describes it, with the files that it names. Throws Error with the file,
/// the line and the cause.
MachineFile read_machine(const std::filesystem::path& path);

/// Builds it, and gives an entry for each solid: the plasma, the layers, and each coil before its casing.
Report describe_machine(const Machine& machine, const MachineOptions& options = {});

/// Writes .step, .stp, .iges, .igs, .brep, .stl or .ply, as `write` does. It is part of Epicycle::occt.
Report write_machine(const std::filesystem::path& path, const Machine& machine,
                     const MachineOptions& options = {});

}  // namespace epicycle
