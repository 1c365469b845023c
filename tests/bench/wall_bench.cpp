#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeOffsetShape.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <GProp_GProps.hxx>
#include <Standard_Failure.hxx>
#include <array>
#include <csignal>
#include <functional>

#include "epicycle/occt.hpp"
#include "inputs.hpp"
#include "modelling/build.hpp"

namespace epicycle::bench {
namespace {

constexpr double wall_thickness = 100;
constexpr double wall_tolerance = 0.1;
constexpr rlim_t peer_seconds = 120;

/// Times `work` by the processor time of a child process, which is ended at the limit. What the work returns
/// before it ends becomes the label.
void measure_in_child(benchmark::State& state, const std::function<std::string()>& work) {
  while (state.KeepRunning()) {
    std::array<int, 2> pipe_ends{};
    const pid_t child = pipe(pipe_ends.data()) == 0 ? fork() : -1;
    if (child == 0) {
      const rlimit limit{peer_seconds, peer_seconds};
      setrlimit(RLIMIT_CPU, &limit);
      const std::string outcome = work();
      _exit(::write(pipe_ends[1], outcome.data(), outcome.size()) < 0 ? 1 : 0);
    }
    int status = 0;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) detail::fail("cannot run a child process");
    close(pipe_ends[1]);
    std::array<char, 256> outcome{};
    const bool told = ::read(pipe_ends[0], outcome.data(), outcome.size() - 1) > 0;
    close(pipe_ends[0]);
    const bool stopped = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    state.SetLabel(told ? outcome.data() : status == 0 ? "done" : stopped ? "stopped unfinished" : "crashed");
    const auto seconds = [](const timeval& time) { return time.tv_sec + time.tv_usec / 1e6; };
    state.SetIterationTime(seconds(usage.ru_utime) + seconds(usage.ru_stime));
    state.counters["MB"] = usage.ru_maxrss * 1024 / 1e6;
  }
}

void wall_file_to_step(benchmark::State& state) {
  const std::string command = fmt::format(
      R"(exec "$EPICYCLE_COMMAND" convert "$EPICYCLE_BOUNDARY" "$EPICYCLE_SCRATCH/wall.step" --wall {} --tol {} >/dev/null 2>&1)",
      wall_thickness, wall_tolerance);
  measure_in_child(state, [&] { return std::system(command.c_str()) == 0 ? "done" : "failed"; });
}
BENCHMARK(wall_file_to_step)->UseManualTime()->Iterations(1);

/// The peer gets our solid ready made, and writes no file. Its result is judged by its volume.
template <class Offset>
void measure_peer_offset(benchmark::State& state, double true_volume, const Offset& offset) {
  const TopoDS_Shape solid = occt::to_shape(boundary(), {.tolerance = wall_tolerance});
  measure_in_child(state, [&]() -> std::string {
    try {
      const TopoDS_Shape result = offset(solid);
      if (result.IsNull()) return "fails: no shape";
      GProp_GProps properties;
      BRepGProp::VolumeProperties(result, properties);
      return fmt::format("{}, volume off by {:.1e}",
                         BRepCheck_Analyzer(result).IsValid() ? "valid" : "invalid",
                         std::abs(std::abs(properties.Mass()) / true_volume - 1));
    } catch (const Standard_Failure&) {
      return "fails: throws";
    }
  });
}

double true_wall_volume() {
  return detail::parts_of({{"", boundary()}}, Wall{wall_thickness}, 0, {.tolerance = wall_tolerance})[0]
      .report.volume.value_or(0);
}

/// With no face taken away, it gives only the outer solid, and no void.
void wall_by_thick_solid(benchmark::State& state) {
  measure_peer_offset(state, boundary().volume() + true_wall_volume(), [](const TopoDS_Shape& solid) {
    BRepOffsetAPI_MakeThickSolid maker;
    maker.MakeThickSolidByJoin(solid, {}, wall_thickness, wall_tolerance);
    return maker.IsDone() ? maker.Shape() : TopoDS_Shape();
  });
}
BENCHMARK(wall_by_thick_solid)->UseManualTime()->Iterations(1)->Repetitions(1);

void wall_by_simple_offset(benchmark::State& state) {
  measure_peer_offset(state, boundary().volume() + true_wall_volume(), [](const TopoDS_Shape& solid) {
    BRepOffsetAPI_MakeOffsetShape maker;
    maker.PerformBySimple(solid, wall_thickness);
    return maker.IsDone() ? maker.Shape() : TopoDS_Shape();
  });
}
BENCHMARK(wall_by_simple_offset)->UseManualTime()->Iterations(1)->Repetitions(1);

}  // namespace
}  // namespace epicycle::bench
