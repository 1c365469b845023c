#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "platform/platform.hpp"

namespace epicycle::detail::platform {
namespace {

[[noreturn]] void throw_errno() {
  // std::errc has no name for a full quota, and the remedy is a full disk's.
  throw std::system_error(errno == EDQUOT ? ENOSPC : errno, std::generic_category());
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (valid()) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  bool valid() const { return number_ >= 0; }
  int number() const { return number_; }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(number_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) throw_errno();
      if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
    }
  }

 private:
  int number_;
};

void fill_file(const Descriptor& file, std::string_view bytes, const std::filesystem::path& predecessor) {
  struct stat old {};
  if (!predecessor.empty() && ::stat(predecessor.c_str(), &old) == 0) {
    // Only root may give a file away, and some file systems have no modes; neither stops the write.
    [[maybe_unused]] const bool owned = ::fchown(file.number(), old.st_uid, old.st_gid) == 0 ||
                                        ::fchown(file.number(), static_cast<uid_t>(-1), old.st_gid) == 0;
    ::fchmod(file.number(), old.st_mode & 0777);
  }
  file.write(bytes);
  if (::fsync(file.number()) != 0 && errno != EINVAL) throw_errno();
}

/// A file in the folder that has no name, so that a kill leaves nothing. Invalid where there is none.
Descriptor nameless_file([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  return Descriptor(::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
#else
  return Descriptor(-1);
#endif
}

/// Linux's name for an open file, which holds only where /proc is mounted.
std::string name_in_proc(const Descriptor& file) { return "/proc/self/fd/" + std::to_string(file.number()); }

}  // namespace

void read_blocks(const std::filesystem::path& path, const std::function<void(std::string_view)>& take) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.valid()) throw_errno();
  for (char block[1 << 14];;) {
    const ssize_t count = ::read(file.number(), block, sizeof block);
    if (count == 0) return;
    if (count < 0 && errno != EINTR) throw_errno();
    if (count > 0) take({block, static_cast<size_t>(count)});
  }
}

bool may_write(const std::filesystem::path& path) {
  return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

void write_new_file(const std::filesystem::path& path, std::string_view bytes,
                    const std::filesystem::path& predecessor) {
  if (const Descriptor file = nameless_file(path.parent_path()); file.valid()) {
    fill_file(file, bytes, predecessor);
    if (::linkat(AT_FDCWD, name_in_proc(file).c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0)
      return;
  }
  const Descriptor file(
      ::open(path.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, predecessor.empty() ? 0666 : 0600));
  if (!file.valid()) throw_errno();
  fill_file(file, bytes, predecessor);
}

void replace_file(const std::filesystem::path& draft, const std::filesystem::path& target) {
  if (std::rename(draft.c_str(), target.c_str()) != 0) throw_errno();
  // The file is already replaced, so a failure here is none.
  const Descriptor folder(::open(draft.parent_path().c_str(), O_RDONLY | O_CLOEXEC));
  if (folder.valid()) ::fsync(folder.number());
}

void with_temporary_file(std::string_view bytes, const std::function<void(const std::string&)>& use) {
  struct Name {
    std::string text;
    ~Name() {
      if (!text.empty()) ::unlink(text.c_str());
    }
  };
  std::error_code unusable;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(unusable);
  std::string pattern = (unusable ? "/tmp" : folder) / "epicycle-XXXXXX";
  const Descriptor file(::mkostemp(pattern.data(), O_CLOEXEC));
  if (!file.valid()) throw_errno();
  Name name{pattern};
  // Where the open file can be reached without its name, the name goes now, and a kill leaves nothing.
  const bool reachable = ::access(name_in_proc(file).c_str(), R_OK) == 0;
  if (reachable && ::unlink(name.text.c_str()) == 0) name.text.clear();
  file.write(bytes);
  use(reachable ? name_in_proc(file) : name.text);
}

bool standard_error_is_terminal() { return ::isatty(STDERR_FILENO) != 0; }

void survive_file_size_limit() { std::signal(SIGXFSZ, SIG_IGN); }

}  // namespace epicycle::detail::platform
