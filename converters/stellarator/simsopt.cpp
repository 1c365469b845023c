#include "stellarator/simsopt.hpp"

#include <set>

#include "epicycle/transform.hpp"
#include "modelling/symmetry.hpp"
#include "stellarator/coil_names.hpp"
#include "stellarator/simsopt_forms.hpp"

namespace epicycle::detail {
namespace {

/// Follows the references from the saved graph. The table of objects also holds what those are made from,
/// such as the unturned curve of a coil, and that is no part of the machine.
class SimsoptGraph {
 public:
  SimsoptGraph(const JsonValue& json, double scale) : scale_(scale) {
    for (const auto& [name, object] : json.at("simsopt_objs").members()) objects_.emplace(name, object);
    visit(json.at("graph"), 0);
  }

  FileModel model() && {
    model_.warnings = notes_.warnings(!model_.objects.empty());
    return std::move(model_);
  }

 private:
  static std::optional<std::string> referred_name(const JsonValue& value) {
    const auto name = value.is_object() && !value.find("@class") ? value.find("value") : std::nullopt;
    return name && name->is_text() ? std::optional(name->text()) : std::nullopt;
  }

  const JsonValue& resolved(const JsonValue& value, int depth) const {
    if (depth > limits::drawing_nesting)
      value.refuse(fmt::format("the references form a loop, or are nested past the limit of {}",
                               limits::drawing_nesting));
    const auto name = referred_name(value);
    if (!name) return value;
    const auto found = objects_.find(*name);
    if (found == objects_.end())
      value.refuse(fmt::format("there is no object {} in simsopt_objs", in_quotes(*name)));
    return found->second;
  }

  void visit(const JsonValue& value, int depth) {
    if (value.is_list()) {
      for (const JsonValue& item : value.items(limits::file_bytes)) visit(item, depth + 1);
    }
    if (!value.is_object()) return;
    const std::optional<std::string> name = referred_name(value);
    if (name && !seen_.insert(*name).second) return;
    const JsonValue& object = resolved(value, depth);
    const auto tag = object.find("@class");
    const std::string kind = tag ? tag->text() : "";
    if (name && is_shape(object, kind)) return add_shape(*name, object, depth);
    if (kind == "array" || kind == "DOFs") return;
    for (const auto& member : object.members()) visit(member.second, depth + 1);
  }

  /// Objectives such as CurveLength have no points of their own.
  static bool is_shape(const JsonValue& object, const std::string& kind) {
    return kind == "RotatedCurve" || kind == "CurvePerturbed" || kind == "CurveFilament" ||
           kind == "SurfaceScaled" ||
           ((kind.starts_with("Curve") || kind.starts_with("Surface")) &&
            (object.find("quadpoints") || object.find("quadpoints_phi") || object.find("dofs") ||
             object.find("x0")));
  }

  void add_shape(const std::string& name, const JsonValue& object, int depth) {
    std::string kind;
    const std::optional<Geometry> form =
        at_place("object " + in_quotes(name), [&] { return form_of(object, depth, kind); });
    if (!form) {
      return notes_.add(
          "skipped, as only CurveXYZFourier, RotatedCurve, SurfaceRZFourier and "
          "SurfaceXYZTensorFourier are read; in SIMSOPT, fit one of those to it with least_squares_fit",
          name, in_quotes(kind));
    }
    if (model_.objects.size() == limits::objects)
      fail("there are more objects than the limit of {}", limits::objects);
    budget_.spend_on(*form);
    model_.objects.push_back({distinct_names({name}, "").front(), *form});
    if (as_surface(*form) != nullptr)
      model_.field_periods = object.at("nfp").whole(1, limits::surface_degree);
  }

  /// Empty for a class that is not read, which `kind` then names.
  std::optional<Geometry> form_of(const JsonValue& object, int depth, std::string& kind) const {
    kind = object.at("@class").text();
    if (kind == "CurveXYZFourier") return curve_xyz_fourier(object, dofs_of(object));
    if (kind == "SurfaceRZFourier") return surface_rz_fourier(object, dofs_of(object));
    if (kind == "SurfaceXYZTensorFourier") return surface_xyz_tensor_fourier(object, dofs_of(object));
    if (kind != "RotatedCurve") return std::nullopt;
    const JsonValue reference = object.at("curve");
    const std::optional<Geometry> plain = form_of(resolved(reference, depth), depth + 1, kind);
    if (!plain) return std::nullopt;
    if (as_curve(*plain) == nullptr) reference.refuse("this is no curve");
    const Geometry turned = rotated(*plain, object.at("phi").number());
    return object.at("flip").flag() ? transformed(turned, stellarator_flip()) : turned;
  }

  /// Early versions hold the numbers in x0, and later ones refer to an object of its own.
  Values dofs_of(const JsonValue& object) const {
    const JsonValue given = object.at(object.find("x0") && !object.find("dofs") ? "x0" : "dofs");
    JsonValue numbers = resolved(given, 0);
    for (const char* key : {"x", "data"}) {
      if (numbers.is_object() && numbers.find(key)) numbers = numbers.at(key);
    }
    return scale_ * numbers.numbers();
  }

  double scale_;
  std::map<std::string, JsonValue> objects_;
  std::set<std::string> seen_;
  FileModel model_;
  CoilNotes notes_;
  NetBudget budget_;
};

}  // namespace

FileModel read_simsopt(std::string_view text, double scale) {
  return SimsoptGraph(JsonValue::parse_with_infinities(text), scale).model();
}

}  // namespace epicycle::detail
