#pragma once

#include "stellarator/file_model.hpp"

/// Boundaries in JSON. Each reader throws Error with the place. `scale` is the millimetres in one of the
/// file's units.
namespace epicycle::detail {

/// Whether it is JSON that is no model file, and has this key; perhaps in a document within a string.
bool is_foreign_json_with(std::string_view text, std::string_view key);

FileModel read_vmecpp(std::string_view text, const std::string& name, double scale);
/// One boundary, or a list of them, each perhaps in a string.
FileModel read_constellaration(std::string_view text, const std::string& name, double scale);

}  // namespace epicycle::detail
