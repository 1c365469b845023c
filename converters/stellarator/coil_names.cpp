#include "stellarator/coil_names.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

std::vector<std::string> distinct_names(std::vector<std::string> names, const std::string& file_name) {
  std::map<std::string, std::pair<int, int>> count_and_next;
  for (std::string& name : names) {
    constexpr std::size_t room_for_suffixes = 32;
    if (name.size() + room_for_suffixes > limits::name_bytes)
      fail("the name {} is past the limit of {} bytes", in_quotes(name),
           limits::name_bytes - room_for_suffixes);
    if (name.empty()) name = file_name;
    ++count_and_next[name].first;
  }
  for (std::string& name : names) {
    auto& [count, next] = count_and_next[name];
    if (count == 1) continue;
    const std::string stem = name;
    while (count_and_next.contains(name)) name = fmt::format("{}-{}", stem, next++);
  }
  return names;
}

void CoilNotes::add(std::string_view reason, const std::string& name, const std::string& detail) {
  constexpr std::size_t room_for_names = 600;
  auto note = std::ranges::find(notes_, reason, &Note::reason);
  if (note == notes_.end()) note = notes_.insert(note, {std::string(reason)});
  if (note->names.size() > room_for_names) {
    ++note->unnamed;
  } else {
    note->names +=
        (note->names.empty() ? "" : ", ") + in_quotes(name) + (detail.empty() ? "" : " (" + detail + ")");
  }
}

std::vector<std::string> CoilNotes::warnings(bool kept) const {
  std::vector<std::string> all;
  all.reserve(notes_.size());
  for (const auto& [reason, names, unnamed] : notes_)
    all.push_back(
        fmt::format("{}{}: {}", names, unnamed > 0 ? fmt::format(" and {} more", unnamed) : "", reason));
  if (!kept)
    fail("the file holds no coil or surface that can be read{}{}", all.empty() ? "" : ": ",
         fmt::join(all, "; "));
  return all;
}

}  // namespace epicycle::detail
