#include "numeric/box_tree.hpp"

#include <algorithm>
#include <numeric>

namespace epicycle::detail {

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  std::vector<Index> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  nodes_.reserve(2 * boxes.size());
  if (!boxes.empty()) build(boxes, order.data(), order.data() + order.size());
}

Index BoxTree::build(const std::vector<Box>& boxes, Index* first, Index* last) {
  const auto index = static_cast<Index>(nodes_.size());
  Box box = boxes[*first];
  for (const Index* item = first; item != last; ++item) {
    box = {box.low.cwiseMin(boxes[*item].low), box.high.cwiseMax(boxes[*item].high)};
  }
  nodes_.push_back({box, last - first == 1 ? *first : -1});
  if (last - first == 1) return index;

  Index axis = 0;
  (box.high - box.low).maxCoeff(&axis);
  Index* const middle = first + (last - first) / 2;
  std::nth_element(first, middle, last,
                   [&](Index a, Index b) { return boxes[a].low[axis] < boxes[b].low[axis]; });
  build(boxes, first, middle);
  nodes_[index].second = build(boxes, middle, last);
  return index;
}

bool BoxTree::any_overlap(const std::function<bool(Index, Index)>& visit) const {
  return !nodes_.empty() && descend(0, 0, visit);
}

bool BoxTree::descend(Index a, Index b, const std::function<bool(Index, Index)>& visit) const {
  const Node& one = nodes_[a];
  const Node& other = nodes_[b];
  if (a == b) {
    return one.item < 0 && (descend(a + 1, one.second, visit) || descend(a + 1, a + 1, visit) ||
                            descend(one.second, one.second, visit));
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (one.box.low[axis] > other.box.high[axis] || other.box.low[axis] > one.box.high[axis]) return false;
  }
  if (one.item >= 0 && other.item >= 0) return visit(one.item, other.item);
  const bool split_one = other.item >= 0 || (one.item < 0 && (one.box.high - one.box.low).sum() >
                                                                 (other.box.high - other.box.low).sum());
  if (split_one) return descend(a + 1, b, visit) || descend(one.second, b, visit);
  return descend(a, b + 1, visit) || descend(a, other.second, visit);
}

}  // namespace epicycle::detail
