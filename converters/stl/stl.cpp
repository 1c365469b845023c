#include "stl/stl.hpp"

#include <bit>
#include <cstdint>
#include <gp_Vec.hxx>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

gp_XYZ facet_corner(const Facet& facet, int corner) {
  return {facet[corner][0], facet[corner][1], facet[corner][2]};
}

void append_little_endian(std::string& bytes, std::uint32_t word) {
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>((word >> shift) & 0xFFU);
}

void append_stl_vector(std::string& bytes, const gp_XYZ& vector) {
  for (int axis = 1; axis <= 3; ++axis) {
    append_little_endian(bytes, std::bit_cast<std::uint32_t>(static_cast<float>(vector.Coord(axis))));
  }
}

}  // namespace

double single_precision_rounding(double reach, double tolerance) {
  const double rounding = std::numeric_limits<float>::epsilon() / 2 * reach;
  if (rounding > tolerance / 2) {
    fail(
        "STL's single precision holds only {:.2g} mm this far from the origin; raise the tolerance, move the "
        "model towards the origin, or write STEP",
        2 * rounding);
  }
  return rounding;
}

void require_facet_count(double count, std::size_t most_facets) {
  if (count <= static_cast<double>(most_facets)) return;
  fail("the tolerance takes about {:.2g} triangles, and a whole STL file may hold {}; raise the tolerance",
       count, limits::triangles);
}

FacetCorner rounded_corner(const gp_XYZ& point) {
  return {static_cast<float>(point.X()), static_cast<float>(point.Y()), static_cast<float>(point.Z())};
}

void add_facet(std::vector<Facet>& facets, Facet facet, bool reversed) {
  if (facet[0] == facet[1] || facet[1] == facet[2] || facet[2] == facet[0]) return;
  if (reversed) std::swap(facet[1], facet[2]);
  facets.push_back(facet);
}

double normal_gap(const Adaptor3d_Surface& surface, const gp_XY& parameters, const gp_XYZ& point) {
  gp_Pnt on_surface;
  gp_Vec along_u;
  gp_Vec along_v;
  surface.D1(parameters.X(), parameters.Y(), on_surface, along_u, along_v);
  const gp_XYZ offset = on_surface.XYZ() - point;
  const gp_XYZ normal = along_u.Crossed(along_v).XYZ();
  return normal.Modulus() > 0 ? std::abs(offset.Dot(normal)) / normal.Modulus() : offset.Modulus();
}

std::string stl_bytes(const std::vector<Facet>& facets) {
  std::string bytes = "Epicycle, binary STL in millimetres";
  bytes.resize(80, ' ');
  bytes.reserve(84 + 50 * facets.size());
  append_little_endian(bytes, static_cast<std::uint32_t>(facets.size()));
  for (const Facet& facet : facets) {
    const gp_XYZ first = facet_corner(facet, 0);
    const gp_XYZ normal = (facet_corner(facet, 1) - first).Crossed(facet_corner(facet, 2) - first);
    append_stl_vector(bytes, normal.Modulus() > 0 ? normal / normal.Modulus() : normal);
    for (int corner = 0; corner < 3; ++corner) append_stl_vector(bytes, facet_corner(facet, corner));
    bytes.append(2, '\0');
  }
  return bytes;
}

}  // namespace epicycle::detail
