#include "fit_input.hpp"

#include "api/cad/fit_cad_file.hpp"
#include "numeric/check.hpp"
#include "text/cad_format.hpp"

namespace epicycle::cli {

detail::FittedObjects fit_input(const Arguments& arguments, const detail::TableFit& options,
                                Progress& progress) {
  if (!arguments.formula.empty()) {
    progress.stage("fitting the formula");
    return detail::at_place(arguments.input, [&] {
      return detail::fit_formula_object(arguments.formula, options.fit.tolerance, arguments.units);
    });
  }
  if (detail::is_cad_file(arguments.input)) {
    progress.stage("fitting the wires");
    return detail::fit_cad_file(arguments.input, options.fit.tolerance, options.object,
                                arguments.units.empty() ? table_option(arguments) : "--units");
  }
  return detail::fit_table(arguments.input, options, [&](std::size_t index, std::size_t count) {
    progress.stage(fmt::format("fitting outline {} of {}", index + 1, count));
  });
}

}  // namespace epicycle::cli
