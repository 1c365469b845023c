#include "epicycle/outline.hpp"
#include "numeric/check.hpp"

epicycle::Fitted<epicycle::Contour> epicycle::offset_contour(const Contour& /*contour*/, double /*distance*/,
                                                             std::optional<double> /*tolerance*/) {
  detail::fail("a contour has no offset yet");
}
