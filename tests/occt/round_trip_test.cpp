#include <fmt/format.h>

#include <BRep_Tool.hxx>

#include "epicycle/shapes.hpp"
#include "occt/model_distance.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {

// The soak in tests/soak/ asks more, but of the command. These run within one process, under the sanitizers
// too.
BOOST_AUTO_TEST_SUITE(round_trip_test)

void check_kind(const TopoDS_Shape& shape, const std::string& kind) {
  BOOST_TEST(count_of(shape, TopAbs_SOLID) == static_cast<int>(kind == "solid"));
  if (kind == "shell") BOOST_TEST(count_of(shape, TopAbs_SHELL) == 1);
  if (kind == "face") BOOST_TEST(count_of(shape, TopAbs_FACE) == 1);
  if (kind == "wire") BOOST_TEST(count_of(shape, TopAbs_FACE) == 0);
}

void check_file(const std::filesystem::path& path, const RandomModel& model, const ObjectReport& report) {
  const double bound = report.nurbs.value_or(NurbsReport{}).error_bound + report.deviation.value_or(0);
  if (model.options.nurbs.tolerance) BOOST_TEST(bound <= *model.options.nurbs.tolerance);
  const TopoDS_Shape shape = read_back(path);
  BOOST_TEST(is_valid(shape));
  check_kind(shape, report.shape);
  // A reader can make almost anything valid by widening its tolerances.
  const double widest = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
  BOOST_TEST(widest <= std::max({bound, 1e-4 * model.size, 1e-5}));
  const double error = distance_from_model(shape, model);
  BOOST_TEST(error <= bound);
  if (report.shape == "face") {
    const double area = report.area.value_or(0);
    BOOST_TEST(std::abs(area_of(shape) - area) <= 1e-5 * area + bound * report.length.value_or(0));
  } else if (report.shape == "solid") {
    const double volume = report.volume.value_or(0);
    const double miss = std::abs(volume_of(shape) - volume);
    BOOST_TEST((miss <= 1e-4 * volume || miss <= 1e-4 * volume + bound * area_of(shape)),
               "the volume is off by " << miss / volume << " of itself");
  }
}

/// Whether the model was written, and not refused.
bool makes_round_trip(unsigned seed) {
  BOOST_TEST_CHECKPOINT("seed " << seed);
  const Scratch scratch;
  const std::filesystem::path step = scratch.path() / "a.step";
  const std::filesystem::path iges = scratch.path() / "a.iges";
  try {
    const RandomModel model = random_model(seed);
    const ObjectReport report = write(step, model.objects, model.options).objects.at(0);
    BOOST_REQUIRE_NO_THROW(write(iges, model.objects, model.options));
    for (const std::filesystem::path& path : {step, iges}) {
      BOOST_TEST_CONTEXT(
          fmt::format("seed {}: {} of {}, {}", seed, model.build, model.form, path.extension().string())) {
        check_file(path, model, report);
      }
    }
    return true;
  } catch (const Error& error) {
    const std::string message = error.what();
    BOOST_TEST(message.find("Open CASCADE failed") == std::string::npos, "seed " << seed << ": " << message);
    return false;
  }
}

BOOST_AUTO_TEST_CASE(random_models_come_back_within_their_bounds) {
  int refused = 0;
  for (unsigned seed = 0; seed < 30; ++seed) refused += makes_round_trip(seed) ? 0 : 1;
  BOOST_TEST(refused <= 9);
}

/// Open CASCADE's own route tilts the axis of the first, and reads the others back inside out.
BOOST_AUTO_TEST_CASE(far_solids_come_back) {
  for (const unsigned seed : {105, 362, 847, 918, 1576}) BOOST_TEST(makes_round_trip(seed));
}

/// A ray from either end of these passes through the other, and Open CASCADE loses where it leaves.
BOOST_AUTO_TEST_CASE(large_tori_come_back) {
  const Scratch scratch;
  Random random(14);
  for (int trial = 0; trial < 20; ++trial) {
    const double radius = std::pow(10, random.real(3, 5));
    const double reach = radius * random.real(1.05, 2);
    const double angle = random.real(5.8, 6.2);
    const TopoDS_Shape ring = occt::revolve(circle(radius), {angle, Vector(-reach, 0, 0), Vector::UnitY()});
    for (const char* name : {"a.step", "a.iges"}) {
      occt::write(scratch.path() / name, ring);
      const double share =
          volume_of(read_back(scratch.path() / name)) / (pi * radius * radius * reach * angle);
      BOOST_TEST(std::abs(share - 1) < 1e-6, name << ", trial " << trial << ": " << share);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
