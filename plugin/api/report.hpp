#pragma once

#include <functional>

#include "epicycle/nurbs.hpp"
#include "epicycle/report.hpp"

namespace epicycle::detail {

/// As `describe`, with the figures of each NURBS. The measures are worth having even where no NURBS is, so
/// that is only a warning, unless `insist` is set. `progress` is told the index of each object in turn.
Report describe_with_nurbs(const std::vector<Object>& objects, const NurbsOptions& options, bool insist,
                           const std::function<void(std::size_t)>& progress = {});

/// The refusal as a JSON object, with its "cause" and the fields of its Fault.
std::string refusal_json(const Error& error);

}  // namespace epicycle::detail
