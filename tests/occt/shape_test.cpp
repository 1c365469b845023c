#include <gp_Pnt2d.hxx>

#include "epicycle/shapes.hpp"
#include "modelling/part.hpp"
#include "modelling/split.hpp"
#include "occt/read_back.hpp"
#include "occt/shape.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(shape_test)

constexpr std::array formats{"a.step", "a.iges", "a.brep"};

/// The shape itself, and what each format gives back of it.
std::vector<TopoDS_Shape> with_copies(const TopoDS_Shape& shape) {
  const Scratch scratch;
  std::vector<TopoDS_Shape> copies{shape};
  for (const char* name : formats) {
    occt::write(scratch.path() / name, shape);
    copies.push_back(read_back(scratch.path() / name));
  }
  return copies;
}

void check_solid(const TopoDS_Shape& shape, double volume, double relative_error) {
  int copy_number = 0;
  for (const TopoDS_Shape& copy : with_copies(shape)) {
    BOOST_TEST_CONTEXT("copy " << copy_number++ << " of the solid of volume " << volume) {
      BOOST_TEST(count_of(copy, TopAbs_SOLID) == 1);
      BOOST_TEST(is_valid(copy));
      BOOST_TEST(!holds_c0_knot(copy));
      BOOST_TEST(std::abs(volume_of(copy) / volume - 1) < relative_error);
    }
  }
}

