#include "epicycle/thickness.hpp"
#include "numeric/check.hpp"
epicycle::Fitted<epicycle::CyclicSurface> epicycle::offset_surface(const Surface&, const Thickness&,
                                                                   std::optional<double>) {
  detail::fail("PLACEHOLDER");
}
