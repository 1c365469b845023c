#include "machine/machine_reader.hpp"

#include <algorithm>

#include "machine/toml.hpp"
#include "modelling/build.hpp"
#include "modelling/machine/machine.hpp"
#include "modelling/wall/thickness_field.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

/// A bare number is in `unit` millimetres.
double toml_length(const TomlValue& value, double unit = 1) {
  if (!value.is_text()) return unit * value.number();
  const bool bare = parse_number(trimmed(value.text())).has_value();
  return (bare ? unit : 1) * at_place(value.place(), [&] { return parse_length(value.text()); });
}

Values toml_angles(const TomlValue* list) {
  Values angles(list != nullptr ? list->items().size() : 0);
  for (Index i = 0; i < angles.size(); ++i) angles[i] = list->items()[i].number() / 180 * pi;
  return angles;
}

std::string toml_text(const TomlValue* value) { return value != nullptr ? value->text() : ""; }

/// Whether it names the second of two choices; the first is the default.
bool chooses_second(const TomlValue* value, std::string_view first, std::string_view second) {
  const std::string word = value != nullptr ? lower_case(trimmed(value->text())) : std::string(first);
  if (word != first && word != second)
    value->refuse(fmt::format(R"(give "{}" or "{}", not {})", first, second, in_quotes(value->text())));
  return word == second;
}

Matrix toml_table(const TomlValue& table, double unit) {
  const std::vector<TomlValue>& rows = table.items();
  if (rows.empty() || !rows[0].is_list())
    table.refuse("give a list of rows, as in [[20, 30], [30, 20]]; one row needs its own brackets too");
  const std::size_t width = rows[0].items().size();
  at_place(table.place(), [&] { require_thickness_size(std::ssize(rows), static_cast<Index>(width)); });
  Matrix lengths(rows.size(), width);
  for (Index i = 0; i < lengths.rows(); ++i) {
    const std::vector<TomlValue>& row = rows[i].items();
    if (row.size() != width)
      rows[i].refuse(fmt::format("this row has {} values, but the first has {}", row.size(), width));
    for (Index j = 0; j < lengths.cols(); ++j) lengths(i, j) = toml_length(row[j], unit);
  }
  return lengths;
}

Thickness toml_thickness(const TomlValue& value, const std::function<int()>& field_periods) {
  if (!value.is_table()) return toml_length(value);
  value.allow_keys({"units", "table", "toroidal", "poloidal", "periods"});
  const TomlValue* units = value.find("units");
  const TomlValue* periods = value.find("periods");
  Thickness thickness;
  const std::string unit = units != nullptr ? units->text() : "mm";
  thickness.table = toml_table(value.at("table"), at_place((units != nullptr ? *units : value).place(),
                                                           [&] { return millimetres_in(unit); }));
  thickness.periods = periods != nullptr ? periods->whole(1, most_thickness_periods) : field_periods();
  thickness.angles_u = toml_angles(value.find("toroidal"));
  thickness.angles_v = toml_angles(value.find("poloidal"));
  at_place(value.place(), [&] { return ThicknessField(thickness); });
  return thickness;
}

Bar toml_bar(const TomlValue& value) {
  if (value.is_list() && value.items().size() == 2)
    return {toml_length(value.items()[0]), toml_length(value.items()[1])};
  const std::string text = value.is_text() ? lower_case(value.text()) : "";
  if (std::ranges::count(text, 'x') != 1)
    value.refuse(R"(give the width and the height, as "40cmx50cm" or [400, 500])");
  const std::string width = text.substr(0, text.find('x'));
  const std::string height = text.substr(width.size() + 1);
  return at_place(value.place(), [&] {
    require_units_alike(value.text(), width, height);
    return Bar{parse_length(width), parse_length(height)};
  });
}

class MachineReader {
 public:
  MachineReader(const NamedFileReader& read_named, std::vector<std::string>& warnings)
      : read_named_(read_named), warnings_(warnings) {}

  /// With only its surfaces, or only its curves; a database's file holds both.
  FileModel named_by(const TomlValue& path, const ReadOptions& options, bool surfaces) const {
    const std::string& name = path.text();
    if (name.empty() || name.find('\0') != name.npos) path.refuse("this names no file");
    FileModel model = at_place(path.place(), [&] { return read_named_(name, options); });
    std::erase_if(model.objects,
                  [&](const Object& object) { return (as_surface(object.geometry) != nullptr) != surfaces; });
    if (surfaces ? model.objects.size() != 1 : model.objects.empty()) {
      path.refuse(fmt::format("{} holds {} {}", in_quotes(name), model.objects.size(),
                              surfaces ? "surfaces, and a boundary is one" : "curves, so no coils"));
    }
    warnings_.insert(warnings_.end(), model.warnings.begin(), model.warnings.end());
    return model;
  }