BOOST_AUTO_TEST_CASE(splines_agree_with_their_source) {
  Random random(1);
  for (const bool rational : {false, true}) {
    const TrigCurve curve = random_loop(random, 4, rational, 100, Vector(5, 6, 7));
    const CyclicSurface surface = random_tube(random, rational, 100, Vector(5, 6, 7));
    const NurbsCurve nurbs = to_nurbs(curve, {.degree = 4});
    const NurbsSurface patch = to_nurbs(surface);
    const auto kernel_curve = occt::to_geom(nurbs);
    const auto kernel_surface = occt::to_geom(patch);
    BOOST_TEST((kernel_curve->IsPeriodic() && kernel_curve->IsCN(3)));
    BOOST_TEST((kernel_surface->IsUPeriodic() && kernel_surface->IsVPeriodic()));
    BOOST_TEST(kernel_curve->IsRational() == rational);
    for (const double t : random.values(50, -7, 7)) {
      const Vector on_curve = curve.evaluate(t);
      const Vector on_surface = surface.evaluate(t, 3 * t);
      BOOST_TEST(kernel_curve->Value(t).Distance({on_curve.x(), on_curve.y(), on_curve.z()}) <=
                 nurbs.error_bound);
      BOOST_TEST(kernel_surface->Value(t, 3 * t).Distance({on_surface.x(), on_surface.y(), on_surface.z()}) <=
                 patch.error_bound);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_plane_spline_has_the_coordinates_of_its_plane) {
  const Plane plane{Vector(1, 2, 3), Vector::UnitY(), Vector::UnitX()};
  Eigen::Matrix3d axes;
  axes << plane.x_axis, plane.y_axis(), plane.normal;
  const NurbsCurve nurbs = to_nurbs(ellipse(30, 10).transformed(axes, plane.origin));
  const auto spline = occt::to_geom2d(nurbs, plane);
  for (const double t : Random(2).values(50, 0, 7)) {
    BOOST_TEST(spline->Value(t).Distance({30 * std::cos(t), 10 * std::sin(t)}) <= nurbs.error_bound);
  }
  BOOST_TEST(refuses([&] { occt::to_geom2d(nurbs); }, "leaves the plane"));
  BOOST_TEST(refuses([&] { occt::to_geom2d(nurbs, {.normal = Vector::UnitX()}); }, "orthonormal"));
}

BOOST_AUTO_TEST_CASE(a_malformed_spline_is_an_error) {
  const auto refuses_after = [](const std::function<void(NurbsCurve&)>& damage, const std::string& words) {
    NurbsCurve nurbs = to_nurbs(circle(1));
    damage(nurbs);
    return refuses([&] { occt::to_geom(nurbs); }, words);
  };
  BOOST_TEST(refuses_after([](NurbsCurve& c) { c = {}; }, "two knots"));
  BOOST_TEST(refuses_after([](NurbsCurve& c) { c.weights.resize(1); }, "as many weights"));
  BOOST_TEST(refuses_after([](NurbsCurve& c) { c.weights[0] = -1; }, "positive weights"));
  BOOST_TEST(refuses_after([](NurbsCurve& c) { c.knots[2] = c.knots[0]; }, "Open CASCADE failed"));
}

BOOST_AUTO_TEST_CASE(the_torus_and_the_sphere_are_outward_solids) {
  const CyclicSurface ball = sphere(40, Basis::cyclic);
  for (const bool exact : {false, true}) {
    BOOST_TEST_CONTEXT("exact: " << exact) {
      for (const CyclicSurface& ring : {torus(30, 10), torus(30, 10).reversed_v()}) {
        check_solid(occt::to_shape(ring, {.exact = exact}), 2 * pi * pi * 30 * 100, 1e-6);
      }
      for (const CyclicSurface& surface : {ball, ball.reversed_u()}) {
        check_solid(occt::to_shape(surface, {.exact = exact}), 4 * pi / 3 * 64000, 1e-6);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_stellarator_is_an_outward_solid) {
  const Model model = read(data_file("input.stellarator"));
  check_solid(occt::to_shape(model.objects.at(0).geometry), 0.66 * pi * pi * 1e9, 1e-6);
}

BOOST_AUTO_TEST_CASE(faces_and_extrusions_have_their_measures) {
  Eigen::Matrix3d tilt;
  tilt << 0.6, 0, 0.8, 0, 1, 0, -0.8, 0, 0.6;
  const TrigCurve outline = ellipse(30, 10);
  for (const TrigCurve& curve : {outline, outline.reversed().transformed(tilt, Vector(1e4, 5, 6))}) {
    for (const TopoDS_Shape& copy : with_copies(occt::face(curve))) {
      BOOST_TEST(is_valid(copy));
      BOOST_TEST(std::abs(area_of(copy) / (300 * pi) - 1) < 1e-6);
    }
    check_solid(occt::extrude(curve, 5), 1500 * pi, 1e-6);
    check_solid(occt::extrude(curve, -4, {.exact = true}), 1200 * pi, 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_revolution_is_an_outward_solid) {
  for (const double x : {30.0, -30.0}) {
    for (const double angle : {2 * pi, 1.0, -4.0}) {
      check_solid(occt::revolve(ellipse(5, 2), {angle, Vector(x, 0, 0)}), 300 * pi * std::abs(angle), 1e-6);
    }
  }
  BOOST_TEST(refuses([] { occt::revolve(circle(1), {1e-9, Vector(3, 0, 0)}); }, "resolves"));
}

BOOST_AUTO_TEST_CASE(a_hole_goes_through_an_extrusion) {
  check_solid(occt::build({circle(20), circle(10)}, Extrusion{2}), 600 * pi, 1e-6);
}

BOOST_AUTO_TEST_CASE(an_open_grid_gives_an_open_shell) {
  detail::brep::PatchGrid grid = detail::patches_of(to_nurbs(torus(30, 10)), {0, pi}, {0, 2 * pi});
  detail::brep::Brep open;
  open.sheet = add_grid(open, grid).faces;
  const TopoDS_Shape shell = detail::shape_of(open);
  BOOST_TEST(is_valid(shell));
  BOOST_TEST(!shell.Closed());
  BOOST_TEST(count_of(shell, TopAbs_VERTEX) == (grid.count_u + 1) * grid.count_v);
  BOOST_TEST(count_of(shell, TopAbs_EDGE) == (2 * grid.count_u + 1) * grid.count_v);
}

BOOST_AUTO_TEST_CASE(a_periodic_edge_is_clamped_in_the_file_only) {
  const TrigCurve curve = torus_knot(2, 3, 30, 10);
  const NurbsCurve nurbs = to_nurbs(curve);
  const TopoDS_Shape wire = occt::to_shape(curve);
  const std::vector<TopoDS_Shape> copies = with_copies(wire);
  for (const TopoDS_Shape& copy : copies) {
    BOOST_TEST(count_of(copy, TopAbs_EDGE) == 1);
    BOOST_TEST(count_of(copy, TopAbs_VERTEX) == 1);
    BOOST_TEST(error_of(copy, curve, nurbs) <= nurbs.error_bound);
  }
  BOOST_TEST(splines_of_edges(wire).at(0)->IsPeriodic());
  BOOST_TEST(splines_of_edges(copies[1]).at(0)->Multiplicity(1) >= nurbs.degree);
  BOOST_TEST(splines_of_edges(copies[2]).at(0)->Multiplicity(1) >= nurbs.degree);
}

BOOST_AUTO_TEST_CASE(what_the_kernel_cannot_resolve_is_refused) {
  BOOST_TEST(refuses([] { occt::to_shape(circle(1e-7), {.tolerance = 1e-10}); }, "scale the model up"));
  BOOST_TEST(refuses([] { occt::to_shape(torus(1e-5, 1e-7), {.tolerance = 1e-10}); }, "scale the model up"));
  BOOST_TEST(refuses([] { occt::extrude(circle(1), 1e-7); }, "height"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
