#include <array>

#include "api/formats.hpp"
#include "api/operations.hpp"
#include "api/support.hpp"
#include "binder.hpp"
#include "epicycle/thickness_file.hpp"

// Files, and the declared operations that say what goes into them.
namespace epicycle::python {
namespace {

bool needs_kernel(const std::filesystem::path& path) {
  return detail::at_place(detail::path_in_message(path),
                          [&] { return detail::output_format(path).text_of == nullptr; });
}

std::string written_text(const std::filesystem::path& path, const std::vector<Object>& objects,
                         const Build& build, double offset, const NurbsOptions& nurbs, const SvgOptions& svg,
                         bool dxf_splines, const std::optional<Interval>& sector, const Symmetry& symmetry) {
  const WriteOptions options{nurbs, svg, offset, build, dxf_splines, sector, symmetry};
  Report report = write_text(path, objects, options);
  detail::warn_of_idle_options(path, objects, options, report.warnings);
  return to_json(report);
}

/// An operation's own option, and then its settings.
std::vector<detail::Option> options_of(const detail::Declaration& declared) {
  std::vector<detail::Option> options = declared.settings;
  options.insert(options.begin(), declared);
  return options;
}

/// For the types that builds take.
detail::Argument argument_from(detail::Parameter::Type type, py::handle value) {
  using enum detail::Parameter::Type;
  if (type == curve) return load(As<Geometry>{}, value);
  if (type == vector) return detail::Argument(std::in_place_type<Vector>, load(As<Vector>{}, value));
  if (type == numbers) return detail::Argument(std::in_place_type<Values>, load(As<Values>{}, value));
  if (type == thickness) return detail::Argument(std::in_place_type<Thickness>, load(As<Thickness>{}, value));
  if (type == text) return load(As<std::string>{}, value);
  if (type == whole) return load(As<int>{}, value);
  return load(As<double>{}, value);
}

/// Without a name, the objects as they are.
Build declared_build(const std::string& name, const std::vector<py::handle>& values) {
  if (name.empty()) return AsIs{};
  detail::Step step{&detail::declaration(name)};
  const auto next = [&] { return values.at(step.arguments.size()); };
  for (const detail::Option& option : options_of(*step.operation)) {
    if (option.parameters.empty() && option.name != name)
      step.arguments.emplace_back(load(As<bool>{}, next()));
    for (const detail::Parameter& parameter : option.parameters)
      step.arguments.push_back(parameter.optional && next().is_none()
                                   ? detail::Argument()
                                   : argument_from(parameter.type, next()));
  }
  return detail::with_steps({}, {step}).build;
}

py::object declared_operations() {
  constexpr std::array<std::string_view, 6> stages{"edit",  "transform", "offset",
                                                   "build", "sector",    "copies"};
  const py::dict all;
  for (const detail::Declaration& declared : detail::declarations()) {
    std::vector<py::object> options;
    for (const detail::Option& option : options_of(declared)) {
      std::vector<py::object> parameters;
      for (const detail::Parameter& each : option.parameters)
        parameters.push_back(tuple_of(each.name, each.type == detail::Parameter::Type::angle));
      options.push_back(tuple_of(option.name, std::string(1, option.separator), parameters));
    }
    all[to_python(declared.name)] = tuple_of(stages.at(static_cast<std::size_t>(declared.stage)), options);
  }
  return py::reinterpret_borrow<py::object>(all);
}

py::object thickness_in_file(const std::filesystem::path& path, const std::string& units, char decimal) {
  const ThicknessFile read = without_gil([&] { return read_thickness(path, units, decimal); });
  return tuple_of(read.thickness.table, read.thickness.angles_u, read.thickness.angles_v, read.warnings);
}

py::object radii_in_file(const std::filesystem::path& path, PolarBasis basis, const TableOptions& table,
                         const PolarOptions& polar) {
  const RadiusTable read = without_gil([&] { return read_radius_table(path, basis, table, polar); });
  return tuple_of(read.name, read.grid.angles, read.grid.levels, read.grid.radii, read.grid.closed,
                  read.warnings);
}

}  // namespace

void bind_files(Binder& bind) {
  bind.work("read",
            [](const std::filesystem::path& path, const std::string& format, const std::string& units,
               const std::string& object, char decimal, std::optional<double> flux, std::optional<int> nfp) {
              return read(path, {format, units, object, decimal, flux, nfp});
            });
  bind.work("read_outlines", &read_outlines);
  bind.work("read_polar", &read_polar);
  bind.quick("read_radius_table", &radii_in_file);
  bind.quick("read_thickness", &thickness_in_file);
  bind.work("to_json", [](const std::vector<Object>& objects) { return to_json(objects); });
  bind.work("is_cad_file", &detail::is_cad_file);
  bind.work("from_json", &from_json);
  bind.work("to_svg", [](const std::vector<Object>& objects, const SvgOptions& options) {
    return to_svg(objects, options);
  });
  bind.work("describe", [](const std::vector<Object>& objects) { return to_json(describe(objects)); });
  bind.quick("needs_kernel", &needs_kernel);
  bind.work("write_text", &written_text);
  bind.quick("build", &declared_build);
  bind.quick("operations", &declared_operations);
}

}  // namespace epicycle::python
