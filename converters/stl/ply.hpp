#pragma once

#include "stl/stl.hpp"

namespace epicycle::detail {

/// A binary PLY file whose triangles share their vertices, and which holds a face between two solids once.
/// Each triangle has the number of its `surface`, and those of the solids `inside` and `outside` it, or -1.
class PlyMesh {
 public:
  /// The names are one for the whole shape, or one for each of its solids.
  void add(const brep::Brep& shape, const FaceMeshes& mesh, const std::vector<std::string>& names);
  std::string bytes() const;

 private:
  std::string comments_;
  std::string vertices_;
  std::string triangles_;
  std::uint32_t vertex_count_ = 0;
  std::size_t triangle_count_ = 0;
  int surface_count_ = 0;
  int solid_count_ = 0;
};

}  // namespace epicycle::detail
