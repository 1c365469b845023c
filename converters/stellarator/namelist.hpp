#pragma once

#include <optional>
#include <string>
#include <vector>

/// Fortran's namelist input. What the names mean, and the bounds of arrays, are left to the caller.
namespace epicycle::detail::namelist {

/// An index, which is `first`, or a slice first:last:stride with either end left open.
struct Subscript {
  std::optional<int> first{};
  std::optional<int> last{};
  int stride = 1;
  bool slice = false;
};

/// `repeat` equal values. Empty text is a null value, which leaves its element as it was.
struct Value {
  std::string_view text{};
  int repeat = 1;
  int line = 0;
};

struct Assignment {
  std::string name{};           ///< in lower case
  std::string_view target{};    ///< the name and its subscripts, as written
  std::vector<Value> values{};  ///< without trailing nulls
  int line = 0;
};

struct Group {
  std::vector<Assignment> assignments{};
  std::string_view rest{};  ///< the text after the terminator
};

/// Whether a line opens the group `name`, which is given in lower case.
bool has_group(std::string_view text, std::string_view name);

/// The first such group, with views into `text`. Throws Error, with the line, if it is malformed or
/// does not end.
Group read_group(std::string_view text, std::string_view name);

/// Each of these throws Error, without the line. A real is finite.
std::vector<Subscript> subscripts_of(const Assignment& assignment);
double to_real(std::string_view text);
int to_integer(std::string_view text);
bool to_logical(std::string_view text);

}  // namespace epicycle::detail::namelist
