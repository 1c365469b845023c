#pragma once

#include <span>

#include "drawing/linework.hpp"
#include "dxf/read_groups.hpp"

namespace epicycle::detail {

/// One entity, where it is to be drawn.
struct DxfEntity {
  const DxfGroup& type;
  const DxfFields& fields;
  /// Those of a POLYLINE.
  std::span<const DxfRecord> vertices;
  /// From its block into the drawing.
  const Placement& place;
  StrokeSource source;
};

/// Adds its curve, or names it as skipped. Throws Error, with the line, if it is malformed.
void draw_dxf_entity(const DxfEntity& entity, Linework& linework);

/// From the object coordinate system that an entity's extrusion direction defines.
Placement dxf_object_axes(const DxfEntity& entity);

}  // namespace epicycle::detail
