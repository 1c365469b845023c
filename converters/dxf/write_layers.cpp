#include "dxf/write_layers.hpp"

#include <algorithm>

#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

std::string allowed_in_layer(const std::string& name) {
  constexpr std::size_t longest = 240;  // of 255 bytes, which leaves room for a number
  std::string layer;
  for (const char32_t code : characters_of(trimmed(name))) {
    if (layer.size() >= longest) break;
    // A caret starts an escape, and some readers end a line at a control character or at Unicode's
    // separators.
    const bool barred = code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
                        std::u32string_view(U"<>/\\\":;?*|,=`^").find(code) != std::u32string_view::npos;
    layer += barred ? "_" : utf8_of({&code, 1});
  }
  return layer.empty() ? "_" : std::string(trimmed(layer));
}

/// For the Latin, Greek and Cyrillic alphabets.
std::u32string without_case(const std::string& layer) {
  std::u32string letters = characters_of(lower_case(decomposed(layer)));
  for (char32_t& code : letters) {
    if ((code >= U'Æ' && code <= U'Þ') || (code >= U'Α' && code <= U'Ω') || (code >= U'А' && code <= U'Я'))
      code += 0x20;
  }
  return letters;
}

}  // namespace

std::string LayerNames::layer_for(const std::string& name, std::vector<std::string>& warnings) {
  if (const auto known = layer_of_.find(name); known != layer_of_.end()) return known->second;
  const std::string stem = allowed_in_layer(name);
  int& number = taken_[without_case(stem)];
  std::string layer = stem;
  if (++number > 1) {
    while (!taken_.try_emplace(without_case(layer = fmt::format("{} {}", stem, number)), 1).second) ++number;
  }
  if (layer != name)
    warnings.push_back(
        fmt::format("{} cannot name a layer of its own, so that is {}", in_quotes(name), in_quotes(layer)));
  layers_.push_back(layer);
  return layer_of_[name] = layer;
}

}  // namespace epicycle::detail
