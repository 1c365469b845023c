#include "points.hpp"

#include <fmt/ranges.h>

namespace epicycle::cli {

Points answer_to(const Query& query, const Geometry& geometry) {
  const auto& [t, v, orders] = query;
  if (const Curve* curve = as_curve(geometry)) {
    if (v) detail::fail("a curve has one parameter; give T, not U:V");
    if (orders.size() == 2) detail::fail("a curve's derivative has one order; give K, not KU:KV");
    return curve->evaluate(t, orders[0]);
  }
  if (!v) detail::fail("a surface has two parameters; give U:V");
  if (orders.size() == 1 && orders[0] != 0) {
    detail::fail("a surface's derivative has two orders; give {0}:0 for u, or 0:{0} for v", orders[0]);
  }
  return as_surface(geometry)->evaluate(t, *v, orders.front(), orders.back());
}

std::string points_text(const Points& points, bool json) {
  std::vector<std::string> rows;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    // Adding zero turns -0 into 0.
    rows.push_back(
        fmt::format("{:.17g},{:.17g},{:.17g}", points(i, 0) + 0.0, points(i, 1) + 0.0, points(i, 2) + 0.0));
  }
  if (json) return fmt::format("{{\"points\": [\n  [{}]\n]}}\n", fmt::join(rows, "],\n  ["));
  return fmt::format("{}\n", fmt::join(rows, "\n"));
}

}  // namespace epicycle::cli