  Coils coils(const TomlValue& table) const {
    table.allow_keys(
        {"file", "bar", "tube", "casing", "frame", "nfp", "stellsym", "material", "casing_material"});
    Coils coils{.material = toml_text(table.find("material")),
                .casing_material = toml_text(table.find("casing_material"))};
    const TomlValue* bar = table.find("bar");
    const TomlValue* tube = table.find("tube");
    if ((bar == nullptr) == (tube == nullptr))
      table.refuse(R"(give either bar = "WIDTHxHEIGHT" or tube = RADIUS)");
    const bool centroid = chooses_second(table.find("frame"), "minimal", "centroid");
    if (bar != nullptr) {
      coils.section.emplace<Bar>(toml_bar(*bar)).frame =
          centroid ? SweepFrame::centroid : SweepFrame::minimal;
    } else {
      coils.section = Tube{toml_length(*tube)};
    }
    if (const TomlValue* casing = table.find("casing")) coils.casing = toml_length(*casing);
    ReadOptions options;
    if (const TomlValue* nfp = table.find("nfp")) options.nfp = nfp->whole(1, limits::objects);
    const TomlValue* stellsym = table.find("stellsym");
    FileModel model = named_by(table.at("file"), options, false);
    coils.curves = std::move(model.objects);
    coils.symmetry =
        copies_left(model, {options.nfp.value_or(1), stellsym != nullptr && stellsym->flag()}, warnings_);
    return coils;
  }

 private:
  const NamedFileReader& read_named_;
  std::vector<std::string>& warnings_;
};

Interval toml_sector(const TomlValue& value) {
  const Values ends = value.is_list() ? toml_angles(&value) : Values();
  if (ends.size() != 2) value.refuse("give two angles in degrees, as in [0, 90]");
  at_place(value.place(), [&] { return rising_sector({ends[0], ends[1]}); });
  return {ends[0], ends[1]};
}

}  // namespace

bool looks_like_machine(std::string_view text) {
  constexpr std::size_t opening = 1U << 16U;
  for (text = text.substr(0, opening); !text.empty();) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1);
    std::string line = lower_case(text.substr(0, end + 1));
    std::erase_if(line, [](char letter) { return letter == ' ' || letter == '\t'; });
    if (line.starts_with("boundary=\"") || line.starts_with("boundary='") || line.starts_with("[[layer]]") ||
        line.starts_with("[coils]"))
      return true;
    text.remove_prefix(end + 1);
  }
  return false;
}

MachineFile machine_in(std::string_view text, const std::string& name, const NamedFileReader& read_named) {
  const TomlValue top = TomlValue::parse(text);
  top.allow_keys({"name", "boundary", "flux", "sector", "normal", "layer", "coils"});
  std::vector<std::string> warnings;
  const MachineReader reader(read_named, warnings);
  ReadOptions options;
  if (const TomlValue* flux = top.find("flux")) options.flux = flux->number();
  FileModel boundary = reader.named_by(top.at("boundary"), options, true);
  Machine machine{{top.find("name") != nullptr ? top.at("name").text() : name, boundary.objects[0].geometry}};
  if (const TomlValue* sector = top.find("sector")) machine.sector = toml_sector(*sector);
  if (chooses_second(top.find("normal"), "surface", "section")) machine.normal = Machine::Normal::section;

  const auto field_periods = [&] {
    if (!boundary.field_periods) boundary.field_periods = field_periods_of(machine.boundary.geometry);
    return *boundary.field_periods;
  };
  if (const TomlValue* layers = top.find("layer")) {
    if (!layers->is_list()) layers->refuse("start each layer with [[layer]], in double brackets");
    if (layers->items().size() > limits::layers)
      layers->refuse(fmt::format("there are more layers than the limit of {}", limits::layers));
    for (const TomlValue& layer : layers->items()) {
      layer.allow_keys({"name", "thickness", "material"});
      machine.layers.push_back({layer.at("name").text(), toml_thickness(layer.at("thickness"), field_periods),
                                toml_text(layer.find("material"))});
    }
  }
  if (const TomlValue* coils = top.find("coils")) machine.coils = reader.coils(*coils);
  return {std::move(machine), std::move(warnings)};
}

}  // namespace epicycle::detail
