#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "epicycle/types.hpp"
#include "text/cad_format.hpp"

/// The bytes of CAD files, in millimetres. Nothing here prints, or leaves a setting of the host changed.
namespace epicycle::detail {

struct NamedShape {
  std::string name{};
  TopoDS_Shape shape{};
};

/// Where the shapes of a STEP file stand, and what they are made of. None may be a wire.
struct ProductTree {
  struct Finish {
    std::string colour;  ///< "#rrggbb", or empty
    std::string material;
  };
  struct Occurrence {
    std::string name;
    std::size_t product;
    Eigen::Matrix3d turn;
  };

  std::string name;
  std::vector<Finish> finishes{};  ///< one for each shape
  std::vector<Occurrence> occurrences{};
};

/// STEP is AP214, with one product for each shape. BREP has no names, and makes several shapes one compound.
std::string cad_bytes(CadFormat format, const std::vector<NamedShape>& shapes,
                      const ProductTree* tree = nullptr);

/// All that a STEP, IGES or BREP file holds. Throws Error if any of it cannot be read.
TopoDS_Shape shape_from_bytes(std::string_view bytes);

/// Throws Error if a caller's shape is empty, or a part of it has no geometry, no end, or a number that is
/// not finite. The writers would crash on such a part, leave it out, or write a file that nothing can read.
void require_sound(const TopoDS_Shape& shape);

/// Open CASCADE's STEP and IGES writers hide a failed allocation and may then crash. So this throws
/// Error beforehand, unless the process can still get the memory that they are likely to take.
void require_memory_to_write(const std::vector<NamedShape>& shapes);

/// Open CASCADE's STEP and IGES readers ignore how a solid is oriented in the file, and decide by a ray from
/// its first face. They seek the ray's hits to 1e-8 mm, so they miss some kilometres from the origin or on a
/// large torus, and turn the solid inside out. This reads each such solid back, and starts it at another face
/// until it arrives as it left. Throws Error if it never does.
TopoDS_Shape with_readable_solids(const TopoDS_Shape& shape, CadFormat format);

}  // namespace epicycle::detail
