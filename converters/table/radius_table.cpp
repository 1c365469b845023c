#include "epicycle/table.hpp"

// PLACEHOLDER
epicycle::RadiusTable epicycle::read_radius_table(const std::filesystem::path&, PolarBasis, const TableOptions&,
                                                  const PolarOptions&) {
  throw Error("p-spline surfaces are not built yet");
}
