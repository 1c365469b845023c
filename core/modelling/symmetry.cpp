#include "modelling/symmetry.hpp"

#include "epicycle/limits.hpp"
#include "epicycle/transform.hpp"
#include "numeric/check.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

Eigen::Matrix3d stellarator_flip() { return Vector(1, -1, -1).asDiagonal(); }

Eigen::Matrix3d rotation_about_z(double angle) {
  const auto clean = [](double value) { return std::abs(value) <= 4 * epsilon ? 0 : value; };
  const double cosine = clean(std::cos(angle));
  const double sine = clean(std::sin(angle));
  return Eigen::Matrix3d{{cosine, 0 - sine, 0}, {sine, cosine, 0}, {0, 0, 1}};
}

std::vector<SymmetricPlace> places_of(const Symmetry& symmetry, std::size_t count) {
  const auto [nfp, stellsym] = symmetry;
  if (nfp < 1) fail({Error::Kind::usage, "nfp"}, "`nfp` must be at least 1, not {}", nfp);
  const std::size_t total =
      std::max<std::size_t>(count, 1) * static_cast<std::size_t>(nfp) * (stellsym ? 2 : 1);
  if ((nfp > 1 || stellsym) && total > limits::objects)
    fail({Error::Kind::invalid, "nfp"}, "`nfp` would make {} objects, past the limit of {}", total,
         limits::objects);
  std::vector<SymmetricPlace> places;
  for (int period = 0; period < nfp; ++period) {
    const Eigen::Matrix3d turn = rotation_about_z(two_pi * period / nfp);
    places.push_back({turn, period == 0 ? "" : fmt::format("-p{}", period)});
    if (stellsym) places.push_back({stellarator_flip() * turn, fmt::format("-p{}f", period)});
  }
  return places;
}

std::string copy_name(const std::string& name, const SymmetricPlace& place) {
  return name.empty() ? name : name + place.suffix;
}

std::vector<Object> copies_of(const std::vector<Object>& objects, const Symmetry& symmetry) {
  std::vector<Object> copies;
  for (const SymmetricPlace& place : places_of(symmetry, objects.size())) {
    for (const auto& [name, form] : objects)
      copies.push_back({copy_name(name, place), place.suffix.empty() ? form : transformed(form, place.turn)});
  }
  return copies;
}

}  // namespace epicycle::detail
