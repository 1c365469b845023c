#pragma once

#include <StepData_StepModel.hxx>

namespace epicycle::detail {

/// Open CASCADE gives each solid its own copy of a face that two share. This lets both refer to one surface,
/// and drops the other with its points, which are nearly half of a blanket's file. It renumbers the entities.
void share_equal_surfaces(StepData_StepModel& model);

}  // namespace epicycle::detail
