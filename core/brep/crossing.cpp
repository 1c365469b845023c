#include "brep/crossing.hpp"
std::optional<epicycle::Vector> epicycle::detail::brep::self_crossing(const Brep&) {
  return {};
}  // PLACEHOLDER
