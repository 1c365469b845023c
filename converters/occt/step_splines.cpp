#include "occt/step_splines.hpp"

#include <fmt/compile.h>

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <StepGeom_BSplineSurfaceWithKnots.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <numbers>
#include <span>

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// A stand-in's first pole has its index as x, and this as y, which no true surface will have.
constexpr double stand_in_mark = -std::numbers::egamma * std::numbers::phi;
constexpr int stand_in_poles = 4;

/// Counts from 0, with v running fastest.
const gp_Pnt& pole_at(const Geom_BSplineSurface& surface, int index) {
  return surface.Pole(1 + index / surface.NbVPoles(), 1 + index % surface.NbVPoles());
}

int pole_count_of(const Geom_BSplineSurface& surface) { return surface.NbUPoles() * surface.NbVPoles(); }

struct KnotLists {
  std::vector<int> multiplicities{};
  std::vector<double> knots{};
};

KnotLists knot_lists_of(const Geom_BSplineSurface& surface, bool along_u) {
  KnotLists lists;
  for (int i = 1; i <= (along_u ? surface.NbUKnots() : surface.NbVKnots()); ++i) {
    lists.multiplicities.push_back(along_u ? surface.UMultiplicity(i) : surface.VMultiplicity(i));
    lists.knots.push_back(along_u ? surface.UKnot(i) : surface.VKnot(i));
  }
  return lists;
}

/// All that defines it.
std::vector<double> defining_numbers(const Geom_BSplineSurface& surface) {
  std::vector<double> numbers;
  for (const int count : {surface.UDegree(), surface.VDegree(), surface.NbUKnots(), surface.NbVKnots()})
    numbers.push_back(count);
  for (const bool along_u : {true, false}) {
    const auto [multiplicities, knots] = knot_lists_of(surface, along_u);
    numbers.insert(numbers.end(), multiplicities.begin(), multiplicities.end());
    numbers.insert(numbers.end(), knots.begin(), knots.end());
  }
  for (int i = 0; i < pole_count_of(surface); ++i) {
    const gp_Pnt& pole = pole_at(surface, i);
    numbers.insert(numbers.end(), {pole.X(), pole.Y(), pole.Z()});
  }
  return numbers;
}

/// Over the same parameters.
Handle(Geom_Surface) stand_in_for(const Geom_BSplineSurface& surface, std::size_t index) {
  NCollection_Array2<gp_Pnt> poles(1, 2, 1, 2);
  for (const int i : {0, 1}) {
    for (const int j : {0, 1}) poles(1 + i, 1 + j) = gp_Pnt(static_cast<double>(index), stand_in_mark + i, j);
  }
  NCollection_Array1<double> u(1, 2);
  NCollection_Array1<double> v(1, 2);
  surface.Bounds(u(1), u(2), v(1), v(2));
  NCollection_Array1<int> multiplicities(1, 2);
  multiplicities.Init(2);
  return new Geom_BSplineSurface(poles, u, v, multiplicities, multiplicities, 1, 1);
}

/// The writer evaluates a surface only for an edge that lacks one of its curves.
bool has_all_curves(const TopoDS_Face& face) {
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
    double first = 0;
    double last = 0;
    if (BRep_Tool::Curve(edge, first, last).IsNull() ||
        BRep_Tool::CurveOnSurface(edge, face, first, last).IsNull())
      return false;
  }
  return true;
}

void move_face(const TopoDS_Face& face, const Handle(Geom_Surface) & surface) {
  const BRep_Builder builder;
  const TopLoc_Location nowhere;
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    const TopoDS_Edge edge = TopoDS::Edge(edges.Current().Oriented(TopAbs_FORWARD));
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (BRep_Tool::IsClosed(edge, face)) {
      builder.UpdateEdge(edge, curve,
                         BRep_Tool::CurveOnSurface(TopoDS::Edge(edge.Reversed()), face, first, last), surface,
                         nowhere, 0);
    } else {
      builder.UpdateEdge(edge, curve, surface, nowhere, 0);
    }
    builder.Range(edge, surface, nowhere, first, last);
  }
  builder.UpdateFace(face, surface, nowhere, BRep_Tool::Tolerance(face));
}

/// In lines of 80 characters at most, as the writer's own are.
template <class Items>
void append_step_list(std::string& text, const Items& items, int in_a_line, const auto& format) {
  text += "\n  (";
  int count = 0;
  for (const auto& item : items) {
    if (count > 0) text += count % in_a_line == 0 ? ",\n  " : ",";
    fmt::format_to(std::back_inserter(text), format, item);
    ++count;
  }
  text += ')';
}

