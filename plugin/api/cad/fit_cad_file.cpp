#include "api/cad/fit_cad_file.hpp"

#include "api/read.hpp"
#include "epicycle/wires.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

FittedObjects fit_cad_file(const std::filesystem::path& path, std::optional<double> tolerance,
                           const std::string& object, std::string_view table_option) {
  const std::string place = path_in_message(path);
  if (!table_option.empty()) {
    fail({.kind = Error::Kind::unsuited, .place = place},
         "{} is for tables, not for a CAD file; leave it out", table_option);
  }
  return leaving_room(tolerance, [&](std::optional<double> within) -> FittedObjects {
    const FittedModel all = fit_wires(path, within);
    if (object.empty()) return {all.model, all.deviations};
    const std::size_t index = at_place(place, [&] { return chosen_index(all.model.objects, object); });
    return {{{all.model.objects[index]}, all.model.warnings}, {all.deviations[index]}};
  });
}

}  // namespace epicycle::detail
