#include <map>
#include <set>

#include "brep/brep.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::brep {
namespace {

void require_that(bool holds, std::string_view what) {
  if (!holds) fail("Epicycle made a faulty shape, in which {}; please report this with the input", what);
}

void check_loop(const Brep& brep, const Loop& loop, bool closed) {
  for (std::size_t i = closed ? 0 : 1; i < loop.size(); ++i) {
    const Use before = loop[(i + loop.size() - 1) % loop.size()];
    require_that(brep.last_vertex(before) == brep.first_vertex(loop[i]), "edges do not follow one another");
  }
}

void check_shell(const Brep& brep, const Shell& shell, bool closed) {
  std::map<std::size_t, std::array<int, 2>> uses_by_sense;
  std::set<std::size_t> vertices;
  Index euler = 0;
  for (const Use& face : shell) {
    euler += 2 - std::ssize(brep.faces[face.index].loops);
    for (const Loop& loop : brep.faces[face.index].loops) {
      for (const Use& edge : loop) {
        vertices.insert(brep.first_vertex(edge));
        if (!brep.edges[edge.index].trace.degenerate())
          ++uses_by_sense[edge.index][edge.reversed != face.reversed ? 1 : 0];
      }
    }
  }
  for (const auto& [edge, uses] : uses_by_sense) {
    require_that(uses[0] <= 1 && uses[1] <= 1, "an edge is used twice in one sense");
    require_that(!closed || uses[0] == uses[1], "a solid's shell is open");
  }
  // V − E + F, less the holes in faces, is 2 less twice the genus.
  euler += std::ssize(vertices) - std::ssize(uses_by_sense);
  require_that(!closed || (euler <= 2 && euler % 2 == 0), "Euler's formula fails");
}

/// Six times the volume of the cone from `apex` to a face, with each of its edges cut into `steps` chords.
double cone_volume(const Brep& brep, const Face& face, const Vector& apex, Index steps) {
  const auto tetrahedron = [&](const Vector& a, const Vector& b, const Vector& c) {
    return (a - apex).dot(cross(b - a, c - a));
  };
  double sum = 0;
  if (const auto* patch = std::get_if<Patch>(&face.surface)) {
    const Points nodes =
        grid_on(*patch, stepped(range_of(*patch, true), steps), stepped(range_of(*patch, false), steps));
    for (Index cell = 0; cell < steps * steps; ++cell) {
      const auto corner = [&](Index i, Index j) {
        return row_of(nodes, cell + cell / steps + i * (steps + 1) + j);
      };
      sum += tetrahedron(corner(0, 0), corner(1, 0), corner(1, 1)) +
             tetrahedron(corner(0, 0), corner(1, 1), corner(0, 1));
    }
    return sum;
  }
  const Vector& hub = brep.vertices[brep.first_vertex(face.loops[0][0])];
  for (const Loop& loop : face.loops) {
    for (const Use& use : loop) {
      const Trace& trace = brep.edges[use.index].trace;
      const Points points = points_on(trace, stepped(trace.range, steps));
      for (Index i = 0; i < steps; ++i)
        sum += (use.reversed ? -1 : 1) * tetrahedron(hub, row_of(points, i), row_of(points, i + 1));
    }
  }
  return sum;
}

/// Chords can turn a thin wall inside out, so they are halved until the volume's sign has settled.
void check_volume(const Brep& brep, const std::vector<Shell>& solid) {
  constexpr Index fewest_steps = 3;  // a circle needs a triangle
  constexpr Index most_steps = 48;   // a wall thinner than the sag of these chords is left undecided
  double before = infinity;
  for (Index steps = fewest_steps; steps <= most_steps; steps *= 2) {
    double volume = 0;
    for (const Shell& shell : solid) {
      for (const Use& face : shell)
        volume +=
            (face.reversed ? -1 : 1) * cone_volume(brep, brep.faces[face.index], brep.vertices[0], steps);
    }
    // The error falls with the square of the step, so what is left of it is a third of the last change.
    if (std::abs(volume - before) < std::abs(volume) / 2)
      return require_that(volume > 0, "a solid is inside out");
    before = volume;
  }
}

}  // namespace

void check(const Brep& brep) {
  check_loop(brep, brep.wire, false);
  for (const Face& face : brep.faces) {
    for (const Loop& loop : face.loops) check_loop(brep, loop, true);
  }
  check_shell(brep, brep.sheet, false);
  for (const std::vector<Shell>& solid : brep.solids) {
    for (const Shell& shell : solid) check_shell(brep, shell, true);
    check_volume(brep, solid);
  }
}

}  // namespace epicycle::detail::brep
