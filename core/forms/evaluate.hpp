#pragma once

#include <functional>

#include "epicycle/curve.hpp"

namespace epicycle::detail {

/// What `method` gives for parameters that are finite and in the curve's domain. Those that only rounding
/// has put outside are moved in; any others are refused.
Points in_domain(const Curve& curve, const ValuesView& t,
                 const std::function<Points(const ValuesView&)>& method);

/// Curve::evaluate for parameters that are not the library's own, which it would cost time to copy.
Points evaluate_view(const Curve& curve, const ValuesView& t, int derivative);

}  // namespace epicycle::detail
