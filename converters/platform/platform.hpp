#pragma once

#include <charconv>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

/// All that differs between operating systems and standard libraries. No file outside this folder asks
/// which it is built for. A failure is a std::system_error, which compares equal to a std::errc.
namespace epicycle::detail::platform {

/// Paths as UTF-8, or on POSIX as whatever bytes they hold. path::string() would throw on Windows.
std::string text_of(const std::filesystem::path& path);
std::filesystem::path path_of(std::string_view text);

/// std::from_chars, which libc++ has for doubles only from version 20. A number beyond their range may
/// come back as infinity or zero, with no error.
std::from_chars_result double_from_chars(std::string_view text, double& value);

/// Hands over the file's bytes in order. It may be a pipe.
void read_blocks(const std::filesystem::path& path, const std::function<void(std::string_view)>& take);

/// Whether the system would let this process open an existing file for writing.
bool may_write(const std::filesystem::path& path);

/// Creates the file and brings it to the disk. Unless `predecessor` is empty, it lends its owner and mode.
void write_new_file(const std::filesystem::path& path, std::string_view bytes,
                    const std::filesystem::path& predecessor);

/// Renames in one step, over any file of that name, so that the new name outlasts a power cut.
void replace_file(const std::filesystem::path& draft, const std::filesystem::path& target);

/// Calls `use` with the name, in UTF-8, of a file that holds these bytes and is gone afterwards.
void with_temporary_file(std::string_view bytes, const std::function<void(const std::string&)>& use);

bool standard_error_is_terminal();

/// Past the process's limit on file size, a write then fails and is cleaned up, and does not kill it.
void survive_file_size_limit();

}  // namespace epicycle::detail::platform
