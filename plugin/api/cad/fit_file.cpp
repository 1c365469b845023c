#include "api/cad/fit_file.hpp"

#include "api/fit_drawing.hpp"
#include "api/read.hpp"
#include "epicycle/wires.hpp"
#include "numeric/check.hpp"
#include "text/cad_format.hpp"

namespace epicycle::detail {

FittedObjects fit_file(const std::filesystem::path& path, const TableFit& options,
                       std::string_view table_option, const FitProgress& progress) {
  if (is_drawing(path)) return fit_drawing(path, options, progress);
  if (!is_cad_file(path)) return fit_table(path, options, progress);
  if (progress) progress(0, 1);
  const std::string place = path_in_message(path);
  if (!table_option.empty()) {
    fail({.kind = Error::Kind::unsuited, .place = place},
         "{} is for tables, not for a CAD file; leave it out", table_option);
  }
  return leaving_room(options.fit.tolerance, [&](std::optional<double> within) -> FittedObjects {
    const FittedModel all = fit_wires(path, within);
    if (options.object.empty()) return {all.model, all.deviations};
    const std::size_t index =
        at_place(place, [&] { return chosen_index(all.model.objects, options.object); });
    return {{{all.model.objects[index]}, all.model.warnings}, {all.deviations[index]}};
  });
}

}  // namespace epicycle::detail
