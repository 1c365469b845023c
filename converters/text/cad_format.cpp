#include "text/cad_format.hpp"

#include <algorithm>
#include <fstream>
#include <string>

namespace epicycle::detail {

std::string_view after_mark_and_blanks(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return bytes.substr(std::min(bytes.size(), bytes.find_first_not_of(" \t\r\n")));
}

CadFormat cad_format_of(std::string_view bytes) {
  const std::string_view text = after_mark_and_blanks(bytes);
  if (text.starts_with("ISO-10303-21")) return CadFormat::step;
  if (text.starts_with("DBRep_DrawableShape") || text.starts_with("CASCADE Topology")) return CadFormat::brep;
  // IGES numbers the lines of its start section in columns 73 to 80.
  if (bytes.size() >= 80 && bytes.find('\n') >= 80 && bytes[72] == 'S' && bytes[79] == '1' &&
      bytes.find_first_not_of("0 ", 73) == 79) {
    return CadFormat::iges;
  }
  return CadFormat::none;
}

std::string first_bytes(const std::filesystem::path& path, std::size_t count) {
  // To look into a pipe would take its first bytes from the reader that follows.
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return {};
  std::string head(count, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(head.data(), std::ssize(head));
  head.resize(static_cast<std::size_t>(file.gcount()));
  return head;
}

bool is_cad_file(const std::filesystem::path& path) {
  return cad_format_of(first_bytes(path, 256)) != CadFormat::none;
}

}  // namespace epicycle::detail
