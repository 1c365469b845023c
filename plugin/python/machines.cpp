#include "api/host_shapes.hpp"
#include "api/support.hpp"
#include "binder.hpp"

namespace epicycle::python {
namespace {

py::object coils_as_tuple(const Coils& coils) {
  const auto* bar = std::get_if<Bar>(&coils.section);
  const std::vector<double> sizes = bar != nullptr ? std::vector{bar->width, bar->height}
                                                   : std::vector{std::get<Tube>(coils.section).radius};
  const std::string_view frame =
      bar != nullptr && bar->frame == SweepFrame::centroid ? "centroid" : "minimal";
  return tuple_of(coils.curves, sizes, frame, coils.casing, coils.symmetry.nfp, coils.symmetry.stellsym,
                  coils.material, coils.casing_material);
}

py::object machine_in_file(const std::filesystem::path& path) {
  const auto [machine, warnings] = without_gil([&] { return read_machine(path); });
  std::vector<py::object> layers;
  layers.reserve(machine.layers.size());
  for (const auto& [name, thickness, material] : machine.layers)
    layers.push_back(
        tuple_of(name, tuple_of(thickness.table, thickness.periods, thickness.angles_u, thickness.angles_v),
                 material));
  const py::object coils = machine.coils ? coils_as_tuple(*machine.coils) : py::none();
  return tuple_of(machine.boundary, layers, coils, machine.sector, machine.normal == Machine::Normal::section,
                  warnings);
}

py::object shape_of_machine(const std::filesystem::path& path, const NurbsOptions& options) {
  const detail::HostMachine built =
      without_gil([&] { return detail::machine_shape(read_machine(path).machine, options); });
  return tuple_of(built.brep_text, to_json(built.report));
}

}  // namespace

void bind_machines(Binder& bind) {
  bind.quick("read_machine", &machine_in_file);
  bind.quick("machine_shape", &shape_of_machine);
  bind.work("describe_machine", [](const std::filesystem::path& path, const NurbsOptions& options) {
    return to_json(describe_machine(read_machine(path).machine, {options}));
  });
  bind.work("field_periods", &detail::field_periods_of);
}

}  // namespace epicycle::python
