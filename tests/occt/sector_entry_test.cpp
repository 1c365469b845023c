#include <numbers>

#include "epicycle/shapes.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(sector_entry_test)

BOOST_AUTO_TEST_CASE(a_sector_is_cut_after_the_offset_and_the_build) {
  const TopoDS_Shape wall = occt::sector({torus(30, 4)}, Wall{1.0}, {-0.5, 1}, {}, 2);
  BOOST_TEST(is_valid(wall));
  BOOST_TEST(count_of(wall, TopAbs_SOLID) == 1);
  BOOST_TEST(std::abs(volume_of(wall) / (1.5 * 30 * std::numbers::pi * (49 - 36)) - 1) < 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
