#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <cstdio>
#include <system_error>

#include "platform/platform.hpp"

namespace epicycle::detail::platform {
namespace {

/// The standard libraries differ in which of Windows's codes they equate with a std::errc.
[[noreturn]] void throw_last_error() {
  const DWORD code = ::GetLastError();
  const auto as = [](std::errc error) { return std::system_error(std::make_error_code(error)); };
  switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
      throw as(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED:
      throw as(std::errc::permission_denied);
    case ERROR_WRITE_PROTECT:
      throw as(std::errc::read_only_file_system);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      throw as(std::errc::no_space_on_device);
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
      throw as(std::errc::device_or_resource_busy);
    default:
      throw std::system_error(static_cast<int>(code), std::system_category());
  }
}

class OpenFile {
 public:
  OpenFile(const std::filesystem::path& path, DWORD access, DWORD disposition)
      : handle_(::CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              nullptr, disposition, FILE_ATTRIBUTE_NORMAL, nullptr)) {}
  ~OpenFile() {
    if (valid()) ::CloseHandle(handle_);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  bool valid() const { return handle_ != INVALID_HANDLE_VALUE; }
  HANDLE handle() const { return handle_; }

  void write(std::string_view bytes) const {
    if (!valid()) throw_last_error();
    for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
      const auto size = static_cast<DWORD>(std::min<size_t>(bytes.size(), MAXLONG));
      if (::WriteFile(handle_, bytes.data(), size, &count, nullptr) == 0) throw_last_error();
    }
  }

 private:
  HANDLE handle_;
};

}  // namespace

void read_blocks(const std::filesystem::path& path, const std::function<void(std::string_view)>& take) {
  const OpenFile file(path, GENERIC_READ, OPEN_EXISTING);
  if (!file.valid()) throw_last_error();
  for (char block[1 << 14];;) {
    DWORD count = 0;
    const bool read = ::ReadFile(file.handle(), block, sizeof block, &count, nullptr) != 0;
    if (!read && ::GetLastError() != ERROR_BROKEN_PIPE) throw_last_error();  // that is a pipe's end
    if (count == 0) return;
    take({block, count});
  }
}

bool may_write(const std::filesystem::path& path) {
  const OpenFile file(path, GENERIC_WRITE, OPEN_EXISTING);
  if (!file.valid() && ::GetLastError() != ERROR_ACCESS_DENIED) throw_last_error();
  return file.valid();
}

/// A file inherits its rights from its folder.
void write_new_file(const std::filesystem::path& path, std::string_view bytes,
                    const std::filesystem::path& /*predecessor*/) {
  const OpenFile file(path, GENERIC_WRITE, CREATE_NEW);
  file.write(bytes);
  if (::FlushFileBuffers(file.handle()) == 0) throw_last_error();
}

void replace_file(const std::filesystem::path& draft, const std::filesystem::path& target) {
  if (::MoveFileExW(draft.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
    return;
  // The draft was just made in this folder, so what is denied is a target that is open elsewhere.
  if (::GetLastError() == ERROR_ACCESS_DENIED) ::SetLastError(ERROR_SHARING_VIOLATION);
  throw_last_error();
}

void with_temporary_file(std::string_view bytes, const std::function<void(const std::string&)>& use) {
  struct Name {
    wchar_t text[MAX_PATH] = {};
    ~Name() { ::DeleteFileW(text); }
  } name;
  if (::GetTempFileNameW(std::filesystem::temp_directory_path().c_str(), L"epi", 0, name.text) == 0)
    throw_last_error();
  OpenFile(name.text, GENERIC_WRITE, OPEN_EXISTING).write(bytes);
  use(text_of(name.text));
}

bool standard_error_is_terminal() { return ::_isatty(::_fileno(stderr)) != 0; }

/// Windows has no such limit.
void survive_file_size_limit() {}

}  // namespace epicycle::detail::platform
