#pragma once

#include "epicycle/measures.hpp"
#include "epicycle/modelling.hpp"
#include "epicycle/nurbs.hpp"

namespace epicycle::detail {

/// Edges that follow one another. Only a lone edge can be periodic; none holds a C0 knot.
struct Chain {
  std::vector<NurbsCurve> edges{};
  bool closed = false;
};

/// Clamped patches without C0 knots; patch (i, j) is number i·count_v + j. Neighbours have the same
/// poles and knots along their common side. A closed direction has two patches or more. A side
/// whose poles are all equal, bit for bit, is a pole of the surface.
struct PatchGrid {
  int count_u = 0;
  int count_v = 0;
  bool closed_u = true;
  bool closed_v = true;
  /// Whether ∂u × ∂v points inward.
  bool inward = false;
  std::vector<NurbsSurface> patches{};
};

/// All that a kernel needs to build one shape, with every decision already taken.
struct Part {
  enum class Kind { wire, face, extrusion, revolution, shell, solid };
  Kind kind = Kind::wire;
  /// A wire's one chain, or a face's outline and then its holes. Seen from the plane's normal, the
  /// outline runs anticlockwise and the holes clockwise.
  std::vector<Chain> chains{};
  Plane plane{};
  /// Of an extrusion, along the plane's normal; may be negative.
  double height = 0;
  /// Of a revolution: a unit direction, and a positive angle, which for a full turn is exactly 2π.
  Revolution revolution{};
  /// Of a shell or a solid.
  PatchGrid skin{};
  /// Which of the objects given to `parts_of` it was made from; a face has one for each chain.
  std::vector<std::size_t> objects{};
  ObjectReport report{};
  std::vector<std::string> warnings{};
};

/// A wire for a curve. For a surface a solid, or a shell and a warning that says why.
Part part_of(const Object& object, const NurbsOptions& options);

/// A part without geometry, whose report holds the object's measures.
Part described_part(const Object& object, Part::Kind kind, const char* shape);
/// The spline of an object that is a curve. Its figures and warnings go into the described part.
NurbsCurve reported_nurbs(const Object& object, NurbsOptions options, Part& part);

/// The same curve over one period, clamped.
NurbsCurve clamped(const NurbsCurve& curve);

}  // namespace epicycle::detail
