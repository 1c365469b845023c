#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "epicycle/machine_file.hpp"
#include "stellarator/file_model.hpp"
#include "table/outlines.hpp"

/// What the readers of models and of tables share.
namespace epicycle::detail {

/// As `read`, and for a machine as `read_machine`. It does not warn of an idle `nfp`, which a front end also
/// takes for its copies.
std::variant<FileModel, MachineFile> read_input(const std::filesystem::path& path,
                                                const ReadOptions& options);
/// The same, which refuses a machine.
FileModel read_forms(const std::filesystem::path& path, const ReadOptions& options);

/// As `read_outlines`, without the path in its errors.
LinedOutlines outlines_in_file(const std::filesystem::path& path, const TableOptions& options);

/// The decoded text. Throws Error if it is empty, or is a file of another kind.
std::string table_in_file(const std::filesystem::path& path);

/// For objects that their file does not name. VMEC's files are called input.NAME.
std::string name_from_path(const std::filesystem::path& path);

/// The path in full, on one line.
std::string path_in_message(const std::filesystem::path& path);

/// Where this name stands, or else this index from 0. Throws Error, listing the names.
size_t chosen_index(const std::vector<std::string>& names, const std::string& choice);
size_t chosen_index(const std::vector<Object>& objects, const std::string& choice);

}  // namespace epicycle::detail
