#include "api/read.hpp"

#include <algorithm>
#include <charconv>

#include "api/operations.hpp"
#include "model/model_reader.hpp"
#include "numeric/check.hpp"
#include "platform/platform.hpp"
#include "stellarator/coils.hpp"
#include "stellarator/vmec.hpp"
#include "text/cad_format.hpp"
#include "text/file.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle {
namespace detail {
namespace {

Model read_all_objects(const std::filesystem::path& path, const ReadOptions& options) {
  std::string format = lower_case(options.format);
  if (!format.empty() && format != "json" && format != "vmec" && format != "coils") {
    fail("unknown format {}; use json, vmec or coils", in_quotes(options.format));
  }
  const double scale = millimetres_in(options.units.empty() ? "m" : options.units);
  const std::string text = decoded(read_bytes(path));
  if (trimmed(text).empty()) fail("the file is empty");
  if (format.empty()) format = format_by_content(text, path);
  if (format == "json" || format == "vmec") {
    Model model =
        format == "json" ? read_model(text, options.units) : read_vmec(text, name_from_path(path), scale);
    if (options.decimal != 0)
      model.warnings.emplace_back("the decimal mark has no effect, as this is no table");
    return model;
  }
  const bool is_cad = format.empty() && cad_format_of(text) != CadFormat::none;
  const Table table = is_cad ? Table{} : split_table(text, options.decimal);
  if (format.empty() && table.rows.empty()) {
    fail(
        "this is not a model file (JSON), a VMEC input (&INDATA) or a table of SIMSOPT coils; for the wires "
        "of a CAD file, use fit");
  }
  return read_coils(table, name_from_path(path), scale);
}

std::string some_names(const std::vector<std::string>& all) {
  std::string names;
  for (const std::string& name : all) {
    if (names.size() > 150) return names + ", ...";
    if (!name.empty()) names += (names.empty() ? "" : ", ") + in_quotes(name);
  }
  return names;
}

}  // namespace

std::string format_by_content(std::string_view text, const std::filesystem::path& path) {
  text = trimmed(text);
  if (text.starts_with('{')) return "json";
  if (looks_like_vmec(text)) return "vmec";
  // Broken JSON is best explained as JSON.
  const bool meant_as_json = text.starts_with('[') || text.find("\"epicycle\"") != text.npos;
  return meant_as_json || lower_case(platform::text_of(path.extension())) == ".json" ? "json" : "";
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
  if (named > 1) fail("{} objects are named {}; choose one by its index, from 0", named, in_quotes(choice));
  size_t index = 0;
  const auto [end, error] = std::from_chars(choice.data(), choice.data() + choice.size(), index);
  if (error == std::errc() && end == choice.data() + choice.size() && index < names.size()) return index;
  const std::string listed = some_names(names);
  fail("there is no object {}; give an index from 0 to {}{}", in_quotes(choice), names.size() - 1,
       listed.empty() ? "" : ", or a name: " + listed);
}

size_t chosen_index(const std::vector<Object>& objects, const std::string& choice) {
  std::vector<std::string> names(objects.size());
  std::ranges::transform(objects, names.begin(), &Object::name);
  return chosen_index(names, choice);
}

}  // namespace detail

Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return detail::at_place(detail::path_in_message(path), [&] {
    Model model = detail::read_all_objects(path, options);
    if (!options.object.empty())
      model.objects = {model.objects[detail::chosen_index(model.objects, options.object)]};
    return model;
  });
}

}  // namespace epicycle
