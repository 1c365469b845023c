#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "epicycle/occt.hpp"
#include "modelling/build.hpp"
#include "peers.hpp"

namespace epicycle::bench {
namespace {

constexpr double vase_height = 200;
constexpr int vase_flutes = 6;

/// A fluted vase that twists: its radius at a height and an angle.
double vase_radius(double z, double angle) {
  return (30 + 10 * std::sin(z / 30)) * (1 + 0.08 * std::cos(vase_flutes * angle - z / 60));
}

Points vase_rib(double z, int count) {
  Points points(count, 3);
  for (int i = 0; i < count; ++i) {
    const double angle = detail::two_pi * i / count;
    points.row(i) << vase_radius(z, angle) * std::cos(angle), vase_radius(z, angle) * std::sin(angle), z;
  }
  return points;
}

/// Along the radius, at samples of the side.
double deviation_from_vase(const TopoDS_Shape& solid) {
  const std::array shares{random_values(4'000, 0, 1, 1), random_values(4'000, 0, 1, 2)};
  double largest = 0;
  for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
    const BRepAdaptor_Surface side(TopoDS::Face(faces.Current()));
    for (int i = 0; side.GetType() != GeomAbs_Plane && i < shares[0].size(); ++i) {
      const gp_Pnt at = side.Value(std::lerp(side.FirstUParameter(), side.LastUParameter(), shares[0][i]),
                                   std::lerp(side.FirstVParameter(), side.LastVParameter(), shares[1][i]));
      largest = std::max(
          largest, std::abs(std::hypot(at.X(), at.Y()) - vase_radius(at.Z(), std::atan2(at.Y(), at.X()))));
    }
  }
  return largest;
}

constexpr double vase_tolerance = 1e-3;

std::vector<Object> vase_sections(int count) {
  std::vector<Object> sections;
  sections.reserve(count);
  for (int k = 0; k < count; ++k)
    sections.push_back(
        {"", TrigCurve::from_polygon(vase_rib(vase_height * k / (count - 1), 2 * vase_flutes + 3),
                                     Basis::lagrange)});
  return sections;
}

TopoDS_Shape vase_shape(const std::vector<Object>& sections) {
  std::vector<Geometry> curves;
  curves.reserve(sections.size());
  for (const Object& section : sections) curves.push_back(section.geometry);
  return occt::build(curves, Loft{}, {.tolerance = vase_tolerance});
}

/// The solid, with its checks, its volume and its box: what the pipeline holds before it writes.
void loft_to_brep(benchmark::State& state) {
  const std::vector<Object> sections = vase_sections(static_cast<int>(state.range(0)));
  state.counters["mm"] = deviation_from_vase(vase_shape(sections));
  measure(state, [&] { return detail::parts_of(sections, Loft{}, 0, {.tolerance = vase_tolerance}); });
}
BENCHMARK(loft_to_brep)->Arg(50)->Arg(500);

void loft_to_shape(benchmark::State& state) {
  const std::vector<Object> sections = vase_sections(static_cast<int>(state.range(0)));
  state.counters["mm"] = deviation_from_vase(vase_shape(sections));
  measure(state, [&] { return vase_shape(sections); });
}
BENCHMARK(loft_to_shape)->Arg(50)->Arg(500);

/// Its wires are ready, with just enough points for the same tolerance, on the same knots. `tuned` also
/// skips their alignment, and allows it the same error.
void loft_by_thru_sections(benchmark::State& state, bool tuned) {
  constexpr int sections = 50;
  constexpr int points = 136;
  std::vector<TopoDS_Wire> wires;
  wires.reserve(sections);
  for (int k = 0; k < sections; ++k) {
    wires.push_back(BRepBuilderAPI_MakeWire(
        BRepBuilderAPI_MakeEdge(interpolated(vase_rib(vase_height * k / (sections - 1), points)))));
  }
  TopoDS_Shape solid;
  while (state.KeepRunning()) {
    BRepOffsetAPI_ThruSections loft =
        tuned ? BRepOffsetAPI_ThruSections(true, false, vase_tolerance) : BRepOffsetAPI_ThruSections(true);
    loft.CheckCompatibility(!tuned);
    for (const TopoDS_Wire& wire : wires) loft.AddWire(wire);
    solid = loft.Shape();
  }
  state.counters["mm"] = deviation_from_vase(solid);
}
BENCHMARK_CAPTURE(loft_by_thru_sections, usual, false);
BENCHMARK_CAPTURE(loft_by_thru_sections, tuned, true);

}  // namespace
}  // namespace epicycle::bench
