#include "modelling/machine/machine.hpp"

#include <set>

#include "epicycle/machine_file.hpp"
#include "epicycle/shapes.hpp"
#include "epicycle/transform.hpp"
#include "modelling/frame.hpp"
#include "modelling/offset.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(machine_test)

namespace tt = boost::test_tools;
const MachineOptions coarse{{.tolerance = 0.01}};

Machine tokamak() { return {{"tokamak", torus(30, 5)}, {{"wall", 1, "steel"}, {"shield", 2}}}; }

/// A circle about the torus's middle line, in the plane at this angle.
Object field_coil(double radius, double angle, double lift = 0) {
  const Geometry upright = rotated(circle(radius), pi / 2, Vector::UnitX());
  return {"", rotated(translated(upright, {30, 0, lift}), angle)};
}

CyclicSurface stellarator() {
  return std::get<CyclicSurface>(read(data_file("input.stellarator")).objects[0].geometry);
}

std::vector<ObjectReport> solids_of(const Machine& machine, const MachineOptions& options = coarse) {
  const detail::Assembly assembly = detail::assembly_of(machine, options);
  for (const detail::Body& body : assembly.bodies) check(body.brep);
  for (const ObjectReport& solid : assembly.reports())
    BOOST_TEST(solid.nurbs->error_bound + *solid.deviation <= options.nurbs.tolerance.value_or(1e-3));
  return assembly.reports();
}

BOOST_AUTO_TEST_CASE(layers_on_a_torus_have_the_volumes_of_pappus) {
  for (const double turn : {1.0, 0.25, 0.37, 0.9999}) {
    for (const auto normal : {Machine::Normal::surface, Machine::Normal::section}) {
      Machine machine = tokamak();
      machine.sector = Interval{-1, 2 * pi * turn - 1};
      machine.normal = normal;
      const auto solids = solids_of(machine);
      const double ring = 60 * pi * pi * turn;
      BOOST_TEST(*solids.at(0).volume == ring * 25, tt::tolerance(1e-9));
      BOOST_TEST(*solids.at(1).volume == ring * 11, tt::tolerance(1e-9));
      BOOST_TEST(*solids.at(2).volume == ring * 28, tt::tolerance(1e-9));
      BOOST_TEST(*solids[2].least_thickness == 2, tt::tolerance(1e-7));
    }
  }
}

