#pragma once

#include "modelling/assembly.hpp"

namespace epicycle::detail {

/// After this many pairs, one last warning says that there are more.
inline constexpr std::size_t most_overlap_warnings = 10;

/// Where two solids overlap by more than their tolerances, gives the first a warning that names both, and a
/// point inside both.
void warn_of_overlaps(const std::vector<Object>& objects, std::vector<Part>& parts);
/// The same for those pairs of instances that are `compared`. Of pairs that are images of one another, one is
/// told.
void warn_of_overlaps(Assembly& assembly,
                      const std::function<bool(const Instance&, const Instance&)>& compared);

}  // namespace epicycle::detail
