#include "dxf/write.hpp"

#include <algorithm>

#include "dxf/write_layers.hpp"
#include "text/plain_number.hpp"
#include "text/text.hpp"

// LWPOLYLINE, SPLINE and units need DXF 2000, in which AutoCAD expects handles, all nine tables, the blocks
// of both spaces and a plot style for each layer.
namespace epicycle::detail {
namespace {

class DxfWriter {
 public:
  explicit DxfWriter(const CutSheet& sheet) : sheet_(sheet) {}

  std::string text(std::vector<std::string>& warnings) {
    LayerNames names;
    std::vector<std::string> layers;
    layers.reserve(sheet_.paths.size());
    for (const CutPath& path : sheet_.paths) layers.push_back(names.layer_for(path.report.name, warnings));
    section("CLASSES", [&] { classes(); });
    section("TABLES", [&] { tables(names.all()); });
    section("BLOCKS", [&] {
      block(model_space, "*Model_Space");
      block(paper_space, "*Paper_Space");
    });
    section("ENTITIES", [&] {
      for (std::size_t i = 0; i < layers.size(); ++i) {
        const CutPath& path = sheet_.paths[i];
        std::visit([&](const auto& shape) { draw(shape, path.closed, layers[i]); }, path.shape);
      }
    });
    section("OBJECTS", [&] { dictionaries(); });
    word(0, "EOF");
    const std::string body = std::exchange(text_, {});
    section("HEADER", [&] { header(std::ranges::all_of(layers, is_ascii)); });
    return text_ + body;
  }

 private:
  enum Handle { no_owner, root, groups, plot_styles, normal_style, model_space, paper_space, first_free };

  void word(int code, std::string_view value) { text_ += fmt::format("{:>3}\n{}\n", code, value); }
  void whole(int code, std::ptrdiff_t value) { word(code, std::to_string(value)); }
  void real(int code, double value) { word(code, plain_number(value)); }
  void handle(int code, int value) { word(code, fmt::format("{:X}", value)); }

  void pair(int code, const Vector& point) {
    real(code, point.x());
    real(code + 10, point.y());
  }

  void triple(int code, const Vector& point, double z) {
    pair(code, point);
    real(code + 20, z);
  }

  template <class Content>
  void section(std::string_view name, const Content& content) {
    word(0, "SECTION");
    word(2, name);
    content();
    word(0, "ENDSEC");
  }

  void object(std::string_view type, int own, int owner) {
    word(0, type);
    handle(5, own);
    handle(330, owner);
  }

  /// Only from 2007 on is the text UTF-8.
  void header(bool ascii) {
    word(9, "$ACADVER");
    word(1, ascii ? "AC1015" : "AC1021");
    word(9, "$DWGCODEPAGE");
    word(3, "ANSI_1252");
    word(9, "$EXTMIN");
    triple(10, sheet_.box.low, sheet_.height);
    word(9, "$EXTMAX");
    triple(10, sheet_.box.high, sheet_.height);
    word(9, "$HANDSEED");
    handle(5, next_);
    word(9, "$MEASUREMENT");
    whole(70, 1);  // metric
    word(9, "$INSUNITS");
    whole(70, 4);  // millimetres
  }

