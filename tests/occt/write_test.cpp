#include <cstring>
#include <future>
#include <map>

#include "epicycle/shapes.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(write_test)

std::vector<Object> circles_named(const std::vector<std::string>& names) {
  std::vector<Object> objects;
  objects.reserve(names.size());
  for (const std::string& name : names) objects.push_back({name, circle(10)});
  return objects;
}

bool is_ascii_text(const std::string& text) {
  return std::ranges::all_of(text, [](char byte) { return byte == '\n' || (byte >= ' ' && byte <= '~'); });
}

BOOST_AUTO_TEST_CASE(any_name_stays_text_in_step) {
  const std::vector<std::string> names{"cam",
                                       "it's",
                                       "a',b') ;",
                                       R"(C:\parts\)",
                                       R"(\X2\0041\X0\ \S\a)",
                                       "Zahnrad ä 歯車 😀",
                                       "two\nlines",
                                       "@name0",
                                       "/* #1=ENDSEC; */",
                                       "'",
                                       std::string(1000, 'x')};
  const Scratch scratch;
  write(scratch.path() / "a.step", circles_named(names));
  BOOST_TEST(step_product_names(scratch.path() / "a.step") == names, boost::test_tools::per_element());
  BOOST_TEST(count_of(read_back(scratch.path() / "a.step"), TopAbs_EDGE) == static_cast<int>(names.size()));
  BOOST_TEST(is_ascii_text(contents(scratch.path() / "a.step")));
}

BOOST_AUTO_TEST_CASE(any_name_stays_text_in_iges) {
  const Scratch scratch;
  std::vector<Object> objects = circles_named({"a,b;3Hc", "", "ä\n😀", std::string(1000, 'x')});
  objects.push_back({"ring", torus(30, 10)});
  write(scratch.path() / "a.iges", objects);
  const std::vector<std::string> expected{"a,b;3Hc", "", R"(\u00E4\u000A\U0001F600)", std::string(1000, 'x'),
                                          "ring"};
  BOOST_TEST(iges_root_names(scratch.path() / "a.iges") == expected, boost::test_tools::per_element());
  const std::string text = contents(scratch.path() / "a.iges");
  BOOST_TEST(is_ascii_text(text));
  BOOST_TEST(text.size() % 81 == 0U);
}

BOOST_AUTO_TEST_CASE(a_surface_that_crosses_itself_is_a_shell) {
  ControlNet net = torus(30, 10).net();
  for (const int row : {3, 6}) net.points.row(row) /= 5;  // a major radius of 6
  const CyclicSurface spindle = CyclicSurface::from_net(net);
  const Scratch scratch;
  for (const char* name : {"a.step", "a.iges", "a.brep"}) {
    const Report report = write(scratch.path() / name, {{"spindle", spindle}});
    BOOST_TEST(report.objects.at(0).shape == "shell");
    BOOST_TEST(report.warnings.at(0).find("bounds no solid") != std::string::npos);
    const TopoDS_Shape shape = read_back(scratch.path() / name);
    BOOST_TEST(count_of(shape, TopAbs_SHELL) == 1, name);
    BOOST_TEST(count_of(shape, TopAbs_SOLID) == 0, name);
  }
}

BOOST_AUTO_TEST_CASE(threads_can_write_at_once) {
  const Scratch scratch;
  const auto path = [&](int i) {
    return scratch.path() / (std::to_string(i) + (i % 2 == 0 ? ".step" : ".iges"));
  };
  std::vector<std::future<Report>> jobs;
  for (int i = 1; i <= 4; ++i) {
    jobs.push_back(std::async(std::launch::async, [&, i] { return write(path(i), {{"", torus(30, i)}}); }));
  }
  for (auto& job : jobs) job.get();
  for (int i = 1; i <= 4; ++i) {
    BOOST_TEST(std::abs(volume_of(read_back(path(i))) / (60 * pi * pi * i * i) - 1) < 1e-5);
  }
}

using Corner = std::array<float, 3>;

std::vector<std::array<Corner, 3>> facets_in(const std::string& bytes) {
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes.at(80), sizeof count);
  BOOST_REQUIRE(bytes.size() == 84 + std::size_t{50} * count);
  std::vector<std::array<Corner, 3>> facets(count);
  for (std::size_t i = 0; i < count; ++i) std::memcpy(facets[i].data(), &bytes[96 + 50 * i], 36);
  return facets;
}

