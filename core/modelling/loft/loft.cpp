#include "modelling/loft/loft.hpp"
#include "numeric/check.hpp"
namespace epicycle::detail {
Part lofted_part(const std::vector<Object>&, const Loft&, const NurbsOptions&) { fail("PLACEHOLDER"); }
Fitted<Object> ring_through(const std::vector<Object>&, std::optional<double>) { fail("PLACEHOLDER"); }
bool ring_is_cyclic(const std::vector<Object>&) { return true; }
}  // namespace epicycle::detail
epicycle::Fitted<epicycle::CyclicSurface> epicycle::ring_loft(const std::vector<Geometry>&,
                                                              std::optional<double>) {
  detail::fail("PLACEHOLDER");
}
