#pragma once

#include <array>
#include <vector>

namespace epicycle::detail {

/// The numbers of the nodes at its start and its end.
using GraphEdge = std::array<std::size_t, 2>;

struct EdgeStep {
  std::size_t edge = 0;
  bool forward = true;
};

/// The biconnected components of a graph, which hold each edge once.
struct GraphBlocks {
  /// Each in order, from its first edge and in that edge's direction. Two may touch at a node.
  std::vector<std::vector<EdgeStep>> cycles{};
  /// Sets of edges that close in more than one way.
  std::vector<std::vector<EdgeStep>> networks{};
  /// The edges that lie on no cycle.
  std::vector<std::size_t> bridges{};
};

/// By Hopcroft and Tarjan's search, in linear time and without recursion.
GraphBlocks blocks_of_graph(const std::vector<GraphEdge>& edges, std::size_t nodes);

}  // namespace epicycle::detail