BOOST_AUTO_TEST_CASE(stl_is_closed_outward_and_within_its_tolerance) {
  const Scratch scratch;
  for (const double radius : {1e-3, 40.0, 1e6}) {
    const double tolerance = 1e-3 * radius;
    const Report report = write(scratch.path() / "a.STL", {{"", sphere(radius, Basis::bezier)}},
                                {.nurbs = {.tolerance = tolerance}});
    std::map<std::pair<Corner, Corner>, int> sides;
    double deviation = 0;
    int inward = 0;
    for (const auto& facet : facets_in(contents(scratch.path() / "a.STL"))) {
      const auto corner = [&](int k) { return Vector(facet[k][0], facet[k][1], facet[k][2]); };
      const Vector centre = (corner(0) + corner(1) + corner(2)) / 3;
      deviation = std::max(deviation, std::abs(centre.norm() - radius));
      const gp_XYZ a(facet[0][0], facet[0][1], facet[0][2]);
      if (a.DotCross({facet[1][0], facet[1][1], facet[1][2]}, {facet[2][0], facet[2][1], facet[2][2]}) <= 0)
        ++inward;
      for (int k = 0; k < 3; ++k) ++sides[{facet[k], facet[(k + 1) % 3]}];
    }
    BOOST_TEST(inward == 0);
    BOOST_TEST(std::ranges::all_of(sides, [&](const auto& side) {
      return side.second == 1 && sides.contains({side.first.second, side.first.first});
    }));
    const double reported = report.objects.at(0).deviation.value_or(0);
    BOOST_TEST(deviation > 0);
    BOOST_TEST(deviation <= reported);
    BOOST_TEST(reported <= tolerance);
  }
}

/// The volume within an STL file, whose triangles must close up.
double enclosed_by(const std::filesystem::path& path) {
  std::map<std::pair<Corner, Corner>, int> sides;
  double volume = 0;
  for (const auto& facet : facets_in(contents(path))) {
    const auto corner = [&](int k) { return gp_XYZ(facet[k][0], facet[k][1], facet[k][2]); };
    volume += corner(0).DotCross(corner(1), corner(2)) / 6;
    for (int k = 0; k < 3; ++k) ++sides[{facet[k], facet[(k + 1) % 3]}];
  }
  BOOST_TEST(std::ranges::all_of(sides, [&](const auto& side) {
    return side.second == 1 && sides.contains({side.first.second, side.first.first});
  }));
  return volume;
}

std::vector<Object> washer_at(double x) {
  const auto ring = [&](double radius) {
    return circle(radius).transformed(Eigen::Matrix3d::Identity(), Vector(x, 0, 0));
  };
  return {{"rim", ring(4)}, {"bore", ring(2)}};
}

BOOST_AUTO_TEST_CASE(every_solid_can_be_written_as_stl) {
  const Scratch scratch;
  const auto path = scratch.path() / "a.stl";
  struct Case {
    Build build;
    double travel;  // of the centroid
  };
  for (const double x : {10.0, -10.0}) {
    for (const auto& [build, travel] :
         {Case{Extrusion{3}, 3}, Case{Extrusion{-3}, 3}, Case{Revolution{}, 20 * pi}, Case{Revolution{1}, 10},
          Case{Revolution{-4}, 40}}) {
      const double tolerance = x > 0 ? 0.01 : 0.1;
      const Report report =
          write(path, washer_at(x), {.nurbs = {.tolerance = tolerance}, .offset = 0.5, .build = build});
      const double deviation = report.objects.at(0).deviation.value_or(1);
      BOOST_TEST(deviation <= tolerance);
      BOOST_TEST(std::abs(enclosed_by(path) - 18 * pi * travel) < deviation * 12 * pi * travel);
    }
  }
  write(path, circles_named({"c"}), {.nurbs = {.tolerance = 0.01}, .build = Bar{2, 3}});
  BOOST_TEST(std::abs(enclosed_by(path) / (120 * pi) - 1) < 0.01);
  write(path, circles_named({"c"}), {.build = Tube{2}});
  BOOST_TEST(std::abs(enclosed_by(path) / (80 * pi * pi) - 1) < 0.01);
  BOOST_TEST(
      refuses([&] { write(path, washer_at(10), {.nurbs = {.tolerance = 5e-6}, .build = Revolution{}}); },
              "triangles"));
}

BOOST_AUTO_TEST_CASE(a_coarse_mesh_keeps_a_thin_wall) {
  const Scratch scratch;
  const std::vector<Object> sleeve{{"", circle(10)}, {"", circle(9.99).shifted(0.1)}};
  write(scratch.path() / "a.stl", sleeve, {.nurbs = {.tolerance = 0.2}, .build = Extrusion{1}});
  BOOST_TEST(std::abs(enclosed_by(scratch.path() / "a.stl") / (0.2 * pi) - 1) < 0.3);
}

