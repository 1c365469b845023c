#include "api/formats.hpp"

namespace epicycle::detail {

bool approximates_coarsely(const std::filesystem::path& out, const WriteOptions& options) {
  const std::string_view format = output_format(out).name;
  return format == "stl" || (format == "dxf" && !options.dxf_splines) ||
         (format == "svg" && options.svg.to_scale);
}

}  // namespace epicycle::detail
