#pragma once

#include "brep/brep.hpp"
#include "epicycle/measures.hpp"
#include "epicycle/modelling.hpp"

namespace epicycle::detail {

/// One shape, with what a report says of it.
struct Part {
  brep::Brep brep{};
  /// Which of the objects given to `parts_of` it was made from; a face has one for each chain.
  std::vector<std::size_t> objects{};
  ObjectReport report{};
  std::vector<std::string> warnings{};
};

/// A wire for a curve. For a surface a solid, or a shell and a warning that says why.
Part part_of(const Object& object, const NurbsOptions& options);

/// A part without geometry, whose report holds the object's measures.
Part described_part(const Object& object, const char* shape);
/// The spline of an object that is a curve. Its figures and warnings go into the described part.
NurbsCurve reported_nurbs(const Object& object, NurbsOptions options, Part& part);

}  // namespace epicycle::detail
