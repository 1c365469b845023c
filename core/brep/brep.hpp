#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "brep/geometry.hpp"

/// The boundary representation: plain indexed data, in which modelling has decided all topology.
namespace epicycle::detail::brep {

/// An edge or a face by its index, taken with or against its own sense.
struct Use {
  std::size_t index = 0;
  bool reversed = false;
};
/// Edges that follow one another.
using Loop = std::vector<Use>;
/// Faces, each taken so that its normal points out of the material.
using Shell = std::vector<Use>;

struct Edge {
  Trace trace;
  std::size_t start = 0;
  std::size_t end = 0;
  /// Whether its two faces are tangent. Kernels leave such an edge out of a fillet.
  bool smooth = false;
};

/// Seen from the normal, the first loop runs anticlockwise and the holes clockwise.
struct Face {
  std::variant<Plane, Patch> surface;
  std::vector<Loop> loops{};
};

/// The one loop of a face on a patch. Where the patch closes on itself, two of these are the same edge.
/// Documents refer to edges by numbers that follow from this order, so it stays.
inline constexpr std::array<Side, 4> sides_in_loop{
    {{false, false}, {true, false}, {false, true}, {true, true}}};

/// A size that no edge shows, and that a kernel must still resolve.
struct Narrows {
  double size = infinity;
  std::string_view what{};
};

/// One shape: a wire, an open or closed sheet, or solids. A plane face that belongs to none of them is a
/// section through a solid, whose loops a mesh must keep apart.
struct Brep {
  std::vector<Vector> vertices{};
  std::vector<Edge> edges{};
  std::vector<Face> faces{};
  Loop wire{};
  Shell sheet{};
  /// Each is its outer shell, and then its voids.
  std::vector<std::vector<Shell>> solids{};
  Narrows narrows{};

  std::size_t first_vertex(Use use) const {
    return use.reversed ? edges[use.index].end : edges[use.index].start;
  }
  std::size_t last_vertex(Use use) const { return first_vertex({use.index, !use.reversed}); }
};

Loop reversed_loop(Loop loop);

/// Throws Error unless loops close, each edge of a solid is used once in each sense, Euler's formula holds,
/// and each solid's volume is positive. Only a fault of Epicycle's own can cause that.
void check(const Brep& brep);

/// The tolerance for a kernel to give the vertices, edges and faces. Throws Error for an edge or narrows that
/// would vanish in it.
double kernel_tolerance(const Brep& brep);

}  // namespace epicycle::detail::brep
