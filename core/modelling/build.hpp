#pragma once

#include "epicycle/fit.hpp"
#include "epicycle/modelling.hpp"
#include "modelling/part.hpp"

/// From objects to the parts that a kernel builds. Every front end comes through here.
namespace epicycle::detail {

/// Each curve at `distance` from the material, with its name: outward, or into a hole. Curves nest only
/// within one plane. Errors name the object, the place and the largest distance that works for all.
std::vector<Fitted<Object>> offset_objects(const std::vector<Object>& objects, double distance,
                                           std::optional<double> tolerance);

/// Offsets each curve away from the material, if `offset` is not 0, and then builds. One part for each
/// object, or for each outline with its holes. Errors name the object. A part's deviation and its
/// bound together meet the tolerance.
std::vector<Part> parts_of(const std::vector<Object>& objects, const Build& build, double offset,
                           const NurbsOptions& options, const std::optional<Interval>& sector = {});

/// How a message names one of those parts: by its first object.
std::string part_place(const std::vector<Object>& objects, const Part& part);

}  // namespace epicycle::detail
