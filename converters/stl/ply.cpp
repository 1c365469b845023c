#include "stl/ply.hpp"

#include <bit>
#include <map>

#include "numeric/check.hpp"
#include "occt/names.hpp"

namespace epicycle::detail {
namespace {

struct FaceSides {
  bool used = false;
  /// Of its first solid, out of which its triangles face.
  bool reversed = false;
  int inside = -1;
  int outside = -1;
};

std::vector<FaceSides> sides_of_faces(const brep::Brep& shape, int first_solid, bool as_one) {
  std::vector<FaceSides> sides(shape.faces.size());
  for (const brep::Use& face : shape.sheet) sides[face.index] = {true, face.reversed};
  for (int k = 0; k < std::ssize(shape.solids); ++k) {
    const int solid = first_solid + (as_one ? 0 : k);
    for (const brep::Shell& shell : shape.solids[k]) {
      for (const auto& [index, reversed] : shell) {
        if (sides[index].used) {
          sides[index].outside = solid;
        } else {
          sides[index] = {true, reversed, solid};
        }
      }
    }
  }
  return sides;
}

}  // namespace

void PlyMesh::add(const brep::Brep& shape, const FaceMeshes& mesh, const std::vector<std::string>& names) {
  const std::vector<FaceSides> sides = sides_of_faces(shape, solid_count_, names.size() == 1);
  for (const std::string& name : names)
    comments_ += fmt::format("comment solid {} {}\n", solid_count_++, iges_string(name));
  std::map<FacetCorner, std::uint32_t> vertex_at;
  // The patches between two solids are one surface. A cap is one of its own, to take a boundary condition.
  std::map<std::tuple<int, int, std::size_t>, int> surface_of;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const auto [used, reversed, inside, outside] = sides[i];
    if (!used) continue;
    const bool plane = std::holds_alternative<Plane>(shape.faces[i].surface);
    const auto [surface, fresh] =
        surface_of.try_emplace({inside, outside, plane ? i : sides.size()}, surface_count_);
    if (fresh) ++surface_count_;
    std::vector<Facet> facets;
    for (const Facet& facet : mesh.faces[i]) add_facet(facets, facet, reversed);
    for (const Facet& facet : facets) {
      triangles_ += '\3';
      for (const FacetCorner& corner : facet) {
        const auto [vertex, unseen] = vertex_at.try_emplace(corner, vertex_count_);
        append_little_endian(triangles_, vertex->second);
        if (!unseen) continue;
        ++vertex_count_;
        for (const float coordinate : corner)
          append_little_endian(vertices_, std::bit_cast<std::uint32_t>(coordinate));
      }
      for (const int number : {surface->second, inside, outside})
        append_little_endian(triangles_, static_cast<std::uint32_t>(number));
    }
    triangle_count_ += facets.size();
  }
}

std::string PlyMesh::bytes() const {
  return fmt::format(
             "ply\nformat binary_little_endian 1.0\ncomment Epicycle, in millimetres\n{}element vertex {}\n"
             "property float x\nproperty float y\nproperty float z\nelement face {}\n"
             "property list uchar int vertex_indices\nproperty int surface\nproperty int inside\n"
             "property int outside\nend_header\n",
             comments_, vertex_count_, triangle_count_) +
         vertices_ + triangles_;
}

}  // namespace epicycle::detail
