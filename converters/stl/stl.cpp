#include "stl/stl.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

Vector facet_corner(const Facet& facet, int corner) {
  return {facet[corner][0], facet[corner][1], facet[corner][2]};
}

void append_stl_vector(std::string& bytes, const Vector& vector) {
  for (const float coordinate : rounded_corner(vector))
    append_little_endian(bytes, std::bit_cast<std::uint32_t>(coordinate));
}

}  // namespace

void append_little_endian(std::string& bytes, std::uint32_t word) {
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>((word >> shift) & 0xFFU);
}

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
  fail(
      "the tolerance takes about {:.2g} triangles, and a whole STL or PLY file may hold {}; raise the "
      "tolerance",
      count, limits::triangles);
}

FacetCorner rounded_corner(const Vector& point) {
  return {static_cast<float>(point.x()), static_cast<float>(point.y()), static_cast<float>(point.z())};
}

void add_facet(std::vector<Facet>& facets, Facet facet, bool reversed) {
  if (facet[0] == facet[1] || facet[1] == facet[2] || facet[2] == facet[0]) return;
  if (reversed) std::swap(facet[1], facet[2]);
  facets.push_back(facet);
}

void add_shells(std::vector<Facet>& facets, const brep::Brep& shape, const FaceMeshes& mesh) {
  const auto add = [&](const brep::Shell& shell) {
    for (const brep::Use& face : shell) {
      for (const Facet& facet : mesh.faces[face.index]) add_facet(facets, facet, face.reversed);
    }
  };
  add(shape.sheet);
  for (const std::vector<brep::Shell>& solid : shape.solids) std::ranges::for_each(solid, add);
}

std::string stl_bytes(const std::vector<Facet>& facets) {
  constexpr std::size_t title_bytes = 80;
  constexpr std::size_t facet_bytes = 50;
  std::string bytes = "Epicycle, binary STL in millimetres";
  bytes.resize(title_bytes, ' ');
  bytes.reserve(title_bytes + sizeof(std::uint32_t) + facet_bytes * facets.size());
  append_little_endian(bytes, static_cast<std::uint32_t>(facets.size()));
  for (const Facet& facet : facets) {
    const Vector first = facet_corner(facet, 0);
    append_stl_vector(bytes,
                      cross(facet_corner(facet, 1) - first, facet_corner(facet, 2) - first).normalized());
    for (int corner = 0; corner < 3; ++corner) append_stl_vector(bytes, facet_corner(facet, corner));
    bytes.append(2, '\0');
  }
  return bytes;
}

}  // namespace epicycle::detail
