#include "numeric/box_tree.hpp"

#include <algorithm>
#include <numeric>

namespace epicycle::detail {
namespace {

struct BoxNode {
  Box box;
  Index item = -1;    ///< for a leaf
  Index second = -1;  ///< the first child is the next node
};
using BoxTree = std::vector<BoxNode>;

Index add_subtree(BoxTree& tree, const std::vector<Box>& boxes, Index* first, Index* last) {
  const Index index = std::ssize(tree);
  Box box = boxes[*first];
  for (const Index* item = first; item != last; ++item) {
    box = {box.low.cwiseMin(boxes[*item].low), box.high.cwiseMax(boxes[*item].high)};
  }
  tree.push_back({box, last - first == 1 ? *first : -1});
  if (last - first == 1) return index;

  Index axis = 0;
  (box.high - box.low).maxCoeff(&axis);
  Index* const middle = first + (last - first) / 2;
  std::nth_element(first, middle, last,
                   [&](Index a, Index b) { return boxes[a].low[axis] < boxes[b].low[axis]; });
  add_subtree(tree, boxes, first, middle);
  tree[index].second = add_subtree(tree, boxes, middle, last);
  return index;
}

bool descend(const BoxTree& tree, Index a, Index b, const std::function<bool(Index, Index)>& visit) {
  const auto meet = [&](Index i, Index j) { return descend(tree, i, j, visit); };
  const BoxNode& one = tree[a];
  const BoxNode& other = tree[b];
  if (a == b)
    return one.item < 0 && (meet(a + 1, one.second) || meet(a + 1, a + 1) || meet(one.second, one.second));
  for (int axis = 0; axis < 3; ++axis) {
    if (one.box.low[axis] > other.box.high[axis] || other.box.low[axis] > one.box.high[axis]) return false;
  }
  if (one.item >= 0 && other.item >= 0) return visit(one.item, other.item);
  const bool split_one = other.item >= 0 || (one.item < 0 && (one.box.high - one.box.low).sum() >
                                                                 (other.box.high - other.box.low).sum());
  return split_one ? meet(a + 1, b) || meet(one.second, b) : meet(a, b + 1) || meet(a, other.second);
}

}  // namespace

bool any_overlap(const std::vector<Box>& boxes, const std::function<bool(Index, Index)>& visit) {
  if (boxes.empty()) return false;
  std::vector<Index> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  BoxTree tree;
  tree.reserve(2 * boxes.size());
  add_subtree(tree, boxes, order.data(), order.data() + order.size());
  return descend(tree, 0, 0, visit);
}

}  // namespace epicycle::detail
