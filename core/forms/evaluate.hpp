#pragma once

#include <functional>
#include <string_view>

#include "epicycle/curve.hpp"

namespace epicycle::detail {

/// `count` parameters over the domain, without its end if that repeats its start.
Values equal_steps(Interval domain, int count, bool periodic);

/// Finite parameters that only rounding has put outside the domain are moved in. Any others are refused,
/// as the parameter `name` of that `shape`.
Values moved_into(Interval domain, const ValuesView& t, std::string_view name, std::string_view shape);

/// What `method` gives for parameters that are finite and, as above, in the curve's domain.
Points in_domain(const Curve& curve, const ValuesView& t,
                 const std::function<Points(const ValuesView&)>& method);

/// Throws Error unless k is the index of one of `count` points.
void require_point_index(Eigen::Index k, Eigen::Index count, std::string_view what = "point");

/// Curve::evaluate for parameters that are not the library's own, which it would cost time to copy.
Points evaluate_view(const Curve& curve, const ValuesView& t, int derivative);

}  // namespace epicycle::detail
