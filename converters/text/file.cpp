#include "text/file.hpp"

#include <random>
#include <system_error>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "platform/platform.hpp"

namespace epicycle::detail {
namespace {

/// The system's own messages would follow the locale.
std::string cause_of(const std::error_code& code, bool writing) {
  using enum std::errc;
  if (code == no_such_file_or_directory || code == not_a_directory)
    return writing ? "its folder does not exist" : "there is no such file";
  if (code == is_a_directory) return "it is a folder; name a file";
  if (code == permission_denied || code == operation_not_permitted) return "permission denied";
  if (code == no_space_on_device) return "the disk is full; free some space, or choose another folder";
  if (code == file_too_large) return "the file would be larger than the system allows";
  if (code == device_or_resource_busy) return "it is in use; close it in the other program";
  return code.message();
}

[[noreturn]] void cannot_write(std::string_view cause) {
  fail({Error::Kind::file}, "cannot write: {}", cause);
}

/// The end of a chain of symbolic links, which need not exist yet.
std::filesystem::path link_target(std::filesystem::path path) {
  for (int links = 0; links < 40; ++links) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) return path;
    path = path.parent_path() / next;
  }
  cannot_write("its symbolic links form a loop");
}

/// Whether there is a file to be replaced. A rename alone would ignore its permissions.
bool is_replaceable(const std::filesystem::path& path) {
  using std::filesystem::perms;
  const std::filesystem::file_status status = std::filesystem::status(path);
  if (!exists(status)) return false;
  if (is_directory(status)) cannot_write("it is a folder; name a file");
  if (!is_regular_file(status)) cannot_write("it is not a regular file; choose another name");
  const perms writers = perms::owner_write | perms::group_write | perms::others_write;
  if ((status.permissions() & writers) == perms::none || !platform::may_write(path)) {
    cannot_write("the file is read-only; make it writable, or choose another name");
  }
  return true;
}

void write_draft(const std::filesystem::path& draft, std::string_view bytes,
                 const std::filesystem::path& predecessor) {
  try {
    platform::write_new_file(draft, bytes, predecessor);
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::permission_denied && error.code() != std::errc::read_only_file_system)
      throw;
    cannot_write("its folder is not writable; choose another");
  }
}

void replace_through_draft(const std::filesystem::path& path, std::string_view bytes) {
  const std::filesystem::path target = link_target(path);
  const bool replaces = is_replaceable(path);
  const std::filesystem::path folder = target.has_parent_path() ? target.parent_path() : ".";
  std::random_device random;
  const std::filesystem::path draft = folder / fmt::format(".epicycle-{:08x}{:08x}", random(), random());
  try {
    write_draft(draft, bytes, replaces ? target : std::filesystem::path());
    platform::replace_file(draft, target);
  } catch (...) {
    std::error_code never_made;
    std::filesystem::remove(draft, never_made);
    throw;
  }
}

void require_small_file(std::uintmax_t size) {
  if (size > limits::file_bytes) fail("the file is past the limit of {} MiB", limits::file_bytes >> 20);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown))
    fail({Error::Kind::file}, "cannot read: it is a folder; name a file");
  std::string bytes;
  if (const std::uintmax_t size = std::filesystem::file_size(path, unknown); !unknown) {
    require_small_file(size);
    bytes.reserve(static_cast<size_t>(size));
  }
  try {
    platform::read_blocks(path, [&](std::string_view block) {
      require_small_file(bytes.size() + block.size());
      bytes += block;
    });
  } catch (const std::system_error& error) {
    fail({Error::Kind::file}, "cannot read: {}", cause_of(error.code(), false));
  }
  return bytes;
}

void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  if (path.empty()) cannot_write("the file's name is empty");
  try {
    replace_through_draft(path, bytes);
  } catch (const std::system_error& error) {
    cannot_write(cause_of(error.code(), true));
  }
}

}  // namespace epicycle::detail
