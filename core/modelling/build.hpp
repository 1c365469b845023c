#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/offset_objects.hpp"
#include "modelling/part.hpp"

/// From objects to the parts that a kernel builds. Every front end comes through here.
namespace epicycle::detail {

/// Offsets each object away from the material, if `offset` is not 0, and then builds. One part for each
/// object, or for each outline with its holes. Errors name the object. A part's deviation and its
/// bound together meet the tolerance. A sector runs anticlockwise round z from its first angle to its second.
std::vector<Part> parts_of(const std::vector<Object>& objects, const Build& build, double offset,
                           const NurbsOptions& options, const std::optional<Interval>& sector = {});

/// The same sector with a second angle above its first. Throws Error if it is empty, or more than a turn.
Interval rising_sector(Interval sector);

/// How a message names one of those parts: by its first object.
std::string part_place(const std::vector<Object>& objects, const Part& part);

}  // namespace epicycle::detail
