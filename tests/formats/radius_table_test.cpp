#include "table/radius_table.hpp"

#include "support/p_spline_surfaces.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(radius_table_test)

RadiusGrid grid_of(PolarBasis basis, int angles, const Values& levels,
                   const std::function<double(double, double)>& radius) {
  RadiusGrid grid{basis, Values::LinSpaced(angles + 1, 0, 2 * pi).head(angles), levels,
                  Points(angles, levels.size())};
  for (int i = 0; i < angles; ++i) {
    for (int j = 0; j < levels.size(); ++j) grid.radii(i, j) = radius(grid.angles[i], levels[j]);
  }
  return grid;
}

/// The least and the greatest of the fitted radius less the true one, at the rows or finely between them.
Interval fit_errors(const PSplineSurface& surface, const RadiusGrid& truth) {
  Interval errors;
  for (int i = 0; i < truth.angles.size(); ++i) {
    for (int j = 0; j < truth.levels.size(); ++j) {
      const double error =
          defined_radius(surface.net(), truth.angles[i], truth.levels[j]) - truth.radii(i, j);
      errors = {std::min(errors.low, error), std::max(errors.high, error)};
    }
  }
  return errors;
}

double fit_miss(const PSplineSurface& surface, const RadiusGrid& truth) {
  const Interval errors = fit_errors(surface, truth);
  return std::max(-errors.low, errors.high);
}

Values pole_to_pole(int count) { return Values::LinSpaced(count, -pi / 2, pi / 2); }

double ellipsoid_radius(double angle, double latitude) {
  const double across = std::cos(latitude);
  return 1 /
         Vector(across * std::cos(angle) / 30, across * std::sin(angle) / 20, std::sin(latitude) / 25).norm();
}

BOOST_AUTO_TEST_CASE(constant_radii_give_a_sphere_however_few) {
  for (const int count : {3, 4, 5, 9}) {
    const auto ten = [](double, double) { return 10; };
    const PSplineSurface sphere =
        fit_p_spline_surface(grid_of(PolarBasis::spherical, count, pole_to_pole(count), ten)).form;
    BOOST_TEST(fit_miss(sphere, grid_of(PolarBasis::spherical, 11, pole_to_pole(8), ten)) < 1e-12);
    BOOST_TEST(!sphere.solid_defect());
  }
}

BOOST_AUTO_TEST_CASE(a_fit_meets_its_tolerance_with_fewer_radii_and_follows_the_shape_between_rows) {
  const RadiusGrid grid = grid_of(PolarBasis::spherical, 48, pole_to_pole(25), ellipsoid_radius);
  const RadiusGrid between = grid_of(PolarBasis::spherical, 37, pole_to_pole(18), ellipsoid_radius);
  const Fitted<PSplineSurface> through = fit_p_spline_surface(grid);
  BOOST_TEST(fit_miss(through.form, grid) < 1e-12);
  BOOST_TEST(fit_miss(through.form, between) < 1e-3);
  BOOST_TEST(through.form.volume() == 4 * pi * 5000, boost::test_tools::tolerance(1e-6));
  const Fitted<PSplineSurface> near = fit_p_spline_surface(grid, 4, 4, 0.01);
  BOOST_TEST(near.deviation == fit_miss(near.form, grid), boost::test_tools::tolerance(1e-8));
  BOOST_TEST(std::max(near.deviation, fit_miss(near.form, between)) <= 0.01);
  BOOST_TEST(near.form.net().radii.size() < grid.radii.size() / 3);
  BOOST_TEST(!near.form.solid_defect());
}

BOOST_AUTO_TEST_CASE(a_step_does_not_ring) {
  const auto step = [](double angle, double height) {
    return angle > 2 && angle < 4 && height > 4.5 ? 30 : 20;
  };
  const RadiusGrid grid = grid_of(PolarBasis::cylindrical, 24, Values::LinSpaced(10, 0, 9), step);
  const RadiusGrid base =
      grid_of(PolarBasis::cylindrical, 97, Values::LinSpaced(40, 0, 9), [](double, double) { return 20; });
  const PSplineSurface surface = fit_p_spline_surface(grid).form;
  BOOST_TEST(fit_miss(surface, grid) < 1e-10);
  const Interval errors = fit_errors(surface, base);
  BOOST_TEST(errors.low > -0.25);  // a plain spline overshoots by more than 1
  BOOST_TEST(errors.high < 10.25);
}

BOOST_AUTO_TEST_CASE(random_grids_are_met) {
  Random random(5);
  for (int trial = 0; trial < 60; ++trial) {
    const auto basis = trial % 2 == 0 ? PolarBasis::spherical : PolarBasis::cylindrical;
    const double rough = random.real(0, 1);
    RadiusGrid grid =
        grid_of(basis, random.integer(5, 20), 0.9 * pole_to_pole(random.integer(3, 9)),
                [&](double a, double b) { return ellipsoid_radius(a, b) + random.real(0, rough); });
    grid.angles += random.values(static_cast<int>(grid.angles.size()), 0, 0.2);
    grid.closed = trial % 3 != 0;
    const std::optional<double> tolerance =
        trial % 5 < 2 ? std::nullopt : std::optional(random.real(0.01, 2));
    const auto fitted = fit_p_spline_surface(grid, random.integer(1, 6), random.integer(1, 6), tolerance);
    BOOST_TEST(fit_miss(fitted.form, grid) <= tolerance.value_or(1e-9));
  }
}

