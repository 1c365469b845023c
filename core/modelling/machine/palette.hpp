#pragma once

#include <array>

/// In sRGB. Neighbours differ in lightness too, so that a cut shows them in grey, and to the colour-blind.
namespace epicycle::detail {

inline constexpr const char* plasma_colour = "#e879b9";
inline constexpr std::array layer_colours{"#4a4f57", "#f0c24b", "#2f6fa8", "#9fd3b4",
                                          "#6b7683", "#d9d4c7", "#7a5195"};
inline constexpr const char* coil_colour = "#c8743a";
inline constexpr const char* casing_colour = "#b4bcc4";

}  // namespace epicycle::detail
