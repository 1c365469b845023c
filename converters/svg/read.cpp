#include "svg/read.hpp"

#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {

bool looks_like_svg(std::string_view text) {
  return trimmed(text).starts_with('<') && (text.find("<svg") != text.npos || text.find(":svg") != text.npos);
}

Model read_svg(std::string_view /*text*/, const std::string& /*name*/, std::string_view /*units*/) {
  fail("SVG cannot be read yet");
}

}  // namespace epicycle::detail
