#include "epicycle/thickness_file.hpp"

#include "api/read.hpp"
#include "numeric/check.hpp"
#include "table/thickness_table.hpp"
#include "text/file.hpp"

namespace epicycle {

ThicknessFile read_thickness(const std::filesystem::path& path, const std::string& units, char decimal) {
  return detail::at_place(detail::path_in_message(path), [&] {
    detail::ThicknessTable table = detail::thickness_in_table(detail::read_bytes(path), units, decimal);
    return ThicknessFile{std::move(table.thickness), std::move(table.warnings)};
  });
}

}  // namespace epicycle
