#include "platform/platform.hpp"

#ifdef EPICYCLE_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace epicycle::detail::platform {

std::string text_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

std::filesystem::path path_of(std::string_view text) { return std::u8string(text.begin(), text.end()); }

std::from_chars_result double_from_chars(std::string_view text, double& value) {
#ifdef EPICYCLE_FAST_FLOAT
  const auto result = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  return {result.ptr, result.ec};
#else
  return std::from_chars(text.data(), text.data() + text.size(), value);
#endif
}

}  // namespace epicycle::detail::platform
