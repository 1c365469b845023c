#include "api/read.hpp"

#include <algorithm>
#include <charconv>

#include "api/formats.hpp"
#include "api/words.hpp"
#include "dxf/read.hpp"
#include "machine/machine_reader.hpp"
#include "netcdf/netcdf.hpp"
#include "numeric/check.hpp"
#include "platform/platform.hpp"
#include "stellarator/makegrid.hpp"
#include "stellarator/vmec.hpp"
#include "svg/read.hpp"
#include "table/outlines.hpp"
#include "table/radius_table.hpp"
#include "text/file.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle {
namespace detail {
namespace {

/// The bytes of NetCDF stay as they are.
std::string text_in_file(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path);
  if (looks_like_netcdf(bytes)) return bytes;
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

void require_table(std::string_view text, const std::filesystem::path& path) {
  const ReadOptions options;
  if (const Format* other = format_of_no_table({text, path, options})) {
    fail({Error::Kind::unsuited, "path"}, "this is {}, not a table of points; use `{}`", other->title,
         other->name == "machine" ? "read_machine" : "read");
  }
  if (looks_like_dxf(text) || looks_like_svg(text)) {
    fail({Error::Kind::unsuited, "path"}, "this is a drawing, not a table of points; use `read`");
  }
  if (trimmed(text).starts_with('{') || looks_like_vmec(text)) {
    fail({Error::Kind::unsuited, "path"},
         "this is a model or a VMEC input, not a table of points; use `read`");
  }
}

FileModel forms_in(const Format& format, const InputFile& file) {
  FileModel model = format.read(file);
  if (file.options.flux && format.name != "wout")
    fail({Error::Kind::unsuited, "flux"}, "only a wout file has surfaces at other fluxes; leave out `flux`");
  if (!file.options.object.empty())
    model.objects = {model.objects[chosen_index(model.objects, file.options.object)]};
  return model;
}

/// Calls `work` with the file's format and its content.
template <class Work>
auto with_input(const std::filesystem::path& path, const ReadOptions& options, const Work& work) {
  return at_place(path_in_message(path), [&] {
    const Format* named = options.format.empty() ? nullptr : &input_format(options.format);
    const std::string text = text_in_file(path);
    const InputFile file{text, path, options};
    const Format& format = named != nullptr ? *named : input_format(file);
    if (format.name != "wout" && looks_like_netcdf(text))
      fail({Error::Kind::unsuited, "format"}, "this is a NetCDF file, not {}", format.name);
    return work(format, file);
  });
}

/// What a machine's file has a key for is spelt as that. Other terms stay, for the front end.
std::string in_machine_words(const Term& term) {
  if (term.name == "flux") return "flux";
  if (term.name == "nfp") return "nfp in [coils]";
  return fmt::format("`{}{}{}`", term.name, term.value.empty() ? "" : "=", term.value);
}

FileModel file_of_machine(const std::filesystem::path& path, const ReadOptions& options) {
  try {
    return read_forms(path, options);
  } catch (const Error& error) {
    std::string cause = spelled(error.cause(), in_machine_words);
    if (cause.find('`') != cause.npos)
      cause += ", on that file alone; save the result as a model, and name that here";
    throw Error(error.fault(), cause);
  }
}

MachineFile machine_of(const InputFile& file) {
  return machine_in(file.text, name_from_path(file.path),
                    [&](const std::string& name, const ReadOptions& options) {
                      const std::filesystem::path path = file.path.parent_path() / platform::path_of(name);
                      FileModel model = file_of_machine(path, options);
                      for (std::string& warning : model.warnings)
                        warning.insert(0, path_in_message(path) + ": ");
                      return model;
                    });
}

}  // namespace

std::variant<FileModel, MachineFile> read_input(const std::filesystem::path& path,
                                                const ReadOptions& options) {
  return with_input(path, options,
                    [](const Format& format, const InputFile& file) -> std::variant<FileModel, MachineFile> {
                      if (format.name == "machine") return machine_of(file);
                      return forms_in(format, file);
                    });
}

FileModel read_forms(const std::filesystem::path& path, const ReadOptions& options) {
  return with_input(path, options, forms_in);
}

LinedOutlines outlines_in_file(const std::filesystem::path& path, const TableOptions& options) {
  const std::string text = text_in_file(path);
  require_table(text, path);
  if (!looks_like_makegrid(text)) return lined_outlines_in(text, name_from_path(path), options);
  if (!options.columns.empty() || !options.group.empty())
    fail({Error::Kind::unsuited, "columns"},
         "a file of MAKEGRID has its own columns and groups; leave out `columns` and `group`");
  return makegrid_outlines(text, name_from_path(path),
                           millimetres_in(options.units.empty() ? "m" : options.units));
}

std::string table_in_file(const std::filesystem::path& path) {
  std::string text = text_in_file(path);
  require_table(text, path);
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
  detail::FileModel model = detail::read_forms(path, options);
  if (options.nfp && !model.copied)
    model.warnings.emplace_back("`nfp` has no effect on reading, as no flag of FOCUS asks for copies");
  return {std::move(model.objects), std::move(model.warnings)};
}

Outlines read_outlines(const std::filesystem::path& path, const TableOptions& options) {
  return detail::at_place(detail::path_in_message(path), [&] {
    detail::LinedOutlines read = detail::outlines_in_file(path, options);
    return Outlines{
        {std::make_move_iterator(read.outlines.begin()), std::make_move_iterator(read.outlines.end())},
        std::move(read.warnings)};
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
