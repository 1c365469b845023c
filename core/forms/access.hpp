#pragma once

#include <utility>

#include "epicycle/curve.hpp"
#include "epicycle/surface.hpp"

namespace epicycle::detail {

/// The library's own way into the private parts of its value types.
struct Access {
  template <class Value>
  static const auto& data(const Value& value) {
    return *value.data_;
  }

  template <class Value, class... Args>
  static Value make(Args&&... args) {
    return Value(std::forward<Args>(args)...);
  }

  static Points values_at(const Curve& curve, const ValuesView& t, int derivative) {
    return curve.values_at(t, derivative);
  }
  static Values panels(const Curve& curve) { return curve.panels(); }

  static Points values_on_grid(const Surface& surface, const Values& u, const Values& v, int du, int dv) {
    return surface.values_on_grid(u, v, du, dv);
  }
  static Interval sheet_range(const Surface& surface, int axis) { return surface.sheet_range(axis); }
};

}  // namespace epicycle::detail
