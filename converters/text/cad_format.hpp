#pragma once

#include <filesystem>
#include <string>
#include <string_view>

/// Tells CAD files by their first bytes, without Open CASCADE.
namespace epicycle::detail {

enum class CadFormat { none, step, iges, brep };

/// What follows a UTF-8 byte-order mark and white space.
std::string_view after_mark_and_blanks(std::string_view bytes);

CadFormat cad_format_of(std::string_view bytes);

/// At most `count`. None of a pipe, or of a file that cannot be read.
std::string first_bytes(const std::filesystem::path& path, std::size_t count);

/// Whether the file begins as STEP, IGES or BREP does, whatever its name. False for a pipe, and for a
/// file that cannot be read.
bool is_cad_file(const std::filesystem::path& path);

}  // namespace epicycle::detail
