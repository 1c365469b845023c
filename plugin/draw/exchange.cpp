#include <DBRep.hxx>
#include <DrawTrSurf.hxx>

#include "api/cad/support.hpp"
#include "call.hpp"
#include "epicycle/occt.hpp"
#include "variables.hpp"

// To and from files, and DRAW's own geometry and shapes.
namespace epicycle::draw {
namespace {

std::string read_file(const Call& call) {
  const Model model = read(file_name(call[1]), {.format = call.text("-from"),
                                                .units = call.text("-units"),
                                                .object = call.text("-object"),
                                                .decimal = decimal_mark(call),
                                                .flux = call.value("-flux", real_in),
                                                .nfp = call.value("-nfp", whole_in)});
  warn(model.warnings, call[1]);
  return assign_all(call[0], model.objects);
}

std::vector<Object> objects_after_first(const Call& call) {
  std::vector<Object> objects;
  for (std::size_t i = 1; i < call.operands().size(); ++i) objects.push_back(object_in(call[i]));
  return objects;
}

WriteOptions write_options(const Call& call, const std::vector<Object>& objects) {
  const std::vector<detail::Step> steps = steps_in(call, detail::Stage::offset, detail::Stage::copies);
  call.require_with({"-decimal"}, "-wall");
  require_suited(steps, objects);
  const SvgOptions svg{
      .polygon = !call.has("-no-polygon"), .comb = call.has("-comb"), .to_scale = call.has("-to-scale")};
  return with_steps({.nurbs = nurbs_options(call), .svg = svg, .dxf_splines = call.has("-dxf-splines")},
                    steps);
}

/// Also gives the warnings.
std::string listed(const Report& report) {
  warn(report.warnings);
  Words entries;
  for (const ObjectReport& entry : report.objects) entries.push_back(dictionary_of(entry));
  return list_of(entries);
}

std::string assign_assembly(const std::string& result, const detail::Assembly& assembly) {
  DBRep::Set(result.c_str(), detail::shape_of(assembly));
  return listed({assembly.reports(), assembly.warnings});
}

std::string write_file(const Call& call) {
  const std::string& file = file_name(call[0]);
  const TopoDS_Shape shape = DBRep::GetExisting(to_tcl(call[1]).c_str());
  if (!shape.IsNull()) {
    if (call.operands().size() > 2 || !call.options().empty()) {
      throw UsageError("a DRAW shape is written alone and as it is; join several with compound");
    }
    occt::write(file, shape, call[1]);
    return "";
  }
  const std::vector<Object> objects = objects_after_first(call);
  return listed(write(file, objects, write_options(call, objects)));
}

std::string build_shape(const Call& call) {
  const std::string result = settable(call[0]);
  const std::vector<Object> objects = objects_after_first(call);
  const WriteOptions options = write_options(call, objects);
  std::vector<detail::Part> parts =
      detail::parts_of(objects, options.build, options.offset, options.nurbs, options.sector);
  Words places;
  for (const detail::Part& part : parts) places.push_back(place_of(call[part.objects.front() + 1]));
  detail::Assembly assembly = assembly_of(objects, std::move(parts), options.symmetry);
  for (std::size_t i = 0; i < places.size(); ++i) assembly.bodies[i].place = places[i];
  return assign_assembly(result, assembly);
}

Machine machine_in_call(const Call& call) {
  const auto sector = with_steps({}, steps_in(call, detail::Stage::sector, detail::Stage::sector)).sector;
  MachineFile file = read_machine(file_name(call[1]));
  warn(file.warnings);
  if (sector) file.machine.sector = sector;
  return file.machine;
}

std::string build_machine(const Call& call) {
  const std::string result = settable(call[0]);
  return assign_assembly(result, detail::assembly_of(machine_in_call(call), {nurbs_options(call)}));
}

std::string write_machine_file(const Call& call) {
  return listed(write_machine(file_name(call[0]), machine_in_call(call), {nurbs_options(call)}));
}

NurbsReport assign_nurbs(const std::string& result, const Geometry& geometry, const NurbsOptions& options,
                         bool flat) {
  if (const Curve* curve = as_curve(geometry)) {
    const NurbsCurve nurbs = to_nurbs(*curve, options);
    if (flat) {
      DrawTrSurf::Set(result.c_str(), occt::to_geom2d(nurbs));
    } else {
      DrawTrSurf::Set(result.c_str(), occt::to_geom(nurbs));
    }
    return detail::figures_of_nurbs(nurbs);
  }
  if (flat) detail::fail("-2d is for a curve, not for a surface");
  const NurbsSurface nurbs = to_nurbs(*as_surface(geometry), options);
  DrawTrSurf::Set(result.c_str(), occt::to_geom(nurbs));
  return detail::figures_of_nurbs(nurbs);
}

std::string convert_to_nurbs(const Call& call) {
  const std::string result = settable(call[0]);
  const NurbsOptions options = nurbs_options(call);
  const Object object = object_in(call[1]);
  const NurbsReport report = detail::at_place(
      place_of(call[1]), [&] { return assign_nurbs(result, object.geometry, options, call.has("-2d")); });
  Words warnings;
  detail::warn_if_approximated(object, report, warnings);
  warn(warnings);
  return dictionary_of(report);
}

std::string convert_to_bezier(const Call& call) {
  const Object object = object_in(call[1]);
  const auto bezier = detail::at_place(place_of(call[1]), [&] {
    const auto* curve = std::get_if<RationalCurve>(&object.geometry);
    if (curve == nullptr) detail::fail("only a rational-curve is one Bezier curve; use epi_nurbs");
    return occt::to_bezier(*curve);
  });
  DrawTrSurf::Set(settable(call[0]).c_str(), bezier);
  return list_of({call[0]});
}

std::string convert_from_bezier(const Call& call) {
  const std::string spelling = to_tcl(call[1]);
  const char* name = spelling.c_str();
  const Handle(Geom_BezierCurve) bezier = DrawTrSurf::GetBezierCurve(name);
  if (bezier.IsNull()) detail::fail("{} is not one of DRAW's Bezier curves", detail::in_quotes(call[1]));
  return assign(call[0], {"", occt::from_geom(bezier)});
}

}  // namespace

std::vector<Command> exchanging_commands() {
  const std::string building =
      usage_of(detail::Stage::offset, detail::Stage::copies) + nurbs_usage + " [-nurbs-only] [-decimal MARK]";
  const std::string machine_usage =
      usage_of(detail::Stage::sector, detail::Stage::sector) + "[-tol L] [-nurbs-degree P] [-nurbs-only]";
  return {
      {"epi_read", "result file [-from FORMAT] [-units U] [-object NAME] [-decimal MARK] [-flux S] [-nfp N]",
       "Reads a model file, a drawing, a boundary or coils, and lists the variables set.\nSeveral "
       "objects become "
       "result_1, result_2 and so on.",
       read_file},
      {"epi_write", "file object... " + building + " [-comb] [-no-polygon] [-to-scale] [-dxf-splines]",
       "Writes " + detail::output_extensions() +
           ".\nGives a list of reports. The object may also be one DRAW shape.",
       write_file},
      {"epi_build", "result object... " + building,
       "A wire, a face or a solid, and a list of reports. Nested curves make holes.", build_shape},
      {"epi_machine", "result machine.toml " + machine_usage,
       "A compound of a machine's solids, and a list of their reports.", build_machine},
      {"epi_writemachine", "file machine.toml " + machine_usage,
       "Writes a machine as STEP, IGES, BREP, STL or PLY. Gives a list of reports.", write_machine_file},
      {"epi_nurbs", "result object " + std::string(nurbs_usage) + " [-2d]",
       "A B-spline curve or surface. Gives its figures, with the proven error_bound.", convert_to_nurbs},
      {"epi_tobezier", "result curve", "An open rational curve as one of DRAW's Bezier curves.",
       convert_to_bezier},
      {"epi_frombezier", "result bezier", "One of DRAW's Bezier curves as an open rational curve.",
       convert_from_bezier}};
}

}  // namespace epicycle::draw
