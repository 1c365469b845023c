#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Calls `visit` for each pair of different boxes that overlap, until it returns true, and returns whether it
/// did. A hierarchy of boxes finds those few pairs among very many. Eigen's KdBVH has no query of a tree
/// against itself: it meets each pair twice, and took 1.4 to 2.1 times as long on the cells of a torus and of
/// a circle.
bool any_overlap(const std::vector<Box>& boxes, const std::function<bool(Index, Index)>& visit);

}  // namespace epicycle::detail
