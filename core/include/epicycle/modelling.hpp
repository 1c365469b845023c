#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "epicycle/fit.hpp"
#include "epicycle/geometry.hpp"
#include "epicycle/thickness.hpp"

/// What to build from curves and surfaces. docs/solids.md, sweeps.md, lofts.md and walls.md say what each
/// takes and refuses.
namespace epicycle {

/// A curve as a wire, and a surface as a solid.
struct AsIs {};

/// Plane faces. A curve inside another is a hole, and one inside a hole a face again; the same holds
/// for an extrusion and a revolution.
struct Face {};

/// Along the plane's normal, whose largest component is positive; against it if negative.
struct Extrusion {
  double height = 0;
  /// The far end is turned by `twist`, anticlockwise about the normal, and scaled by `taper`. Both grow
  /// evenly with the height, about the normal through `origin`.
  double twist = 0;
  double taper = 1;
  Vector origin = Vector::Zero();
};

/// Anticlockwise about an axis in the curve's plane, by up to 2π either way. An open curve gives a solid if
/// both its ends lie on the axis, and else a shell.
struct Revolution {
  double angle = 6.283185307179586;
  Vector origin = Vector::Zero();
  Vector direction = Vector::UnitY();
};

/// How a section lies across its path.
enum class SweepFrame {
  minimal,  ///< it turns as little as it can, and the twist that closes it is spread evenly over the length
  centroid  ///< a bar's height points away from the path's mean point, its constant Fourier term
};

struct Tube {
  double radius = 0;
  /// Factors on the section's size, at equal steps of the path's length from its start. The size passes
  /// smoothly through them, and stays within their range.
  Values sizes{};
};

/// In the minimal frame of a plane path, the height lies along the plane's normal.
struct Bar {
  double width = 0;
  double height = 0;
  /// How far the section turns in one round, anticlockwise about the tangent and evenly over the length.
  /// It must bring the section onto itself, as π does for any bar.
  double twist = 0;
  Values sizes{};
  SweepFrame frame = SweepFrame::minimal;
};

/// A closed curve in the xy plane, whose origin runs along the path; x and y lie as a bar's width and height.
struct Sweep {
  Geometry profile;
  double twist = 0;
  Values sizes{};
  SweepFrame frame = SweepFrame::minimal;
};

/// One solid through all the closed curves, in their order. They may differ in form, start and direction.
struct Loft {
  /// From the last section on to the first, so that there are no caps.
  bool ring = false;
  /// Straight from each section to the next.
  bool ruled = false;
};

/// The solid between a closed surface and its offset: outside it, or inside if negative.
struct Wall {
  Thickness thickness{};
};

/// Later releases may add shapes at the end.
using Build = std::variant<AsIs, Face, Extrusion, Revolution, Tube, Bar, Sweep, Loft, Wall>;

/// Copies: `nfp` of them turned evenly about z, and with `stellsym` each also as (x, -y, -z).
struct Symmetry {
  int nfp = 1;
  bool stellsym = false;
};

/// The surface that is periodic through three or more closed curves without corners; u runs from section to
/// section. Series are met exactly. The default tolerance, for other forms, is 1e-8 of the size.
Fitted<CyclicSurface> ring_loft(const std::vector<Geometry>& sections, std::optional<double> tolerance = {});

}  // namespace epicycle
