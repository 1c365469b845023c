#pragma once

#include "fit/polar_profile.hpp"

namespace epicycle::detail {

/// As `fit_polar`, but with the least acceleration that the tolerance allows in place of the lowest degree.
/// Empty if the rows are too many or too abrupt for that.
std::optional<Fitted<TrigCurve>> faired_polar(const PolarTable& table, double tolerance);

/// The radius, as a series in the phase, that has the least ∫r″² of all that stay within about `band` of the
/// rows and of the leeway between them. Empty if none was found.
std::optional<Values> taut_radius(const PolarProfile& profile, double band);

}  // namespace epicycle::detail
