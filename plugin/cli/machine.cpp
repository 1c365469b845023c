#include "machine.hpp"

#include "options.hpp"

namespace epicycle::cli {
namespace {

/// One that was given, or empty.
std::string option_for_forms(const Arguments& arguments) {
  for (const Operation& each : arguments.operations) {
    if (each.declared->stage != detail::Stage::sector) return "--" + detail::dashed(each.declared->name);
  }
  const std::pair<bool, const char*> others[] = {{!arguments.flux.empty(), "--flux"},
                                                 {!arguments.units.empty(), "--units"},
                                                 {!arguments.object.empty(), "--object"},
                                                 {!arguments.decimal.empty(), "--decimal"},
                                                 {arguments.comb, "--comb"},
                                                 {arguments.no_polygon, "--no-polygon"},
                                                 {arguments.to_scale, "--to-scale"},
                                                 {arguments.dxf_splines, "--dxf-splines"}};
  for (const auto& [given, option] : others) {
    if (given) return option;
  }
  return "";
}

}  // namespace

Report machine_report(const Arguments& arguments, Machine machine, Progress& progress) {
  if (const std::string option = option_for_forms(arguments); !option.empty()) {
    detail::fail({.kind = Error::Kind::unsuited, .place = arguments.input},
                 "a machine is as its file describes it, so leave out {}", option);
  }
  const WriteOptions asked = output_of(arguments).options;
  if (asked.sector) machine.sector = asked.sector;
  const MachineOptions options{asked.nurbs,
                               [&](std::string_view stage) { progress.stage(std::string(stage)); }};
  if (!arguments.output.empty()) return write_machine(arguments.output, machine, options);
  return detail::at_place(arguments.input, [&] { return describe_machine(machine, options); });
}

}  // namespace epicycle::cli
