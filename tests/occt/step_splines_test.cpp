#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Trsf.hxx>
#include <set>
#include <sstream>

#include "epicycle/shapes.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(step_splines_test)

/// With uneven knots, and other counts and degrees in u than in v. A closed one has a seam.
Handle(Geom_BSplineSurface) bumpy_sheet(Random& random, bool rational, bool closed) {
  NCollection_Array2<gp_Pnt> poles(1, 9, 1, 4);
  NCollection_Array2<double> weights(1, 9, 1, 4);
  for (int i = 1; i <= 9; ++i) {
    for (int j = 1; j <= 4; ++j) {
      const double angle = (i - 1) * pi / (closed ? 4 : 8);
      const double radius = random.real(9, 11);
      poles(i, j) =
          closed && i == 9 ? poles(1, j) : gp_Pnt(radius * std::cos(angle), radius * std::sin(angle), 5 * j);
      weights(i, j) = rational ? 1 + 0.1 * j : 1;
    }
  }
  const std::array u{-1.0, 0.1, 0.5, 1.3, 2.0, 2.2, 3.0};
  const std::array v{2.0, 2.3, 7.0};
  const std::array u_counts{4, 1, 1, 1, 1, 1, 4};
  const std::array v_counts{3, 1, 3};
  using Knots = NCollection_Array1<double>;
  using Counts = NCollection_Array1<int>;
  return new Geom_BSplineSurface(poles, weights, Knots(u[0], 1, 7), Knots(v[0], 1, 3),
                                 Counts(u_counts[0], 1, 7), Counts(v_counts[0], 1, 3), 3, 2);
}

TopoDS_Shape face_on(const Handle(Geom_BSplineSurface) & surface) {
  return BRepBuilderAPI_MakeFace(surface, 1e-7).Shape();
}

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& parts) {
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const TopoDS_Shape& part : parts) builder.Add(all, part);
  return all;
}

BOOST_AUTO_TEST_CASE(each_surface_comes_back_and_the_shape_is_left_alone) {
  const Scratch scratch;
  Random random(1);
  const auto twice = bumpy_sheet(random, false, false);
  const TopoDS_Shape shape =
      compound_of({face_on(twice), face_on(bumpy_sheet(random, true, false)),
                   face_on(bumpy_sheet(random, false, true)).Reversed(), face_on(twice)});
  const auto given = splines_of_faces(shape);
  occt::write(scratch.path() / "a.step", shape);
  BOOST_TEST((splines_of_faces(shape) == given));

  const TopoDS_Shape back = read_back(scratch.path() / "a.step");
  BOOST_TEST(is_valid(back));
  BOOST_TEST(count_of(back, TopAbs_EDGE) == count_of(shape, TopAbs_EDGE));
  BOOST_TEST(area_of(back) == area_of(shape), boost::test_tools::tolerance(1e-9));
  const auto found = splines_of_faces(back);
  BOOST_REQUIRE(found.size() == given.size());
  for (std::size_t k = 0; k < given.size(); ++k) {
    for (int probe = 0; probe < 50; ++probe) {
      const double u = random.real(-1, 3);
      const double v = random.real(2, 7);
      BOOST_TEST(found[k]->Value(u, v).Distance(given[k]->Value(u, v)) < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_moved_face_arrives_where_it_stood) {
  const Scratch scratch;
  Random random(2);
  const TopoDS_Shape face = face_on(bumpy_sheet(random, false, false));
  gp_Trsf shift;
  shift.SetTranslation(gp_Vec(0, 0, 100));
  const TopoDS_Shape shape = compound_of({face, face.Moved(shift)});
  occt::write(scratch.path() / "a.step", shape);
  const auto found = splines_of_faces(read_back(scratch.path() / "a.step"));
  BOOST_REQUIRE(found.size() == 2U);
  BOOST_TEST(found[0]->Value(0, 3).Distance(found[1]->Value(0, 3)) == 100,
             boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(entities_are_numbered_once_and_every_point_is_used) {
  const Scratch scratch;
  write(scratch.path() / "a.step", {{"a", torus(30, 10)}, {"b", circle(3)}, {"c", torus(9, 2)}},
        {.nurbs = {.nurbs_only = true}});
  std::istringstream file(contents(scratch.path() / "a.step"));
  std::set<int> defined;
  std::set<int> points;
  std::set<int> used;
  for (std::string line; std::getline(file, line);) {
    BOOST_TEST(line.size() <= 80U);
    for (auto at = line.find('#'); at != std::string::npos; at = line.find('#', at + 1)) {
      const int number = std::stoi(line.substr(at + 1));
      if (at > 0) used.insert(number);
      if (at == 0) BOOST_TEST(defined.insert(number).second);
      if (at == 0 && line.find("= CARTESIAN_POINT") != std::string::npos) points.insert(number);
    }
  }
  BOOST_TEST(points.size() > 1000U);
  BOOST_TEST(std::ranges::includes(defined, used));
  BOOST_TEST(std::ranges::includes(used, points));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
