#include "brep/assembly.hpp"

#include <algorithm>
#include <map>

#include "numeric/disjoint_sets.hpp"

namespace epicycle::detail::brep {
namespace {

/// Along the curve at one end, and of length 1; or 0 where it has no direction.
Vector heading_of(const Trace& trace, bool last) {
  if (const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve)) {
    const Index legs = nurbs->poles.rows() - 1;
    for (Index leg = 0; leg < legs; ++leg) {  // a drawn curve often has two poles on an end
      const Index first = last ? legs - 1 - leg : leg;
      const Vector step = row_of(nurbs->poles, first + 1) - row_of(nurbs->poles, first);
      if (!step.isZero(0)) return step.normalized();
    }
  }
  if (const auto* circle = std::get_if<Circle>(&trace.curve))
    return cross(circle->plane.normal, end_of(trace, last) - circle->plane.origin).normalized();
  const auto* line = std::get_if<Line>(&trace.curve);
  return line != nullptr ? line->direction : Vector::Zero();
}

/// Two patches of a grid are tangent if the sides that cross their common edge are, at both its ends.
void mark_smooth_edges(Brep& brep, const Shell& faces, double tangent_slack) {
  std::map<std::size_t, std::array<Vector, 2>> crossings;
  for (const Use& face : faces) {
    const Loop& loop = brep.faces[face.index].loops[0];
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const auto [along_u, high] = sides_in_loop[k];
      const std::array headings{heading_of(brep.edges[loop[along_u ? 0 : 1].index].trace, high),
                                heading_of(brep.edges[loop[along_u ? 2 : 3].index].trace, high)};
      const auto [other, first] = crossings.try_emplace(loop[k].index, headings);
      brep.edges[loop[k].index].smooth = !first && (headings[0] - other->second[0]).norm() < tangent_slack &&
                                         (headings[1] - other->second[1]).norm() < tangent_slack;
    }
  }
}

/// Gives a grid's edges their vertices, in place of the grid's corners. Those at a pole become one.
void add_vertices(Brep& brep, std::size_t first_edge, std::size_t corners) {
  DisjointSets merged(corners);
  for (std::size_t i = first_edge; i < brep.edges.size(); ++i) {
    if (brep.edges[i].trace.degenerate()) merged.join(brep.edges[i].start, brep.edges[i].end);
  }
  std::map<std::size_t, std::size_t> vertex_at;
  for (std::size_t i = first_edge; i < brep.edges.size(); ++i) {
    for (const bool last : {false, true}) {
      std::size_t& end = last ? brep.edges[i].end : brep.edges[i].start;
      const auto [place, fresh] = vertex_at.try_emplace(merged.root(end), brep.vertices.size());
      if (fresh) brep.vertices.push_back(end_of(brep.edges[i].trace, last));
      end = place->second;
    }
  }
}

}  // namespace

Loop reversed_loop(Loop loop) {
  std::ranges::reverse(loop);
  for (Use& use : loop) use.reversed = !use.reversed;
  return loop;
}

Loop add_chain(Brep& brep, std::vector<Trace> traces, bool closed) {
  const std::size_t first = brep.vertices.size();
  Loop loop;
  for (Trace& trace : traces) {
    brep.vertices.push_back(end_of(trace, false));
    loop.push_back({brep.edges.size()});
    brep.edges.push_back({std::move(trace), brep.vertices.size() - 1, brep.vertices.size()});
  }
  if (closed) {
    brep.edges.back().end = first;
  } else {
    brep.vertices.push_back(end_of(brep.edges.back().trace, true));
  }
  return loop;
}

Skin add_grid(Brep& brep, PatchGrid grid) {
  const auto corner = [&](int i, int j) -> std::size_t {
    if (grid.closed_u && i == grid.count_u) j += grid.shift_v;
    return (grid.closed_u ? i % grid.count_u : i) * (grid.count_v + 1) +
           (grid.closed_v ? j % grid.count_v : j);
  };
  const std::size_t first_edge = brep.edges.size();
  std::map<std::pair<std::size_t, bool>, std::size_t> edge_from;  // by first corner and direction
  Skin skin;
  for (int number = 0; number < std::ssize(grid.patches); ++number) {
    Loop loop;
    for (const Side& side : sides_in_loop) {
      const auto [along_u, high] = side;
      const int i = number / grid.count_v + (high && !along_u ? 1 : 0);
      const int j = number % grid.count_v + (high && along_u ? 1 : 0);
      const auto [place, fresh] = edge_from.try_emplace({corner(i, j), along_u}, brep.edges.size());
      if (fresh) {
        brep.edges.push_back({side_of(grid.patches[number], side), corner(i, j),
                              along_u ? corner(i + 1, j) : corner(i, j + 1)});
      }
      loop.push_back({place->second, along_u == high});
      if (brep.edges[place->second].trace.degenerate()) continue;
      if (along_u ? !grid.closed_v && j % grid.count_v == 0 : !grid.closed_u && i % grid.count_u == 0)
        skin.borders[high ? 1 : 0].push_back({place->second, loop.back().reversed == grid.inward});
    }
    skin.faces.push_back({brep.faces.size(), grid.inward});
    brep.faces.push_back({std::move(grid.patches[number]), {std::move(loop)}});
  }
  for (Loop& border : skin.borders) {
    if (!border.empty() && border[0].reversed) std::ranges::reverse(border);
  }
  add_vertices(brep, first_edge, static_cast<std::size_t>(grid.count_u + 1) * (grid.count_v + 1));
  mark_smooth_edges(brep, skin.faces, grid.tangent_slack);
  return skin;
}

Skin inside_out(Skin skin) {
  for (Use& face : skin.faces) face.reversed = !face.reversed;
  for (Loop& border : skin.borders) border = reversed_loop(std::move(border));
  return skin;
}

// The caps come first. Open CASCADE's readers tell inside from outside by a ray from the first face, and
// turn the solid inside out if they miss a hit on a curved side; from a prism's cap it meets only planes.
void add_capped_solid(Brep& shape, const std::vector<Skin>& skins, Plane start, const Plane& end) {
  start.normal = -start.normal;
  Shell shell;
  for (const std::size_t side : {0, 1}) {
    shell.push_back({shape.faces.size()});
    shape.faces.push_back({side == 0 ? start : end});
    for (const Skin& skin : skins) shape.faces.back().loops.push_back(skin.borders.at(side));
  }
  for (const Skin& skin : skins) shell.insert(shell.end(), skin.faces.begin(), skin.faces.end());
  shape.solids.push_back({shell});
}

}  // namespace epicycle::detail::brep
