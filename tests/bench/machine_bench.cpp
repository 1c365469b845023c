#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>

#include "child_run.hpp"
#include "epicycle/occt.hpp"
#include "peers.hpp"

namespace epicycle::bench {
namespace {

void note_file_size(benchmark::State& state, const std::string& name) {
  std::error_code absent;
  const auto bytes = std::filesystem::file_size(setting("EPICYCLE_SCRATCH") + "/" + name, absent);
  state.counters["file"] = absent ? 0 : static_cast<double>(bytes) / 1e6;
}

void machine_file_to_step(benchmark::State& state, const char* options) {
  const std::string command = fmt::format(
      R"(exec "$EPICYCLE_COMMAND" convert "$EPICYCLE_MACHINE" "$EPICYCLE_SCRATCH/machine.step" --tol 1 {} >/dev/null 2>&1)",
      options);
  if (measure_in_child(state, [&] { return std::system(command.c_str()) == 0 ? "done" : "failed"; }) !=
      "done")
    state.SkipWithError("the command failed");
  note_file_size(state, "machine.step");
}
BENCHMARK_CAPTURE(machine_file_to_step, sector, "")->UseManualTime()->Iterations(1);
BENCHMARK_CAPTURE(machine_file_to_step, whole, "--sector 0:360")->UseManualTime()->Iterations(1);

/// Through splines of points that are offset within their planes. The counts are ParaStell's defaults.
TopoDS_Shape lofted_through_ribs(const Surface& surface, Interval sector, double offset) {
  constexpr int ribs = 61;
  constexpr int points_in_a_rib = 66;
  BRepOffsetAPI_ThruSections loft(true);
  const Values v = detail::uniform_angles(points_in_a_rib);
  for (const double u : Values(Values::LinSpaced(ribs, sector.low, sector.high))) {
    Points points = surface.evaluate(Values::Constant(v.size(), u), v);
    const Vector middle = points.colwise().mean();
    const Vector onward(-std::sin(u), std::cos(u), 0);
    const auto across = [&](double at) {
      return detail::cross(surface.evaluate(u, at, 0, 1), onward).normalized();
    };
    const double outward = std::copysign(offset, across(0).dot(surface.evaluate(u, 0) - middle));
    for (Eigen::Index j = 0; j < v.size(); ++j) points.row(j) += outward * across(v[j]).transpose();
    loft.AddWire(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(usual_rib(points))));
  }
  return loft.Shape();
}

void machine_layer_by_loft_and_cut(benchmark::State& state) {
  const Machine machine = read_machine(setting("EPICYCLE_MACHINE")).machine;
  const auto layer = [&] {
    const Surface& boundary = *as_surface(machine.boundary.geometry);
    const Interval sector = machine.sector.value_or(Interval{0, detail::pi / 2});
    const TopoDS_Shape outer =
        lofted_through_ribs(boundary, sector, machine.layers.at(0).thickness.table.maxCoeff());
    const TopoDS_Shape cut = BRepAlgoAPI_Cut(outer, lofted_through_ribs(boundary, sector, 0)).Shape();
    occt::write(setting("EPICYCLE_SCRATCH") + "/layer.step", cut);
    return "done";
  };
  measure_in_child(state, layer);
  note_file_size(state, "layer.step");
}
BENCHMARK(machine_layer_by_loft_and_cut)->UseManualTime()->Iterations(1)->Repetitions(1);

}  // namespace
}  // namespace epicycle::bench
