#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "epicycle/thickness.hpp"

namespace epicycle {

struct ThicknessFile {
  Thickness thickness{};
  std::vector<std::string> warnings{};
};

/// A table of lengths with rows along u, as docs/walls.md describes it; its `periods` is 1. `units` and
/// `decimal` are as in TableOptions. Throws Error with the file, the line and the cause.
ThicknessFile read_thickness(const std::filesystem::path& path, const std::string& units = {},
                             char decimal = 0);

}  // namespace epicycle