BOOST_AUTO_TEST_CASE(a_face_in_stl_looks_along_its_normal) {
  const Scratch scratch;
  write(scratch.path() / "a.stl", washer_at(0), {.build = Face{}});
  double area = 0;
  for (const auto& [a, b, c] : facets_in(contents(scratch.path() / "a.stl"))) {
    area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  BOOST_TEST(std::abs(area / (12 * pi) - 1) < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_model_file_and_a_picture_take_an_offset_but_no_build) {
  const Scratch scratch;
  const Report report = write(scratch.path() / "a.json", washer_at(0), {.offset = 1});
  BOOST_TEST(report.objects.at(1).deviation.has_value());
  const Model model = read(scratch.path() / "a.json");
  BOOST_TEST(std::abs(as_curve(model.objects.at(1).geometry)->length() - 2 * pi) < 1e-12);
  write(scratch.path() / "a.svg", washer_at(0), {.offset = 1});
  BOOST_TEST(contents(scratch.path() / "a.svg") == to_svg(model.objects));
  for (const char* name : {"b.json", "b.svg"}) {
    BOOST_TEST(
        refuses([&] { write(scratch.path() / name, washer_at(0), {.build = Face{}}); }, "cannot hold"));
  }
}

BOOST_AUTO_TEST_CASE(a_shape_can_be_written_as_stl) {
  const Scratch scratch;
  occt::write(scratch.path() / "a.stl", occt::extrude(circle(10), 5));
  double volume = 0;
  for (const auto& facet : facets_in(contents(scratch.path() / "a.stl"))) {
    const auto corner = [&](int k) { return gp_XYZ(facet[k][0], facet[k][1], facet[k][2]); };
    volume += corner(0).DotCross(corner(1), corner(2)) / 6;
  }
  BOOST_TEST(std::abs(volume / (500 * pi) - 1) < 1e-3);
}

BOOST_AUTO_TEST_CASE(json_and_svg_go_by_the_extension) {
  const Scratch scratch;
  const std::vector<Object> objects = circles_named({"c"});
  BOOST_TEST(write(scratch.path() / "a.Json", objects).objects.at(0).shape.empty());
  write(scratch.path() / "a.svg", objects, {.svg = {.comb = true}});
  BOOST_TEST(contents(scratch.path() / "a.Json") == to_json(objects));
  BOOST_TEST(contents(scratch.path() / "a.svg") == to_svg(objects, {.comb = true}));
}

BOOST_AUTO_TEST_CASE(a_refusal_leaves_the_old_file) {
  const auto check = [](const std::string& name, const std::vector<Object>& objects,
                        const NurbsOptions& options, const std::string& words) {
    const Scratch scratch;
    const auto path = scratch.file(name, "old");
    BOOST_TEST(refuses([&] { write(path, objects, {.nurbs = options}); }, words));
    BOOST_TEST(contents(path) == "old");
    BOOST_TEST(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
  };
  const Object ring{"ring", torus(30, 10)};
  const Object far{"far", torus(30, 10).transformed(Eigen::Matrix3d::Identity(), Vector(1e7, 0, 0))};
  check("a.dwg", {ring}, {.tolerance = -1}, "a.dwg: unknown extension");
  check("a", {ring}, {}, "no extension");
  check("a.step", {}, {}, "no objects");
  check("a.step", {ring}, {.tolerance = 1e-18}, "tolerance");
  check("a.iges", {ring, {"", epicycloid(10, 13)}}, {.exact = true}, "object 1");
  check("a.iges", circles_named({std::string(1001, 'x')}), {}, "longer than 1000");
  check("a.stl", circles_named({"c"}), {}, "bare curve");
  check("a.stl", {ring}, {.tolerance = 1e-5}, "triangles");
  check("a.stl", {far}, {}, "single precision");

  const Scratch scratch;
  BOOST_TEST(refuses([&] { occt::write(scratch.path() / "a.step", TopoDS_Shape()); }, "empty"));
  BOOST_TEST(
      refuses([&] { occt::write(scratch.path() / "a.svg", occt::to_shape(circle(1))); }, "epicycle::write"));
  BOOST_TEST(
      refuses([&] { occt::write(scratch.path() / "a.stl", occt::to_shape(circle(1))); }, "bare curve"));
  BOOST_TEST(std::filesystem::is_empty(scratch.path()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
