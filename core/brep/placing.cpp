#include "brep/assembly.hpp"

namespace epicycle::detail::brep {
namespace {

void move_patch(Extruded& patch, const Motion& motion) {
  patch.profile = motion(std::move(patch.profile));
  patch.direction = motion.rotation * patch.direction;
}

void move_patch(Revolved& patch, const Motion& motion) {
  patch.profile = motion(std::move(patch.profile));
  patch.axis = {motion(patch.axis.origin), motion.rotation * patch.axis.direction};
}

void move_patch(NurbsSurface& patch, const Motion& motion) {
  for (Index i = 0; i < patch.poles.rows(); ++i) patch.poles.row(i) = motion(row_of(patch.poles, i));
}

}  // namespace

Brep moved_shape(Brep shape, const Motion& motion) {
  for (Vector& vertex : shape.vertices) vertex = motion(vertex);
  for (Edge& edge : shape.edges) edge.trace = motion(std::move(edge.trace));
  for (Face& face : shape.faces) {
    if (auto* plane = std::get_if<Plane>(&face.surface)) {
      *plane = motion(*plane);
    } else {
      std::visit([&](auto& patch) { move_patch(patch, motion); }, std::get<Patch>(face.surface));
    }
  }
  return shape;
}

void add_solid_round(Brep& shape, Brep outer) {
  Shell shell = outer.solids.at(0).at(0);
  for (Use& face : shell) face.index += shape.faces.size();
  shape.solids.push_back({std::move(shell), inside_out({shape.solids.back().at(0)}).faces});
  for (Face& face : outer.faces) {
    for (Loop& loop : face.loops) {
      for (Use& edge : loop) edge.index += shape.edges.size();
    }
    shape.faces.push_back(std::move(face));
  }
  for (Edge& edge : outer.edges) {
    edge.start += shape.vertices.size();
    edge.end += shape.vertices.size();
    shape.edges.push_back(std::move(edge));
  }
  shape.vertices.insert(shape.vertices.end(), outer.vertices.begin(), outer.vertices.end());
}

}  // namespace epicycle::detail::brep
