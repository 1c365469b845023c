#include "fit/fit_outline.hpp"

namespace epicycle {

FittedOutline detail::fit_rows(const Points& points, const FitOptions& options, const Corners& /*corners*/,
                               const RowName& /*row_name*/) {
  const auto [curve, deviation] = fit(points, options);
  return {curve, deviation};
}

FittedOutline fit_outline(const Points& points, const FitOptions& options, const Corners& corners) {
  return detail::fit_rows(points, options, corners, {});
}

}  // namespace epicycle
