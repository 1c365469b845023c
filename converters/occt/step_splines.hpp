#pragma once

#include <Geom_BSplineSurface.hxx>
#include <StepData_StepModel.hxx>
#include <TopoDS_Shape.hxx>
#include <map>
#include <string>
#include <vector>

namespace epicycle::detail {

/// Open CASCADE's STEP writer spends most of its time on the entity that it makes of each pole. So it is
/// given a stand-in of four poles for each polynomial spline surface, and the true ones are put in its text.
class StepSplines {
 public:
  /// Changes the faces of `copy`, which must share no topology and have no locations. Equal surfaces get
  /// equal stand-ins.
  void stand_in(const TopoDS_Shape& copy);

  /// The model is complete, and not yet printed. Gives the last entity's number, with the poles to come.
  int settle(const StepData_StepModel& model);

  /// The printed model, with the true surfaces.
  std::string restored(std::string text) const;

 private:
  struct Place {
    int entity = 0;
    std::size_t surface = 0;
    /// The numbers of the stand-in's points, which now hold the first poles, and then of new entities.
    std::vector<int> poles{};
  };

  std::vector<Handle(Geom_BSplineSurface)> surfaces_;
  std::map<std::vector<double>, std::size_t> index_with_numbers_;
  std::vector<Place> places_;
};

}  // namespace epicycle::detail
