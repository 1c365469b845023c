#pragma once

#include <functional>

#include "epicycle/outline.hpp"

namespace epicycle::detail {

/// How a warning names the row of a point, given its index: "line 14". Without one, "point 13".
using RowName = std::function<std::string(Eigen::Index)>;

FittedOutline fit_rows(const Points& points, const FitOptions& options, const Corners& corners,
                       const RowName& row_name);

}  // namespace epicycle::detail
