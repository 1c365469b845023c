#include "drawing/cycles.hpp"

#include <algorithm>

namespace epicycle::detail {
namespace {

std::vector<EdgeStep> from_first_edge(std::vector<EdgeStep> cycle) {
  const auto first = [&] { return std::ranges::min_element(cycle, {}, &EdgeStep::edge); };
  if (!first()->forward) {
    std::ranges::reverse(cycle);
    for (EdgeStep& step : cycle) step.forward = !step.forward;
  }
  std::rotate(cycle.begin(), first(), cycle.end());
  return cycle;
}

class BlockSearch {
 public:
  BlockSearch(const std::vector<GraphEdge>& edges, std::size_t nodes)
      : edges_(edges), nodes_(nodes), use_(edges.size(), Use::none) {
    for (std::size_t e = 0; e < edges.size(); ++e) {
      if (edges[e][0] == edges[e][1]) {
        blocks_.cycles.push_back({EdgeStep{e, true}});
        continue;
      }
      nodes_[edges[e][0]].exits.push_back({e, true});
      nodes_[edges[e][1]].exits.push_back({e, false});
    }
  }

  GraphBlocks run() && {
    for (std::size_t root = 0; root < nodes_.size(); ++root) {
      if (nodes_[root].depth == 0) enter(root);
      while (!path_.empty()) {
        if (nodes_[path_.back()].exits.empty()) {
          leave();
        } else {
          take_exit(nodes_[path_.back()]);
        }
      }
    }
    std::ranges::sort(blocks_.bridges);
    return std::move(blocks_);
  }

 private:
  enum class Use : char { none, tree, back };
  struct Node {
    std::vector<EdgeStep> exits{};  ///< not yet tried
    std::size_t depth = 0;          ///< from 1
    std::size_t lowest = 0;         ///< the least depth that an edge from its subtree leads back to
    std::size_t trail_size = 0;     ///< on arrival
  };

  void enter(std::size_t node) {
    path_.push_back(node);
    nodes_[node].depth = nodes_[node].lowest = path_.size();
    nodes_[node].trail_size = trail_.size();
  }

  void take_exit(Node& from) {
    const EdgeStep step = from.exits.back();
    from.exits.pop_back();
    if (use_[step.edge] != Use::none) return;
    trail_.push_back(step);
    const std::size_t to = edges_[step.edge][step.forward ? 1 : 0];
    use_[step.edge] = nodes_[to].depth == 0 ? Use::tree : Use::back;
    if (nodes_[to].depth == 0) return enter(to);
    from.lowest = std::min(from.lowest, nodes_[to].depth);
  }

  void leave() {
    const Node& done = nodes_[path_.back()];
    path_.pop_back();
    if (path_.empty()) return;
    Node& parent = nodes_[path_.back()];
    parent.lowest = std::min(parent.lowest, done.lowest);
    if (done.lowest < parent.depth) return;
    std::vector<EdgeStep> block(trail_.begin() + static_cast<std::ptrdiff_t>(done.trail_size) - 1,
                                trail_.end());
    trail_.resize(done.trail_size - 1);
    const auto closings =
        std::ranges::count_if(block, [&](EdgeStep step) { return use_[step.edge] == Use::back; });
    if (closings == 0) {
      blocks_.bridges.push_back(block.front().edge);
    } else if (closings == 1) {
      blocks_.cycles.push_back(from_first_edge(std::move(block)));
    } else {
      blocks_.networks.push_back(std::move(block));
    }
  }

  const std::vector<GraphEdge>& edges_;
  std::vector<Node> nodes_;
  std::vector<Use> use_;
  std::vector<std::size_t> path_;
  std::vector<EdgeStep> trail_;
  GraphBlocks blocks_;
};

}  // namespace

GraphBlocks blocks_of_graph(const std::vector<GraphEdge>& edges, std::size_t nodes) {
  return BlockSearch(edges, nodes).run();
}

}  // namespace epicycle::detail
