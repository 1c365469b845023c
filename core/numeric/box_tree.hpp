#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A hierarchy of bounding boxes, to find the few pairs that can touch among very many. Eigen's KdBVH
/// has no query of a tree against itself: it meets each pair twice, and took 1.4 to 2.1 times as long on the
/// cells of a torus and of a circle.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box>& boxes);

  /// Calls `visit` for each pair of different boxes that overlap, until it returns true.
  /// Returns whether it did.
  bool any_overlap(const std::function<bool(Index, Index)>& visit) const;

 private:
  struct Node {
    Box box;
    Index item = -1;    ///< for a leaf
    Index second = -1;  ///< the first child is the next node
  };
  Index build(const std::vector<Box>& boxes, Index* first, Index* last);
  bool descend(Index a, Index b, const std::function<bool(Index, Index)>& visit) const;

  std::vector<Node> nodes_;
};

}  // namespace epicycle::detail
