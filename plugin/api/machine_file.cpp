#include "api/formats.hpp"
#include "modelling/machine/machine.hpp"

namespace epicycle {

MachineFile read_machine(const std::filesystem::path& path) {
  return std::get<MachineFile>(detail::read_input(path, {.format = "machine"}));
}

Report describe_machine(const Machine& machine, const MachineOptions& options) {
  detail::Assembly assembly = detail::assembly_of(machine, options);
  return {assembly.reports(), std::move(assembly.warnings)};
}

}  // namespace epicycle
