#pragma once

#include "arguments.hpp"
#include "epicycle/machine_file.hpp"
#include "progress.hpp"

namespace epicycle::cli {

/// Writes OUT, if there is one. Throws Error for an option that the machine's own file settles.
Report machine_report(const Arguments& arguments, Machine machine, Progress& progress);

}  // namespace epicycle::cli
