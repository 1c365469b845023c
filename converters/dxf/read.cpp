#include "dxf/read.hpp"

#include <charconv>

#include "drawing/expansion.hpp"
#include "dxf/read_entities.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

using DxfRecords = std::span<const DxfRecord>;

/// Millimetres in the unit that a value of $INSUNITS stands for, or 0.
double dxf_unit(int code) {
  constexpr double survey_foot = 1'200'000.0 / 3937;
  // None, inch, foot, mile, mm, cm, m, km, microinch, mil, yard, ångström, nm, µm, dm, dam, hm, Gm,
  // astronomical unit, light year, parsec; and the US survey foot, inch, yard and mile.
  constexpr double millimetres[] = {0,
                                    25.4,
                                    304.8,
                                    1'609'344,
                                    1,
                                    10,
                                    1e3,
                                    1e6,
                                    25.4e-6,
                                    25.4e-3,
                                    914.4,
                                    1e-7,
                                    1e-6,
                                    1e-3,
                                    100,
                                    1e4,
                                    1e5,
                                    1e12,
                                    1.495978707e14,
                                    9.4607304725808e18,
                                    3.0856775814914e19,
                                    survey_foot,
                                    survey_foot / 12,
                                    3 * survey_foot,
                                    5280 * survey_foot};
  return code >= 0 && code < std::ssize(millimetres) ? millimetres[code] : 0;
}

/// Before R2007, a character outside the code page is written as \U+ and four hexadecimal digits.
std::string dxf_name_unescaped(std::string_view name) {
  constexpr std::size_t escape_size = 7;
  std::string text;
  while (!name.empty()) {
    unsigned code = 0;
    const bool escape =
        name.starts_with("\\U+") && name.size() >= escape_size &&
        std::from_chars(&name[3], name.data() + escape_size, code, 16).ptr == name.data() + escape_size &&
        code >= ' ';
    text += escape ? utf8_of(std::u32string(1, static_cast<char32_t>(code))) : std::string(1, name[0]);
    name.remove_prefix(escape ? escape_size : 1);
  }
  return text;
}

class DxfReader {
 public:
  explicit DxfReader(const DxfSections& sections) {
    for (const DxfRecord& record : sections.layers) {
      const DxfFields fields(record);
      Layer& layer = layer_named(fields.text(2));
      layer.frozen = (fields.integer(70) & 1) != 0;
      layer.off = fields.integer(62) < 0;
    }
    for (auto first = sections.blocks.begin(); first != sections.blocks.end(); ++first) {
      if (!first->type.says("BLOCK")) continue;
      const auto last = std::find_if(first + 1, sections.blocks.end(), [](const DxfRecord& record) {
        return record.type.says("ENDBLK") || record.type.says("BLOCK");
      });
      add_block(DxfFields(*first), {first + 1, last});
    }
  }

  Model read(DxfRecords entities, double scale, const std::string& name) && {
    require_drawing_points(points_in(entities));
    draw(entities, {Placement::scaling(scale, scale, scale), &layer_named("0")});
    return std::move(linework_).outlines(name);
  }

 private:
  struct Layer {
    std::string name{};  ///< empty for layer 0
    bool frozen = false;
    bool off = false;
  };
  struct Block {
    std::string name{};
    Vector base = Vector::Zero();
    DxfRecords entities{};
    bool external = false;
  };
  /// What the entities of a block take from its INSERT.
  struct Insertion {
    Placement place;
    const Layer* layer;  ///< for those on layer 0
    std::string_view name{};
  };

  Layer& layer_named(std::string_view name) {
    const auto [at, is_new] = layers_.try_emplace(lower_case(name));
    if (is_new && name != "0") at->second.name = dxf_name_unescaped(name);
    return at->second;
  }

  void add_block(const DxfFields& fields, DxfRecords entities) {
    constexpr int external_flags = 4 | 8;
    blocks_[lower_case(fields.text(2))] = {dxf_name_unescaped(fields.text(2)),
                                           fields.point(10, Vector::Zero()), entities,
                                           (fields.integer(70) & external_flags) != 0};
  }

  const Block* block_of(const DxfFields& insert) const {
    const auto found = blocks_.find(lower_case(insert.text(2)));
    return found == blocks_.end() ? nullptr : &found->second;
  }

  /// The columns and the rows.
  static std::array<int, 2> array_of(const DxfFields& insert) {
    return {std::max(1, insert.integer(70)), std::max(1, insert.integer(71))};
  }