BOOST_AUTO_TEST_CASE(neighbours_use_the_same_faces_in_opposite_senses) {
  for (const auto& sector : {std::optional<Interval>(), std::optional(Interval{0, 1})}) {
    Machine machine = tokamak();
    machine.sector = sector;
    const detail::brep::Brep shape = detail::assembly_of(machine, coarse).bodies.at(0).brep;
    std::vector<int> senses(shape.faces.size());
    std::vector<int> uses(shape.faces.size());
    for (const auto& solid : shape.solids) {
      for (const auto& shell : solid) {
        for (const auto& [face, reversed] : shell) senses[face] += reversed ? -1 : 1, ++uses[face];
      }
    }
    for (std::size_t i = 0; i < uses.size(); ++i) {
      const auto* patch = std::get_if<detail::brep::Patch>(&shape.faces[i].surface);
      if (patch == nullptr) continue;
      const Values u = Values::Constant(1, range_of(*patch, true).low);
      const Vector point = grid_on(*patch, u, Values::Constant(1, range_of(*patch, false).low)).row(0);
      const bool inner = std::hypot(point.head<2>().norm() - 30, point.z()) < 7;
      BOOST_TEST(uses[i] == (inner ? 2 : 1));
      BOOST_TEST((senses[i] == 0) == inner);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sphere_takes_layers_and_coils) {
  Machine machine{{"", sphere(10)}, {{"shell", 2}}, Coils{{{"", circle(20)}}, Tube{3}}};
  const auto solids = solids_of(machine);
  BOOST_TEST(*solids.at(1).volume == 4 * pi / 3 * (1728 - 1000), tt::tolerance(1e-8));
  BOOST_TEST(*solids.at(2).clearance == 5, tt::tolerance(1e-6));
  machine.normal = Machine::Normal::section;
  BOOST_TEST(refuses([&] { solids_of(machine); }, "needs a ring round z"));
}

// On a torus, a table that varies only round the section gives the plane curve r = 5 + d(θ), and the next
// layer r + 1. Their least distance is found here by brute force.
BOOST_AUTO_TEST_CASE(a_layer_on_a_slope_is_thinner_than_its_rays) {
  Machine machine = tokamak();
  machine.layers[0].thickness.table = Eigen::MatrixXd{{1, 5}};
  machine.layers[1].thickness = 1;
  const auto point = [](double angle, double more) -> Eigen::Vector2d {
    return (8 + more - 2 * std::sin(pi / 2 * std::cos(angle))) *
           Eigen::Vector2d(std::cos(angle), std::sin(angle));
  };
  double least = 1;
  for (int i = 0; i < 400; ++i) {
    for (int j = -200; j < 200; ++j)
      least = std::min(least, (point(pi * i / 400, 0) - point(pi * i / 400 + j * 5e-4, 1)).norm());
  }
  BOOST_TEST(least < 0.95);
  BOOST_TEST(*solids_of(machine).at(2).least_thickness == least, tt::tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(rows_lie_at_toroidal_angles_however_the_boundary_runs) {
  Machine machine = tokamak();
  machine.layers[0].thickness.table = Eigen::MatrixXd{{1}, {3}, {2}};
  machine.layers[0].thickness.periods = 2;
  machine.sector = Interval{0, 1};
  const double volume = *solids_of(machine).at(1).volume;
  machine.boundary.geometry = torus(30, 5).reversed_u().shifted(1, 0);
  BOOST_TEST(*solids_of(machine).at(1).volume == volume, tt::tolerance(1e-8));
  machine.sector = Interval{-1, 0};
  BOOST_TEST(std::abs(*solids_of(machine).at(1).volume / volume - 1) > 0.1);
}

// A constant offset of a convex section adds d·perimeter + πd² to its area.
BOOST_AUTO_TEST_CASE(a_normal_within_sections_follows_steiner_s_plane_formula) {
  Machine machine{
      {"", stellarator()}, {{"wall", 100}}, {}, Interval{0.2, 0.2 + 1e-4}, Machine::Normal::section};
  const auto solids = solids_of(machine, {{.tolerance = 1}});
  const double centre = 2000 + 150 * std::cos(5 * (0.2 + 5e-5));
  const double area = 100 * stellarator().isocurve_at_u(0.2).length() + pi * 1e4;
  BOOST_TEST(*solids.at(1).volume == 1e-4 * centre * area, tt::tolerance(1e-7));
  BOOST_TEST(*solids[1].least_thickness < 99);
}

BOOST_AUTO_TEST_CASE(sectors_add_up_to_the_whole) {
  Random random(3);
  Machine machine{{"", stellarator()}, {{"wall", 1}, {"shield", 60}}};
  machine.layers[0].thickness.table = random.values(6, 40, 120).reshaped(2, 3);
  machine.layers[0].thickness.periods = 5;
  const double whole = *solids_of(machine, {{.tolerance = 2}}).at(2).volume;
  // The second cut is just short of a period from the first, where the ends are nearly alike.
  const std::vector cuts{0.3, 0.3 + 2 * pi / 5 - 1e-4, random.real(2, 5), 0.3 + 2 * pi};
  double sum = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    machine.sector = Interval{cuts[i - 1], cuts[i]};
    sum += *solids_of(machine, {{.tolerance = 2}}).at(2).volume;
  }
  BOOST_TEST(sum == whole, tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(clearances_follow_from_the_radii) {
  Machine machine = tokamak();
  machine.coils = Coils{{field_coil(12, 0.3), field_coil(12, 2, 1.5), field_coil(8.5, 4)}, Tube{1}, 0.25};
  const Report report = describe_machine(machine, coarse);
  BOOST_TEST(report.objects.at(4).name == "coil-0-casing");
  BOOST_TEST(*report.objects[3].volume == 24 * pi * pi, tt::tolerance(1e-9));
  BOOST_TEST(*report.objects[4].volume == 24 * pi * pi * (1.25 * 1.25 - 1), tt::tolerance(1e-9));
  BOOST_TEST(*report.objects[3].clearance == 2.75, tt::tolerance(1e-6));
  BOOST_TEST(*report.objects.at(5).clearance == 1.25, tt::tolerance(1e-6));
  BOOST_TEST(*report.objects.at(7).clearance == -0.75, tt::tolerance(1e-6));
  BOOST_TEST(report.warnings ==
                 std::vector<std::string>{
                     R"(1 of the 3 coils overlaps "shield"; the deepest is "coil-2", by 0.75 mm)"},
             tt::per_element());

  // A bar is nearest at its edges, on the side of the axis, where the torus bends towards them.
  for (const auto& [frame, along, outward] :
       {std::tuple(SweepFrame::centroid, 2.0, 0.5), {SweepFrame::minimal, 0.5, 2.0}}) {
    machine.coils = Coils{{field_coil(12, 1)}, Bar{.width = 4, .height = 1, .frame = frame}};
    BOOST_TEST(*solids_of(machine).at(3).clearance == 22 - std::hypot(18 + outward, along),
               tt::tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(images_of_a_coil_are_instances_and_a_sector_keeps_those_centred_in_it) {
  const Model given = read(data_file("machine-coils.dat"));
  const TrigCurve& coil = std::get<TrigCurve>(given.objects[0].geometry);
  const Geometry image = rotated(rotated(coil.reversed(), pi, Vector::UnitX()), 2);
  Machine machine{{"", stellarator()},
                  {},
                  Coils{{given.objects[0], {"image", image}, {"other", rotated(coil, 4)}}, Tube{20}}};
  machine.coils->curves[2].geometry = translated(machine.coils->curves[2].geometry, {0, 0, 0.5});
  const detail::Assembly assembly = detail::assembly_of(machine, {{.tolerance = 1}});
  BOOST_TEST(assembly.bodies.size() == 3U);
  BOOST_TEST(assembly.instances.at(2).body == 1U);
  const Points turned = coil.reversed().sample(9) * assembly.instances[2].turn.transpose();
  BOOST_TEST(distance(turned, as_curve(image)->sample(9)) < 1e-9);

  Machine ring = tokamak();
  ring.coils = Coils{{field_coil(12, 0), {"round", circle(50)}}, Tube{1}};
  for (int k = 1; k < 8; ++k) ring.coils->curves.push_back(field_coil(12, k * pi / 4));
  ring.sector = Interval{-pi / 2, pi / 4};
  std::set<std::string> names;
  for (const ObjectReport& solid : solids_of(ring)) names.insert(solid.name);
  BOOST_TEST(
      (names == std::set<std::string>{"plasma", "wall", "shield", "coil-0", "round", "coil-7", "coil-8"}));
}

BOOST_AUTO_TEST_CASE(copies_share_a_clearance_only_where_the_layers_repeat) {
  Machine machine = tokamak();
  machine.layers[1].thickness.table = Eigen::MatrixXd{{1}, {3}};
  machine.layers[1].thickness.periods = 2;
  machine.coils = Coils{{field_coil(12, 0)}, Tube{1}, 0, {4}};
  const auto solids = solids_of(machine);
  for (int k = 0; k < 4; ++k)
    BOOST_TEST(*solids.at(3 + k).clearance == (k % 2 == 0 ? 4 : 2), tt::tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(coils_that_overlap_are_told_once_for_each_kind_of_pair) {
  Machine machine = tokamak();
  machine.coils = Coils{{field_coil(12, 0.04)}, Tube{1}, 0, {4, true}};
  const Report report = describe_machine(machine, coarse);
  BOOST_REQUIRE(report.warnings.size() == 1U);
  BOOST_TEST(report.warnings[0].find("overlap at") != std::string::npos);
  machine.coils->curves = {field_coil(12, 0.06)};
  BOOST_TEST(describe_machine(machine, coarse).warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_refusal_names_the_layer_and_a_thickness_that_works) {
  Machine machine = tokamak();
  machine.layers.push_back({"thick", 40});
  machine.layers.push_back({"beyond", 1});
  BOOST_TEST(refuses([&] { solids_of(machine); }, R"(layer "thick": a layer of 40 mm would)"));
  machine.layers.pop_back();
  try {
    solids_of(machine);
  } catch (const Error& error) {
    machine.layers[2].thickness = std::get<double>(error.fault().working_value);
  }
  BOOST_TEST(*solids_of(machine, {}).at(3).least_thickness == detail::offered_share * 22,
             tt::tolerance(1e-6));
  machine.layers[2] = {"wall", 1};
  BOOST_TEST(refuses([&] { solids_of(machine); }, "two solids are named"));
  machine.layers[2] = {"inward", -1};
  BOOST_TEST(refuses([&] { solids_of(machine); }, "must be positive"));
}

BOOST_AUTO_TEST_CASE(the_centroid_frame_points_away_from_the_constant_term) {
  const auto coil = std::get<TrigCurve>(read(data_file("machine-coils.dat")).objects[1].geometry);
  const Vector centre = coil.points().row(0);
  const detail::Frame frame(coil, {}, SweepFrame::centroid);
  const Vector corner(40, 50, 0);
  const auto corner_at = [&](double t) -> Vector { return frame.at(t).point + frame.at(t).offset(corner); };
  for (const double t : Random(1).values(9, 0, 6)) {
    const Vector tangent = coil.evaluate(t, 1).normalized();
    const Vector away = coil.evaluate(t) - centre;
    BOOST_TEST((frame.at(t).y_axis - (away - away.dot(tangent) * tangent).normalized()).norm() < 1e-12);
    BOOST_TEST(
        (frame.velocity(frame.at(t), corner) - (corner_at(t + 1e-5) - corner_at(t - 1e-5)) / 2e-5).norm() <
        1e-5);
  }
  const TrigCurve crescent =
      TrigCurve::from_fourier(Points{{0, 0}, {0, 0}, {8, 0}}, Points{{0, 0}, {0, 10}, {2, 0}});
  BOOST_TEST(refuses([&] { detail::Frame(crescent, {}, SweepFrame::centroid); }, "use the minimal frame"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
