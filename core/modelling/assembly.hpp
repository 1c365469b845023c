#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// A shape that is built once, and may stand in several places.
struct Body {
  brep::Brep brep{};
  /// How a message names it.
  std::string place{};
};

struct Instance {
  std::size_t body = 0;
  /// A rotation about the origin.
  Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
  /// One for the whole body, or one for each of its solids. They hold the names, colours and materials.
  std::vector<ObjectReport> pieces{};
};

/// All that a CAD file or a mesh is made from.
struct Assembly {
  std::vector<Body> bodies{};
  std::vector<Instance> instances{};
  std::vector<std::string> warnings{};
  /// Of the product that holds them all. Without it, each body stands once, as a product of its own.
  std::optional<std::string> name{};

  /// The pieces of every instance, in order.
  std::vector<ObjectReport> reports() const;
};

/// The parts that were made of these objects, with their copies. Copies that overlap get a warning.
Assembly assembly_of(const std::vector<Object>& objects, std::vector<Part> parts, const Symmetry& symmetry);

}  // namespace epicycle::detail
