#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "text/cad_format.hpp"

/// The bytes of CAD files, in millimetres. Nothing here prints, or leaves a setting of the host changed.
namespace epicycle::detail {

struct NamedShape {
  std::string name{};
  TopoDS_Shape shape{};
};

/// STEP is AP214, with one product for each shape. BREP has no names, and makes several shapes one compound.
std::string cad_bytes(CadFormat format, const std::vector<NamedShape>& shapes);

}  // namespace epicycle::detail
