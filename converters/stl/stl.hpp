#pragma once

#include <TopoDS_Shape.hxx>
#include <array>
#include <cstdint>

#include "brep/brep.hpp"

namespace epicycle::detail {

/// Of the bounding box's diagonal. The NURBS default would take a thousand times the triangles.
inline constexpr double default_mesh_tolerance = 2e-4;

using FacetCorner = std::array<float, 3>;
/// Anticlockwise from outside.
using Facet = std::array<FacetCorner, 3>;

struct Mesh {
  std::vector<Facet> facets{};
  /// The largest distance from the shape at the triangles' centres and the middles of their sides,
  /// plus the rounding to single precision.
  double deviation = 0;
};

struct FaceMeshes {
  /// For each face, anticlockwise about its own normal.
  std::vector<std::vector<Facet>> faces{};
  double deviation = 0;  ///< as in Mesh
};

/// Triangles whose deviation meets the tolerance, on a grid of each patch's parameters. Throws Error if that
/// takes over `most_facets`, or more than single precision.
FaceMeshes face_meshes_of(const brep::Brep& shape, double tolerance, std::size_t most_facets);
/// Those of the sheet and of each solid, so a face between two solids twice.
void add_shells(std::vector<Facet>& facets, const brep::Brep& shape, const FaceMeshes& mesh);
/// The same for any faces at the default tolerance, by Open CASCADE's much slower mesher.
/// Throws Error for a bare curve too.
Mesh mesh_of(const TopoDS_Shape& shape);

/// Binary STL.
std::string stl_bytes(const std::vector<Facet>& facets);

/// How far single precision can move a point within `reach` of the origin. Throws Error if that is
/// over half the tolerance.
double single_precision_rounding(double reach, double tolerance);
void require_facet_count(double count, std::size_t most_facets);
void append_little_endian(std::string& bytes, std::uint32_t word);
FacetCorner rounded_corner(const Vector& point);
/// Leaves out a facet with two equal corners, as at a pole.
void add_facet(std::vector<Facet>& facets, Facet facet, bool reversed);

/// Anticlockwise triangles that fill closed polygons of a plane, by Open CASCADE's mesher. The first polygon
/// runs anticlockwise and its holes clockwise. Empty if they cross, as coarse ones can.
std::vector<Facet> facets_within(const std::vector<std::vector<Vector>>& polygons, const Plane& plane);

}  // namespace epicycle::detail
