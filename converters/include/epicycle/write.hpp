#pragma once

#include "epicycle/build.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/report.hpp"

namespace epicycle {

struct WriteOptions {
  /// Its tolerance is also that of triangles and of arcs.
  NurbsOptions nurbs{};
  SvgOptions svg{};
  /// Each curve or surface is first offset by this much, away from the material: outward, or into a hole.
  double offset = 0;
  /// JSON, SVG and DXF hold forms, and refuse any build but `AsIs` and a ring loft.
  Build build{};
  /// A DXF file holds the NURBS, and not tangent arcs within the tolerance.
  bool dxf_splines = false;
  /// Keeps, of each ring about z, the part from one half-plane anticlockwise to the other, with plane caps.
  std::optional<Interval> sector{};
  /// Last, copies of everything. In STEP those of a solid are instances of it.
  Symmetry symmetry{};
};

/// Writes .step, .stp, .iges, .igs, .brep, .stl, .ply, .dxf, .svg or .json, by the extension in any letter
/// case. Throws Error with the place and the cause, and then leaves an existing file untouched. It is part of
/// Epicycle::occt.
Report write(const std::filesystem::path& path, const std::vector<Object>& objects,
             const WriteOptions& options = {});

/// As `write`, for .json, .svg and .dxf alone. It is part of Epicycle::core, and needs no Open CASCADE.
Report write_text(const std::filesystem::path& path, const std::vector<Object>& objects,
                  const WriteOptions& options = {});

}  // namespace epicycle