  double points_in(DxfRecords entities) {
    double points = 0;
    for (const DxfRecord& record : entities) {
      points += std::max({1.0, static_cast<double>(record.points), record.body.size() / bytes_as_one_point});
      if (!record.type.says("INSERT")) continue;
      const DxfFields insert(record);
      const Block* block = block_of(insert);
      if (block == nullptr) continue;
      const double each = expansion_.points_of(
          block, [&] { return 1 + points_in(block->entities); },
          [&] { return fmt::format("line {}: the block {}", record.type.line, in_quotes(block->name)); });
      points += each * array_of(insert)[0] * array_of(insert)[1];
    }
    return points;
  }

  /// Why the entity is not on show, or nothing. An INSERT on a layer that is only off still shows other
  /// layers.
  static std::string_view hidden_as(const DxfEntity& entity, const Layer& layer) {
    if (entity.fields.integer(67) == 1) return "in paper space";
    if (entity.fields.integer(60) == 1) return "invisible";
    if (layer.frozen) return "on a frozen layer";
    return layer.off && !entity.type.says("INSERT") ? "on a layer that is off" : "";
  }

  void draw(DxfRecords records, const Insertion& within) {
    while (!records.empty()) {
      const DxfRecord& record = records.front();
      std::size_t vertices = 0;
      while (record.type.says("POLYLINE") && vertices + 1 < records.size() &&
             records[vertices + 1].type.says("VERTEX"))
        ++vertices;
      if (!record.type.says("SEQEND")) draw(record, records.subspan(1, vertices), within);
      records = records.subspan(1 + vertices);
    }
  }

  void draw(const DxfRecord& record, DxfRecords vertices, const Insertion& within) {
    const DxfFields fields(record);
    const Layer& own = layer_named(fields.text(8));
    const Layer& layer = own.name.empty() ? *within.layer : own;
    const DxfEntity entity{
        record.type,
        fields,
        vertices,
        within.place,
        {record.type.line, within.name.empty() ? std::string_view(layer.name) : within.name}};
    if (const std::string_view reason = hidden_as(entity, layer); !reason.empty()) {
      linework_.skip(std::string(reason), record.type.line);
    } else if (record.type.says("INSERT")) {
      insert(entity, {within.place, &layer, within.name});
    } else {
      draw_dxf_entity(entity, linework_);
    }
  }

  void insert(const DxfEntity& entity, Insertion inner) {
    const DxfFields& fields = entity.fields;
    const Block* block = block_of(fields);
    if (block == nullptr || block->external) {
      return linework_.skip(fmt::format("INSERT of the {} block {}",
                                        block == nullptr ? "missing" : "external", in_quotes(fields.text(2))),
                            entity.type.line);
    }
    if (!block->name.starts_with('*')) inner.name = block->name;  // others are numbered by the program
    const Placement outer = entity.place * dxf_object_axes(entity) *
                            Placement::moving(fields.point(10, Vector::Zero())) *
                            Placement::turning(fields.number(50, 0));
    const Placement scaled =
        Placement::scaling(fields.number(41, 1), fields.number(42, 1), fields.number(43, 1)) *
        Placement::moving(-block->base);
    const double column_step = fields.number(44, 0);
    const double row_step = fields.number(45, 0);
    const auto [columns, rows] = array_of(fields);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        inner.place = outer * Placement::moving({column * column_step, row * row_step, 0}) * scaled;
        draw(block->entities, inner);
      }
    }
  }

  std::map<std::string, Layer> layers_;
  std::map<std::string, Block> blocks_;
  Expansion<const Block*> expansion_;
  Linework linework_;
};

}  // namespace

bool looks_like_dxf(std::string_view text) {
  const std::string_view start = trimmed(text);
  if (!start.starts_with('0') && !start.starts_with("999")) return false;
  try {
    const std::optional<DxfGroup> first = DxfCursor(text).next();
    return first && first->code == 0 && first->says("SECTION");
  } catch (const Error&) {
    return false;
  }
}

void require_no_binary_drawing(std::string_view bytes) {
  const bool dwg = bytes.starts_with("AC10") && bytes.size() > 6 && bytes[6] == '\0';
  if (!dwg && !bytes.starts_with("AutoCAD Binary DXF")) return;
  fail({Error::Kind::unsuited, "path"}, "this is a {}; save it as ASCII DXF", dwg ? "DWG" : "binary DXF");
}

Model read_dxf(std::string_view text, const std::string& name, std::string_view units) {
  if (!looks_like_dxf(text)) fail("this is not a DXF, which starts with the lines 0 and SECTION");
  const DxfSections sections = dxf_sections_of(text);
  const double scale =
      !units.empty() ? millimetres_in(units) : dxf_unit(sections.unit ? sections.unit->integer() : 0);
  Model model = DxfReader(sections).read(sections.entities, scale == 0 ? 1 : scale, name);
  if (scale == 0) {
    model.warnings.insert(
        model.warnings.begin(),
        "the drawing names no unit, so it is read as millimetres; set its unit with `units`");
  }
  return model;
}

}  // namespace epicycle::detail
