#pragma once

#include <filesystem>
#include <string>

namespace epicycle::detail {

/// The whole file. Throws Error, without the path, if it cannot be read or is past the size limit.
std::string read_bytes(const std::filesystem::path& path);

/// Replaces the file in one step, or throws Error, without the path, and leaves it as it was.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace epicycle::detail
