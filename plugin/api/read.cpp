#include "api/read.hpp"

#include <algorithm>
#include <charconv>

#include "api/formats.hpp"
#include "dxf/read.hpp"
#include "numeric/check.hpp"
#include "platform/platform.hpp"
#include "stellarator/vmec.hpp"
#include "svg/read.hpp"
#include "table/outlines.hpp"
#include "table/radius_table.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace epicycle {
namespace detail {
namespace {

std::string text_in_file(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path);
  require_no_binary_drawing(bytes);
  std::string text = decoded(bytes);
  if (trimmed(text).empty()) fail("the file is empty");
  return text;
}

std::string some_names(const std::vector<std::string>& all) {
  constexpr std::size_t room_in_message = 150;
  std::string names;
  for (const std::string& name : all) {
    if (names.size() > room_in_message) return names + ", ...";
    if (!name.empty()) names += (names.empty() ? "" : ", ") + in_quotes(name);
  }
  return names;
}

}  // namespace

std::string table_in_file(const std::filesystem::path& path) {
  std::string text = text_in_file(path);
  if (looks_like_dxf(text) || looks_like_svg(text)) {
    fail({Error::Kind::unsuited, "path"}, "this is a drawing, not a table of points; use `read`");
  }
  if (trimmed(text).starts_with('{') || looks_like_vmec(text)) {
    fail({Error::Kind::unsuited, "path"},
         "this is a model or a VMEC input, not a table of points; use `read`");
  }
  return text;
}

std::string name_from_path(const std::filesystem::path& path) {
  constexpr std::string_view prefix = "input.";
  const std::string file = platform::text_of(path.filename());
  const bool prefixed = file.starts_with(prefix) && file.size() > prefix.size();
  return utf8_of(characters_of(prefixed ? file.substr(prefix.size()) : platform::text_of(path.stem())));
}

std::string path_in_message(const std::filesystem::path& path) {
  std::u32string characters = characters_of(platform::text_of(path));
  std::ranges::replace_if(
      characters, [](char32_t code) { return code < ' '; }, U'?');
  return path.empty() ? "\"\"" : utf8_of(characters);
}

size_t chosen_index(const std::vector<std::string>& names, const std::string& choice) {
  const auto named = std::ranges::count(names, choice);
  if (named == 1) return static_cast<size_t>(std::ranges::find(names, choice) - names.begin());
  if (named > 1)
    fail({Error::Kind::ambiguous, "object"}, "{} objects are named {}; choose one by its index, from 0",
         named, in_quotes(choice));
  const auto alike = [&, plain = decomposed(choice)](const std::string& name) {
    return decomposed(name) == plain;
  };
  if (std::ranges::count_if(names, alike) == 1)
    return static_cast<size_t>(std::ranges::find_if(names, alike) - names.begin());
  size_t index = 0;
  const auto [end, error] = std::from_chars(choice.data(), choice.data() + choice.size(), index);
  if (error == std::errc() && end == choice.data() + choice.size() && index < names.size()) return index;
  const std::string listed = some_names(names);
  fail({Error::Kind::invalid, "object"}, "there is no object {}; give an index from 0 to {}{}",
       in_quotes(choice), names.size() - 1, listed.empty() ? "" : ", or a name: " + listed);
}

size_t chosen_index(const std::vector<Object>& objects, const std::string& choice) {
  std::vector<std::string> names(objects.size());
  std::ranges::transform(objects, names.begin(), &Object::name);
  return chosen_index(names, choice);
}

}  // namespace detail

Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return detail::at_place(detail::path_in_message(path), [&] {
    const detail::Format* named = options.format.empty() ? nullptr : &detail::input_format(options.format);
    const std::string text = detail::text_in_file(path);
    const detail::InputFile file{text, path, options};
    Model model = (named != nullptr ? *named : detail::input_format(file)).read(file);
    if (!options.object.empty())
      model.objects = {model.objects[detail::chosen_index(model.objects, options.object)]};
    return model;
  });
}

Outlines read_outlines(const std::filesystem::path& path, const TableOptions& options) {
  return detail::at_place(detail::path_in_message(path), [&] {
    return detail::outlines_in(detail::table_in_file(path), detail::name_from_path(path), options);
  });
}

PolarOutlines read_polar(const std::filesystem::path& path, const TableOptions& options,
                         const PolarOptions& polar) {
  return detail::at_place(detail::path_in_message(path), [&] {
    return detail::polar_outlines_in(detail::table_in_file(path), detail::name_from_path(path), options,
                                     polar);
  });
}

RadiusTable read_radius_table(const std::filesystem::path& path, PolarBasis basis,
                              const TableOptions& options, const PolarOptions& polar) {
  return detail::at_place(detail::path_in_message(path), [&] {
    RadiusTable table = detail::radius_table_in(detail::table_in_file(path), basis, options, polar);
    table.name = detail::name_from_path(path);
    return table;
  });
}

}  // namespace epicycle
