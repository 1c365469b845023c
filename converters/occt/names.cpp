#include "occt/names.hpp"

#include <fmt/format.h>

#include <cstdint>

#include "text/text.hpp"

namespace epicycle::detail {
namespace {

bool is_printable_ascii(char32_t character) { return character >= U' ' && character <= U'~'; }

/// Open CASCADE's reader ends a string at any quote before a comma or a bracket, even a doubled one.
bool could_end_string(const std::u32string& characters, std::size_t quote) {
  const std::size_t next = characters.find_first_not_of(U" \"", quote + 1);
  return next != std::u32string::npos && (characters[next] == U',' || characters[next] == U')');
}

}  // namespace

std::string step_string(std::string_view text) {
  const std::u32string characters = characters_of(text);
  std::string result = "'";
  for (std::size_t i = 0; i < characters.size(); ++i) {
    const char32_t character = characters[i];
    const auto code = static_cast<std::uint32_t>(character);
    if (code > 0xFFFF) {
      result += fmt::format(R"(\X4\{:08X}\X0\)", code);
    } else if (!is_printable_ascii(character) || (character == U'\'' && could_end_string(characters, i))) {
      result += fmt::format(R"(\X2\{:04X}\X0\)", code);
    } else {
      result.append(character == U'\'' || character == U'\\' ? 2 : 1, static_cast<char>(character));
    }
  }
  return result + "'";
}

std::string iges_string(std::string_view text) {
  std::string result;
  for (const char32_t character : characters_of(text)) {
    const auto code = static_cast<std::uint32_t>(character);
    if (is_printable_ascii(character)) {
      result += static_cast<char>(character);
    } else {
      result += code > 0xFFFF ? fmt::format("\\U{:08X}", code) : fmt::format("\\u{:04X}", code);
    }
  }
  return result;
}

}  // namespace epicycle::detail
