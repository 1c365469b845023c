#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeOffsetShape.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

#include "child_run.hpp"
#include "epicycle/occt.hpp"
#include "inputs.hpp"
#include "modelling/build.hpp"

namespace epicycle::bench {
namespace {

constexpr double wall_thickness = 100;
constexpr double wall_tolerance = 0.1;

void wall_file_to_step(benchmark::State& state) {
  const std::string command = fmt::format(
      R"(exec "$EPICYCLE_COMMAND" convert "$EPICYCLE_BOUNDARY" "$EPICYCLE_SCRATCH/wall.step" --wall {} --tol {} >/dev/null 2>&1)",
      wall_thickness, wall_tolerance);
  measure_in_child(state, [&] { return std::system(command.c_str()) == 0 ? "done" : "failed"; });
}
BENCHMARK(wall_file_to_step)->UseManualTime()->Iterations(1);

std::string verdict_on_offset(const TopoDS_Shape& result) {
  const double wall =
      detail::parts_of({{"", boundary()}}, Wall{wall_thickness}, 0, {.tolerance = wall_tolerance})[0]
          .report.volume.value_or(0);
  GProp_GProps properties;
  BRepGProp::VolumeProperties(result, properties);
  const double volume = std::abs(properties.Mass());
  const bool hollow = std::abs(volume - wall) < std::abs(volume - wall - boundary().volume());
  const TopoDS_Face face = TopoDS::Face(TopExp_Explorer(result, TopAbs_FACE).Current());
  return fmt::format("{}, {}, on {}; volume off by {:.1e}",
                     BRepCheck_Analyzer(result).IsValid() ? "valid" : "invalid",
                     hollow ? "hollow" : "no void", BRep_Tool::Surface(face)->DynamicType()->Name(),
                     std::abs(volume / (hollow ? wall : wall + boundary().volume()) - 1));
}

/// The peer gets our solid ready made, and is timed up to its STEP file.
template <class Offset>
void measure_peer_offset(benchmark::State& state, const Offset& offset) {
  const TopoDS_Shape solid = occt::to_shape(boundary(), {.tolerance = wall_tolerance});
  const std::string outcome = measure_in_child(state, [&] {
    const TopoDS_Shape result = offset(solid);
    if (result.IsNull()) return "fails";
    occt::write(setting("EPICYCLE_SCRATCH") + "/peer.step", result);
    return "done";
  });
  if (outcome == "done")
    state.SetLabel(run_in_child([&] { return verdict_on_offset(offset(solid)); }).outcome);
}

void wall_by_thick_solid(benchmark::State& state) {
  measure_peer_offset(state, [](const TopoDS_Shape& solid) {
    BRepOffsetAPI_MakeThickSolid maker;
    maker.MakeThickSolidByJoin(solid, {}, wall_thickness, wall_tolerance);
    return maker.IsDone() ? maker.Shape() : TopoDS_Shape();
  });
}
BENCHMARK(wall_by_thick_solid)->UseManualTime()->Iterations(1)->Repetitions(1);

void wall_by_simple_offset(benchmark::State& state) {
  measure_peer_offset(state, [](const TopoDS_Shape& solid) {
    BRepOffsetAPI_MakeOffsetShape maker;
    maker.PerformBySimple(solid, wall_thickness);
    return maker.IsDone() ? maker.Shape() : TopoDS_Shape();
  });
}
BENCHMARK(wall_by_simple_offset)->UseManualTime()->Iterations(1)->Repetitions(1);

}  // namespace
}  // namespace epicycle::bench
