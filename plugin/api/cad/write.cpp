#include "epicycle/write.hpp"

#include "api/formats.hpp"
#include "epicycle/limits.hpp"
#include "epicycle/occt.hpp"
#include "modelling/build.hpp"
#include "modelling/measure.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "occt/shape.hpp"
#include "stl/stl.hpp"
#include "text/file.hpp"

namespace epicycle::detail {
namespace {

void require_writable_name(const std::string& name) {
  if (name.size() > limits::name_bytes) fail("the name is longer than {} bytes", limits::name_bytes);
}

void add_to_report(Report& report, const Part& part) {
  report.objects.push_back(part.report);
  report.warnings.insert(report.warnings.end(), part.warnings.begin(), part.warnings.end());
}

/// The same clamping as the error bound allows for. BREP keeps a spline periodic.
void clamp_periodic_edges(Part& part) {
  for (brep::Edge& edge : part.brep.edges) {
    if (auto* nurbs = std::get_if<NurbsCurve>(&edge.trace.curve); nurbs != nullptr && nurbs->periodic)
      *nurbs = clamped(*nurbs);
  }
}

OutputFile exchange_file(CadFormat format, const std::vector<Object>& objects, const WriteOptions& options) {
  for (std::size_t i = 0; i < objects.size(); ++i) {
    at_place(object_place(objects[i], i), [&] { require_writable_name(objects[i].name); });
  }
  OutputFile file;
  std::vector<NamedShape> shapes;
  for (Part& part : parts_of(objects, options.build, options.offset, options.nurbs, options.sector)) {
    if (format != CadFormat::brep) clamp_periodic_edges(part);
    shapes.push_back({objects[part.objects.front()].name, at_place(part_place(objects, part), [&] {
                        return with_readable_solids(shape_of(part.brep), format);
                      })});
    add_to_report(file.report, part);
  }
  file.bytes = cad_bytes(format, shapes);
  return file;
}

/// Of a mesh's tolerance. Splines gain digits far more cheaply than triangles, which get the rest.
constexpr double share_of_splines = 1.0 / 20;

std::vector<Part> parts_under_mesh(const std::vector<Object>& objects, const WriteOptions& options) {
  const auto usual_tolerance = [&] {
    double size = std::numeric_limits<double>::infinity();
    for (const Object& object : objects) {
      size = std::min(
          size, std::visit([](const auto& form) { return form.bounding_box().diagonal(); }, object.geometry));
    }
    return default_mesh_tolerance * size;
  };
  NurbsOptions splines = options.nurbs;
  const double tolerance = splines.tolerance ? *splines.tolerance : usual_tolerance();
  require_positive(tolerance, "the tolerance");
  splines.tolerance = share_of_splines * tolerance;
  splines.nurbs_only = false;  // a mesh holds no surface of either kind
  try {
    return parts_of(objects, options.build, options.offset, splines, options.sector);
  } catch (const Error& error) {
    if (offered_tolerance(error) == 0) throw;
    // The least that splines reach would take too many triangles.
    throw offering(std::max(offered_tolerance(error) / share_of_splines, usual_tolerance()), error,
                   "a mesh's splines get a twentieth of it");
  }
}

void add_mesh(Part& part, std::optional<double> asked, std::vector<Facet>& facets) {
  const double spent =
      part.report.nurbs.value_or(NurbsReport{}).error_bound + part.report.deviation.value_or(0);
  const double tolerance =
      asked.value_or(std::max(default_mesh_tolerance * part.report.box.diagonal(), 2 * spent));
  const std::size_t most_facets = limits::triangles - facets.size();
  const Mesh mesh = mesh_of(part.brep, tolerance - spent, most_facets);
  facets.insert(facets.end(), mesh.facets.begin(), mesh.facets.end());
  part.report.nurbs.reset();  // the file holds no spline, and its bound would mislead
  part.report.deviation = mesh.deviation + spent;
}

OutputFile stl_file(const std::vector<Object>& objects, const WriteOptions& options) {
  for (std::size_t i = 0; i < objects.size(); ++i) {
    if (as_curve(objects[i].geometry) == nullptr || !std::holds_alternative<AsIs>(options.build)) continue;
    fail("{}: STL holds only surfaces, not a bare curve; build a solid from it, or write STEP, IGES or BREP",
         object_place(objects[i], i));
  }
  OutputFile file;
  std::vector<Facet> facets;
  for (Part& part : parts_under_mesh(objects, options)) {
    at_place(part_place(objects, part), [&] { add_mesh(part, options.nurbs.tolerance, facets); });
    add_to_report(file.report, part);
  }
  file.bytes = stl_bytes(facets);
  return file;
}

OutputFile kernel_file(const Format& format, const std::vector<Object>& objects,
                       const WriteOptions& options) {
  return format.cad == CadFormat::none ? stl_file(objects, options)
                                       : exchange_file(format.cad, objects, options);
}

std::string shape_bytes(const Format& format, const NamedShape& item) {
  if (format.text_of != nullptr) {
    fail(
        "a shape can be written as STEP, IGES, BREP or STL; for SVG or JSON pass the objects to "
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

void occt::write(const std::filesystem::path& path, const TopoDS_Shape& shape, const std::string& name) {
  detail::at_place(detail::path_in_message(path), [&] {
    detail::write_atomically(path, detail::shape_bytes(detail::output_format(path), {name, shape}));
  });
}

}  // namespace epicycle
