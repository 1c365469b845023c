#pragma once

#include <string>
#include <vector>

namespace epicycle::detail {

/// The same names, of which an empty one becomes `file_name`, and those that are alike get -0, -1 and so on.
/// Throws Error for a name past the limit.
std::vector<std::string> distinct_names(std::vector<std::string> names, const std::string& file_name);

/// Puts like warnings together: `reason` with the first few names, and how many more there are.
class CoilNotes {
 public:
  /// `detail` is told for the coils that are named.
  void add(std::string_view reason, const std::string& name, const std::string& detail = "");
  /// Throws Error, with the warnings, if nothing was `kept`.
  std::vector<std::string> warnings(bool kept) const;

 private:
  struct Note {
    std::string reason;
    std::string names{};
    std::size_t unnamed = 0;
  };
  std::vector<Note> notes_;
};

}  // namespace epicycle::detail
