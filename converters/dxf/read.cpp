#include "dxf/read.hpp"

#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {

bool looks_like_dxf(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('0') && trimmed(text.substr(1)).starts_with("SECTION");
}

void require_no_binary_drawing(std::string_view bytes) {
  if (bytes.starts_with("AutoCAD Binary DXF")) fail("this is a binary DXF; save it as ASCII DXF");
}

Model read_dxf(std::string_view /*text*/, const std::string& /*name*/, std::string_view /*units*/) {
  fail("DXF cannot be read yet");
}

}  // namespace epicycle::detail
