#pragma once

#include <StepData_StepModel.hxx>

#include "occt/exchange.hpp"

namespace epicycle::detail {

/// The STEP entities that make an assembly of the model's products, with their colours and materials, as
/// text to follow the model's own. Open CASCADE writes these only from a document of XCAF, whose libraries
/// would load its viewer, X11 and FreeType at every start.
std::string step_assembly_text(const StepData_StepModel& model, const ProductTree& tree, int last_entity);

}  // namespace epicycle::detail
