#include "epicycle/geometry.hpp"

namespace epicycle {
namespace {

std::string_view type_name_of(const TrigCurve& /*curve*/) { return "trig-curve"; }
std::string_view type_name_of(const CyclicSurface& /*surface*/) { return "cyclic-surface"; }
std::string_view type_name_of(const RationalCurve& /*curve*/) { return "rational-curve"; }
std::string_view type_name_of(const PSpline& /*curve*/) { return "p-spline"; }

const Curve* curve_or_null(const Curve& curve) { return &curve; }
const Curve* curve_or_null(const CyclicSurface& /*surface*/) { return nullptr; }

}  // namespace

std::string_view type_name(const Geometry& geometry) {
  return std::visit([](const auto& form) { return type_name_of(form); }, geometry);
}

const Curve* as_curve(const Geometry& geometry) {
  return std::visit([](const auto& form) { return curve_or_null(form); }, geometry);
}

}  // namespace epicycle
