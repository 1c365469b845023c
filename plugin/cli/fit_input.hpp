#pragma once

#include "api/fitting.hpp"
#include "arguments.hpp"
#include "progress.hpp"

namespace epicycle::cli {

/// The formula, or the wires or the table in IN, fitted as `options` say.
detail::FittedObjects fit_input(const Arguments& arguments, const detail::TableFit& options,
                                Progress& progress);

}  // namespace epicycle::cli
