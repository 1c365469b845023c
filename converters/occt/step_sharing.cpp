#include "occt/step_sharing.hpp"

#include <StepGeom_BSplineSurfaceWithKnots.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepGeom_Pcurve.hxx>
#include <StepShape_FaceSurface.hxx>
#include <map>
#include <unordered_set>
#include <vector>

namespace epicycle::detail {
namespace {

using StepSpline = StepGeom_BSplineSurfaceWithKnots;

template <class Visit>
void for_each_step_pole(const StepSpline& surface, const Visit& visit) {
  for (int i = 1; i <= surface.NbControlPointsListI(); ++i) {
    for (int j = 1; j <= surface.NbControlPointsListJ(); ++j) visit(*surface.ControlPointsListValue(i, j));
  }
}

/// All that defines it.
std::vector<double> numbers_of_spline(const StepSpline& surface) {
  std::vector<double> numbers;
  for (const int count : {surface.UDegree(), surface.VDegree(), surface.NbUKnots(), surface.NbVKnots()})
    numbers.push_back(count);
  for (int i = 1; i <= surface.NbUKnots(); ++i)
    numbers.insert(numbers.end(),
                   {surface.UKnotsValue(i), static_cast<double>(surface.UMultiplicitiesValue(i))});
  for (int j = 1; j <= surface.NbVKnots(); ++j)
    numbers.insert(numbers.end(),
                   {surface.VKnotsValue(j), static_cast<double>(surface.VMultiplicitiesValue(j))});
  for_each_step_pole(surface, [&](const StepGeom_CartesianPoint& pole) {
    for (int axis = 1; axis <= 3; ++axis) numbers.push_back(pole.CoordinatesValue(axis));
  });
  return numbers;
}

}  // namespace

void share_equal_surfaces(StepData_StepModel& model) {
  std::vector<Handle(Standard_Transient)> entities;
  entities.reserve(model.NbEntities());
  std::map<std::vector<double>, Handle(StepSpline)> first_with;
  std::map<const StepGeom_Surface*, Handle(StepSpline)> replacements;
  std::unordered_set<const Standard_Transient*> dropped;
  for (int number = 1; number <= model.NbEntities(); ++number) {
    const auto surface = Handle(StepSpline)::DownCast(entities.emplace_back(model.Value(number)));
    if (surface.IsNull()) continue;
    const auto [first, fresh] = first_with.try_emplace(numbers_of_spline(*surface), surface);
    if (fresh) continue;
    replacements[surface.get()] = first->second;
    dropped.insert(surface.get());
    for_each_step_pole(*surface, [&](const StepGeom_CartesianPoint& pole) { dropped.insert(&pole); });
  }
  if (dropped.empty()) return;

  const auto shared = [&](const Handle(StepGeom_Surface) & surface) {
    const auto found = replacements.find(surface.get());
    return found == replacements.end() ? surface : Handle(StepGeom_Surface)(found->second);
  };
  model.ClearEntities();
  for (const Handle(Standard_Transient) & entity : entities) {
    if (dropped.contains(entity.get())) continue;
    if (const auto face = Handle(StepShape_FaceSurface)::DownCast(entity))
      face->SetFaceGeometry(shared(face->FaceGeometry()));
    if (const auto curve = Handle(StepGeom_Pcurve)::DownCast(entity))
      curve->SetBasisSurface(shared(curve->BasisSurface()));
    model.AddEntity(entity);
  }
}

}  // namespace epicycle::detail
