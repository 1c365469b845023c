#pragma once

#include "epicycle/modelling.hpp"

namespace epicycle::detail {

/// (x, y, z) ↦ (x, -y, -z): half a turn about x, and so no mirror.
Eigen::Matrix3d stellarator_flip();
/// Quarter turns are exact.
Eigen::Matrix3d rotation_about_z(double angle);

struct SymmetricPlace {
  Eigen::Matrix3d turn;
  /// For the copy's name: none for the original, then "-p0f", "-p1", "-p1f" and so on.
  std::string suffix;
};

/// Period by period, each before its flipped image. Throws Error if `count` objects would pass the limit.
std::vector<SymmetricPlace> places_of(const Symmetry& symmetry, std::size_t count);

/// An object without a name keeps none.
std::string copy_name(const std::string& name, const SymmetricPlace& place);

/// All the objects in the first place, then all in the second, and so on.
std::vector<Object> copies_of(const std::vector<Object>& objects, const Symmetry& symmetry);

}  // namespace epicycle::detail
