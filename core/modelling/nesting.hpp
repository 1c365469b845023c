#pragma once

#include "epicycle/geometry.hpp"
#include "modelling/boundary.hpp"

/// How the closed curves of one plane lie within one another.
namespace epicycle::detail {

/// One object's curve. The object must outlive it.
struct Loop {
  std::size_t object = 0;
  Boundary outline;
  /// How many loops enclose it. An odd count makes it a hole.
  int depth = 0;
  /// The innermost of them.
  std::optional<std::size_t> parent{};

  bool hole() const { return depth % 2 == 1; }
};

/// Where two loops that border the same region come closest.
struct Gap {
  std::size_t first = 0;
  std::size_t second = 0;
  Neck neck{};
  bool in_material = false;
};

struct Nesting {
  std::vector<Loop> loops{};
  std::vector<Gap> gaps{};
};

/// The objects' loops, one list for each plane. Throws Error, with the object, for what is no outline.
std::vector<std::vector<Loop>> loops_by_plane(const std::vector<Object>& objects, std::string_view purpose);
/// The same, passing over surfaces.
std::vector<std::vector<Loop>> loops_of_curves_by_plane(const std::vector<Object>& objects,
                                                        std::string_view purpose);

/// Nests the loops of one plane, and finds at least the gaps narrower than `reach`.
/// Throws Error, with both objects and the place, if two loops cross or touch.
Nesting nesting_of(const std::vector<Object>& objects, std::vector<Loop> loops, double reach);

}  // namespace epicycle::detail
