#include "epicycle/geometry.hpp"

namespace epicycle {
namespace {

std::string_view type_name_of(const TrigCurve& /*curve*/) { return "trig-curve"; }
std::string_view type_name_of(const CyclicSurface& /*surface*/) { return "cyclic-surface"; }
std::string_view type_name_of(const RationalCurve& /*curve*/) { return "rational-curve"; }
std::string_view type_name_of(const PSpline& /*curve*/) { return "p-spline"; }
std::string_view type_name_of(const Contour& /*curve*/) { return "contour"; }
std::string_view type_name_of(const PSplineSurface& /*surface*/) { return "p-spline-surface"; }

template <class Kind>
const Kind* as_kind(const Geometry& geometry) {
  const auto if_kind = []<class Form>(const Form& form) -> const Kind* {
    if constexpr (std::is_base_of_v<Kind, Form>) return &form;
    return nullptr;
  };
  return std::visit(if_kind, geometry);
}

}  // namespace

std::string_view type_name(const Geometry& geometry) {
  return std::visit([](const auto& form) { return type_name_of(form); }, geometry);
}

const Curve* as_curve(const Geometry& geometry) { return as_kind<Curve>(geometry); }
const Surface* as_surface(const Geometry& geometry) { return as_kind<Surface>(geometry); }

}  // namespace epicycle