  void classes() {
    for (const auto& [type, name] : {std::pair("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
                                     std::pair("ACDBPLACEHOLDER", "AcDbPlaceHolder")}) {
      word(0, "CLASS");
      word(1, type);
      word(2, name);
      word(3, "ObjectDBX Classes");
      for (const int code : {90, 280, 281}) whole(code, 0);
    }
  }

  /// `details` writes the rest of the record of each name.
  template <class Details>
  void table(std::string_view type, std::string_view kind, const std::vector<std::string>& names,
             const Details& details) {
    const int own = next_++;
    word(0, "TABLE");
    word(2, type);
    handle(5, own);
    handle(330, no_owner);
    word(100, "AcDbSymbolTable");
    whole(70, std::ssize(names));
    if (type == "DIMSTYLE") word(100, "AcDbDimStyleTable");
    for (const std::string& name : names) {
      const bool block = type == "BLOCK_RECORD";
      word(0, type);
      handle(type == "DIMSTYLE" ? 105 : 5, !block                  ? next_++
                                           : name == names.front() ? model_space
                                                                   : paper_space);
      handle(330, own);
      word(100, "AcDbSymbolTableRecord");
      word(100, fmt::format("AcDb{}TableRecord", kind));
      word(2, name);
      if (!block) whole(70, 0);
      details();
    }
    word(0, "ENDTAB");
  }

  /// The drawing opens with all of it in view.
  void viewport() {
    pair(10, Vector::Zero());
    pair(11, Vector::Ones());
    pair(12, (sheet_.box.low + sheet_.box.high) / 2);
    triple(16, Vector::Zero(), 1);
    triple(17, Vector::Zero(), 0);
    real(40, sheet_.box.diagonal());
    real(41, 1);
  }

  void tables(const std::vector<std::string>& layers) {
    const auto nothing = [] {};
    table("VPORT", "Viewport", {"*Active"}, [&] { viewport(); });
    table("LTYPE", "Linetype", {"ByBlock", "ByLayer", "Continuous"}, [&] {
      word(3, "");
      whole(72, 'A');
      whole(73, 0);
      real(40, 0);
    });
    table("LAYER", "Layer", layers, [&] {
      whole(62, 7);  // black on white, and white on black
      word(6, "Continuous");
      whole(370, 0);  // a hairline
      handle(390, normal_style);
    });
    table("STYLE", "TextStyle", {"Standard"}, [&] {
      real(40, 0);
      real(41, 1);
      word(3, "txt");
    });
    table("VIEW", "View", {}, nothing);
    table("UCS", "UCS", {}, nothing);
    table("APPID", "RegApp", {"ACAD"}, nothing);
    table("DIMSTYLE", "DimStyle", {"Standard"}, nothing);
    table("BLOCK_RECORD", "Block", {"*Model_Space", "*Paper_Space"}, nothing);
  }

  void entity(std::string_view type, std::string_view kind, std::string_view layer, int space = model_space) {
    object(type, next_++, space);
    word(100, "AcDbEntity");
    if (space == paper_space) whole(67, 1);
    word(8, layer);
    word(100, kind);
  }

  void block(int space, std::string_view name) {
    entity("BLOCK", "AcDbBlockBegin", "0", space);
    word(2, name);
    whole(70, 0);
    triple(10, Vector::Zero(), 0);
    word(3, name);
    word(1, "");
    entity("ENDBLK", "AcDbBlockEnd", "0", space);
  }

  void dictionary(std::string_view type, int own,
                  const std::vector<std::pair<std::string_view, int>>& entries) {
    object(type, own, own == root ? no_owner : root);
    word(100, "AcDbDictionary");
    whole(281, 1);
    for (const auto& [name, entry] : entries) {
      word(3, name);
      handle(350, entry);
    }
  }

  void dictionaries() {
    dictionary("DICTIONARY", root, {{"ACAD_GROUP", groups}, {"ACAD_PLOTSTYLENAME", plot_styles}});
    dictionary("DICTIONARY", groups, {});
    dictionary("ACDBDICTIONARYWDFLT", plot_styles, {{"Normal", normal_style}});
    word(100, "AcDbDictionaryWithDefault");
    handle(340, normal_style);
    object("ACDBPLACEHOLDER", normal_style, plot_styles);
  }

  void draw(const std::vector<Segment>& arcs, bool closed, std::string_view layer) {
    entity("LWPOLYLINE", "AcDbPolyline", layer);
    whole(90, std::ssize(arcs) + (closed ? 0 : 1));
    whole(70, closed ? 1 : 0);
    if (sheet_.height != 0) real(38, sheet_.height);
    for (const Segment& arc : arcs) {
      pair(10, arc.start());
      if (arc.is_arc()) real(42, std::tan(arc.angle() / 4));
    }
    if (!closed) pair(10, arcs.back().end());
  }

  void draw(const CutCircle& circle, bool /*closed*/, std::string_view layer) {
    entity("CIRCLE", "AcDbCircle", layer);
    triple(10, circle.centre, sheet_.height);
    real(40, circle.radius);
  }

  /// Some programs take the flag "closed" to mean periodic, so a closed spline only ends where it starts.
  void draw(const NurbsCurve& spline, bool /*closed*/, std::string_view layer) {
    constexpr int planar = 8;
    constexpr int rational = 4;
    const Values knots = flat_knots(spline);
    const bool weighted = spline.rational();
    entity("SPLINE", "AcDbSpline", layer);
    triple(210, Vector::Zero(), 1);
    whole(70, planar + (weighted ? rational : 0));
    whole(71, spline.degree);
    whole(72, knots.size());
    whole(73, spline.poles.rows());
    whole(74, 0);
    for (const double knot : knots) real(40, knot);
    for (Index i = 0; i < spline.poles.rows(); ++i) {
      triple(10, row_of(spline.poles, i), sheet_.height);
      if (weighted) real(41, spline.weights[i]);
    }
  }

  const CutSheet& sheet_;
  std::string text_{};
  int next_ = first_free;
};

}  // namespace

std::string dxf_text(const CutSheet& sheet, std::vector<std::string>& warnings) {
  return DxfWriter(sheet).text(warnings);
}

}  // namespace epicycle::detail