void append_step_surface(std::string& text, const Geom_BSplineSurface& surface,
                         const std::vector<int>& poles) {
  text += fmt::format("B_SPLINE_SURFACE_WITH_KNOTS('',{},{},(", surface.UDegree(), surface.VDegree());
  const auto row = static_cast<std::size_t>(surface.NbVPoles());
  for (std::size_t start = 0; start < poles.size(); start += row) {
    if (start > 0) text += ',';
    append_step_list(text, std::span(poles).subspan(start, row), 7, FMT_COMPILE("#{}"));
  }
  text += fmt::format("),\n  .UNSPECIFIED.,.{}.,.{}.,.F.,", surface.IsUClosed() ? 'T' : 'F',
                      surface.IsVClosed() ? 'T' : 'F');
  const std::array axes{knot_lists_of(surface, true), knot_lists_of(surface, false)};
  for (const KnotLists& axis : axes) {
    append_step_list(text, axis.multiplicities, 24, FMT_COMPILE("{}"));
    text += ',';
  }
  for (const KnotLists& axis : axes) {
    append_step_list(text, axis.knots, 3, FMT_COMPILE("{:.15E}"));
    text += ',';
  }
  text += "\n  .UNSPECIFIED.)";
}

}  // namespace

void StepSplines::stand_in(const TopoDS_Shape& copy) {
  for (TopExp_Explorer faces(copy, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face face = TopoDS::Face(faces.Current().Oriented(TopAbs_FORWARD));
    TopLoc_Location location;
    const auto surface = Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(face, location));
    if (surface.IsNull() || !location.IsIdentity() || pole_count_of(*surface) <= stand_in_poles ||
        surface->IsURational() || surface->IsVRational() || surface->IsUPeriodic() ||
        surface->IsVPeriodic() || !has_all_curves(face))
      continue;
    const auto [found, fresh] = index_with_numbers_.try_emplace(defining_numbers(*surface), surfaces_.size());
    if (fresh) surfaces_.push_back(surface);
    move_face(face, stand_in_for(*surface, found->second));
  }
}

int StepSplines::settle(const StepData_StepModel& model) {
  index_with_numbers_.clear();
  int last = model.NbEntities();
  std::vector<bool> seen(surfaces_.size());
  for (int entity = 1; entity <= model.NbEntities(); ++entity) {
    const auto written = Handle(StepGeom_BSplineSurfaceWithKnots)::DownCast(model.Value(entity));
    if (written.IsNull() || written->ControlPointsListValue(1, 1)->CoordinatesValue(2) != stand_in_mark)
      continue;
    Place& place = places_.emplace_back(
        Place{entity, static_cast<std::size_t>(written->ControlPointsListValue(1, 1)->CoordinatesValue(1))});
    const Geom_BSplineSurface& surface = *surfaces_.at(place.surface);
    seen[place.surface] = true;
    for (int i = 0; i < stand_in_poles; ++i) {
      const Handle(StepGeom_CartesianPoint) point = written->ControlPointsListValue(1 + i / 2, 1 + i % 2);
      const gp_Pnt& pole = pole_at(surface, i);
      point->Init3D(point->Name(), pole.X(), pole.Y(), pole.Z());
      place.poles.push_back(model.Number(point));
    }
    for (int i = stand_in_poles; i < pole_count_of(surface); ++i) place.poles.push_back(++last);
  }
  if (std::ranges::count(seen, false) > 0) fail("Open CASCADE left out or changed a surface in STEP");
  return last;
}

std::string StepSplines::restored(std::string text) const {
  if (places_.empty()) return text;
  constexpr std::size_t bytes_per_pole = 125;
  std::size_t size = text.size();
  for (const Place& place : places_) size += bytes_per_pole * place.poles.size();
  std::string result;
  result.reserve(size);
  std::size_t done = 0;
  for (const Place& place : places_) {
    const std::string label = fmt::format("\n#{} = ", place.entity);
    const std::size_t at = text.find(label, done);
    if (at == std::string::npos) fail("Open CASCADE left out or changed a surface in STEP");
    result.append(text, done, at + label.size() - done);
    append_step_surface(result, *surfaces_[place.surface], place.poles);
    done = text.find(';', at);
  }
  const std::size_t end = text.rfind("ENDSEC;");
  result.append(text, done, end - done);
  for (const Place& place : places_) {
    for (int i = stand_in_poles; i < std::ssize(place.poles); ++i) {
      const gp_Pnt& pole = pole_at(*surfaces_[place.surface], i);
      std::array<char, 128> line{};
      result.append(line.data(),
                    fmt::format_to(line.data(),
                                   FMT_COMPILE("#{} = CARTESIAN_POINT('',\n  ({:.15E},{:.15E},{:.15E}));\n"),
                                   place.poles[i], pole.X(), pole.Y(), pole.Z()));
    }
  }
  return result.append(text, end);
}

}  // namespace epicycle::detail
