#include "epicycle/write.hpp"

#include "api/cad/assembly_file.hpp"
#include "epicycle/limits.hpp"
#include "epicycle/occt.hpp"
#include "modelling/build.hpp"
#include "modelling/machine/machine.hpp"
#include "modelling/measure.hpp"
#include "modelling/symmetry.hpp"
#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "stl/stl.hpp"
#include "text/file.hpp"

namespace epicycle::detail {
namespace {

void require_writable_name(const std::string& name) {
  if (name.size() > limits::name_bytes) fail("the name is longer than {} bytes", limits::name_bytes);
}

double diagonal_of_form(const Geometry& geometry) {
  return std::visit([](const auto& form) { return form.bounding_box().diagonal(); }, geometry);
}

OutputFile kernel_file(const Format& format, const std::vector<Object>& objects,
                       const WriteOptions& options) {
  const auto make = [&](const NurbsOptions& nurbs) {
    places_of(options.symmetry, 1);  // refuses before the work
    return assembly_of(objects, parts_of(objects, options.build, options.offset, nurbs, options.sector),
                       options.symmetry);
  };
  for (std::size_t i = 0; i < objects.size(); ++i) {
    if (format.name != "stl")
      at_place(object_place(objects[i], i), [&] { require_writable_name(objects[i].name); });
    if (format.cad != CadFormat::none || as_curve(objects[i].geometry) == nullptr ||
        !std::holds_alternative<AsIs>(options.build))
      continue;
    fail("{}: {} holds only surfaces, not a bare curve; build a solid from it, or write STEP, IGES or BREP",
         object_place(objects[i], i), format.title);
  }
  if (format.cad != CadFormat::none) return exchange_file(format.cad, make(options.nurbs));
  const auto least_size = [&] {
    double size = infinity;
    for (const Object& object : objects) size = std::min(size, diagonal_of_form(object.geometry));
    return size;
  };
  return mesh_file(format, options.nurbs, least_size, make);
}

OutputFile machine_output(const Format& format, const Machine& machine, const MachineOptions& options) {
  if (format.text_of != nullptr)
    fail({Error::Kind::unsuited, "path"}, "{} cannot hold a machine; write STEP, IGES, BREP, STL or PLY",
         format.title);
  const auto make = [&](const NurbsOptions& nurbs) {
    Assembly assembly = assembly_of(machine, {nurbs, options.progress});
    if (options.progress) options.progress("writing");
    return assembly;
  };
  if (format.cad != CadFormat::none) return exchange_file(format.cad, make(options.nurbs));
  return mesh_file(
      format, options.nurbs, [&] { return diagonal_of_form(machine.boundary.geometry); }, make);
}

std::string shape_bytes(const Format& format, const NamedShape& item) {
  if (format.text_of != nullptr || format.name == "ply") {
    fail(
        "a shape can be written as STEP, IGES, BREP or STL; for SVG or JSON, or for PLY, pass the objects to "
        "epicycle::write");
  }
  require_sound(item.shape);
  require_writable_name(item.name);
  if (format.cad == CadFormat::none) return stl_bytes(mesh_of(item.shape).facets);
  return cad_bytes(format.cad, {{item.name, with_readable_solids(item.shape, format.cad)}});
}

}  // namespace
}  // namespace epicycle::detail

namespace epicycle {

Report write(const std::filesystem::path& path, const std::vector<Object>& objects,
             const WriteOptions& options) {
  return detail::write_file(path, objects, options, detail::kernel_file);
}

Report write_machine(const std::filesystem::path& path, const Machine& machine,
                     const MachineOptions& options) {
  return detail::at_place(detail::path_in_message(path), [&] {
    detail::OutputFile file = detail::machine_output(detail::output_format(path), machine, options);
    detail::write_atomically(path, file.bytes);
    return std::move(file.report);
  });
}

void occt::write(const std::filesystem::path& path, const TopoDS_Shape& shape, const std::string& name) {
  detail::at_place(detail::path_in_message(path), [&] {
    detail::write_atomically(path, detail::shape_bytes(detail::output_format(path), {name, shape}));
  });
}

}  // namespace epicycle
