#pragma once

#include "epicycle/machine_file.hpp"
#include "stellarator/file_model.hpp"

namespace epicycle::detail {

bool looks_like_machine(std::string_view text);

/// Reads a file that the machine names. Its warnings name that file.
using NamedFileReader = std::function<FileModel(const std::string& path, const ReadOptions&)>;

/// From decoded text. Throws Error with the line and the key.
MachineFile machine_in(std::string_view text, const std::string& name, const NamedFileReader& read_named);

}  // namespace epicycle::detail