BOOST_AUTO_TEST_CASE(radii_that_differ_at_a_pole_need_a_tolerance) {
  RadiusGrid grid = grid_of(PolarBasis::spherical, 12, pole_to_pole(7), ellipsoid_radius);
  grid.radii(3, 6) += 0.0995;
  BOOST_TEST(refuses([&] { fit_p_spline_surface(grid); }, "ask for 1.0e-01 mm or more"));
  const PSplineSurface surface = fit_p_spline_surface(grid, 4, 4, 0.1).form;
  BOOST_TEST((fit_miss(surface, grid) <= 0.1 && !surface.solid_defect()));
}

RadiusTable table_of(const std::string& text, PolarBasis basis = PolarBasis::cylindrical,
                     const TableOptions& options = {}, const PolarOptions& polar = {}) {
  return detail::radius_table_in(text, basis, options, polar);
}

BOOST_AUTO_TEST_CASE(every_layout_gives_the_same_grid) {
  const Points radii{{1, 4}, {2, 5.5}, {3, 6}};
  for (const std::string text : {
           ",0,120,240\n0,1,2,3\n7,4,5.5,6\n",
           "Cam 2\n\nz;0;120;240;360\n7;4;5,5;6;4\n0;1;2;3;1\n",
           "0 120 240\n0 1 2 3\n7 4 5.5 6\n",
           "height in mm 0 120 240\n0 1 2 3\n7 4 5.5 6\n",
           "h,0\u00B0,120\u00B0,240\u00B0\n0,1,2,3\n7,4,5.5,6\n",
           "angle,0,7\n0,1,4\n120,2,5.5\n240,3,6\n",
           "0 7\n0 1 4\n120 2 5.5\n240 3 6\n",
           "z [cm]\\angle,0,120,240\n0,.1,.2,.3\n.7,.4,.55,.6\n",
           "0,0,1\n120,0,2\n240,0,3\n0,7,4\n120,7,5.5\n240,7,6\n",
           ("id,R [m],Z [mm],Theta\n"
            "1,.001,0,0\n2,.004,7,0\n3,.002,0,120\n4,.0055,7,120\n5,.003,0,240\n6,.006,7,240\n"),
       }) {
    BOOST_TEST_CONTEXT(text) {
      const RadiusTable table = table_of(text);
      BOOST_TEST((table.grid.closed && table.warnings.empty()));
      BOOST_TEST_REQUIRE(table.grid.radii.rows() == 3);
      BOOST_TEST((table.grid.radii - radii).norm() + (table.grid.levels - Values{{0, 7}}).norm() < 1e-12);
      BOOST_TEST((table.grid.angles - Values{{0, 2, 4}} * pi / 3).norm() < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_pole_need_be_given_once_and_options_apply) {
  for (const std::string text :
       {"lat,lon,r\n-90,0,1\n0,0,2\n0,120,2\n0,240,2\n90,0,3\n", "lat,0,120,240\n-90,1\n0,2,2,2\n90,3,,\n",
        "lon [rad],lat [rad],r\n0,-1.571,1\n0,0,2\n2,0,2\n4,0,2\n6.283,0,2\n0,1.571,3\n"}) {
    const RadiusGrid grid = table_of(text, PolarBasis::spherical).grid;
    BOOST_TEST((grid.radii == Points{{1, 2, 3}}.replicate(3, 1) && grid.levels == pole_to_pole(3)));
  }
  const std::string lobe = "z\\angle lift,0,30,60\n0,0,1,0\n1,0,2,0\n";
  BOOST_TEST(refuses([&] { table_of(lobe); }, "`base`"));
  BOOST_TEST(!table_of(lobe, PolarBasis::cylindrical, {}, {.base = 5}).grid.closed);
  const RadiusGrid grid = table_of(lobe, PolarBasis::cylindrical, {.units = "cm"}, {5, pi / 2}).grid;
  BOOST_TEST((grid.closed && grid.angles.size() == 12 && grid.radii(10, 1) == 25 && grid.levels[1] == 10));
}

BOOST_AUTO_TEST_CASE(a_bad_table_is_refused_with_its_place) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {",0,120,240\n0,1,2,3\n7,4,,6\n", "line 3, column 3: the cell is empty"},
           {",0,90,n/a,270\n0,1,2,3,4\n7,4,5,6,7\n", "line 1, column 4"},
           {",0,90,180,270\n0,1,2,3\n7,4,5,6\n", "line 2, column 5: the cell is empty"},
           {",0,120,240\n0,1,2,3\n7,4,-5,6\n", "line 3: the radius must be positive"},
           {",0,120,240\n0,1,2,3\n7,4,5,5,6\n9,1,1,1\n", "line 3 has 4 radii"},
           {",0,120,240,360\n0,1,2,3,2\n7,4,5,6,4\n", "keep one"},
           {",0,120,240\n0,1,2,3\n150,4,5,6\n300,4,5,6\n", "along the top or down the side"},
           {"0,0,1\n120,0,2\n240,0,3\n0,7,4\n240,7,6\n", "no radius at the angle 120 and the height 7"},
           {"0,0,1\n240,0,2\n480,0,3\n", "`cycle`"},
           {"angle,latitude,r\n0,0,1\n120,0,2\n", "`spherical=true`"},
           {"0,1\n120,2\n240,3\n", "not 2 columns"},
           {"1,2,3,4\n5,6,7,8\n", "`columns`"}}) {
    const std::string bytes = text;
    BOOST_TEST(refuses([&] { table_of(bytes); }, words));
  }
  BOOST_TEST(refuses([] { table_of("0,0,1\n0,180,1\n", PolarBasis::spherical); }, "line 2: latitudes run"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
