#include <fmt/format.h>

#include <BRep_Tool.hxx>
#include <cstdlib>
#include <map>

#include "occt/model_distance.hpp"
#include "occt/read_back.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(soak_test)

unsigned from_environment(const char* name, unsigned otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoul(text);
}

/// A refusal's first words, without the file, the object and the figures.
std::string cause_in(std::string message) {
  for (const std::string_view place : {".step: ", "\"part\": ", "by 10): "}) {
    if (const auto at = message.rfind(place); at != std::string::npos) message.erase(0, at + place.size());
  }
  std::string cause;
  for (const char letter : message.substr(0, message.find_first_of(";("))) {
    const bool in_number = cause.ends_with('#') && std::string_view(".e+-").find(letter) != std::string::npos;
    if (std::isdigit(static_cast<unsigned char>(letter)) == 0 && !in_number) {
      cause += letter;
    } else if (!cause.ends_with('#')) {
      cause += '#';
    }
  }
  return cause;
}

void check_kind(const TopoDS_Shape& shape, const std::string& kind) {
  BOOST_TEST(count_of(shape, TopAbs_SOLID) == static_cast<int>(kind == "solid"));
  if (kind == "shell") BOOST_TEST(count_of(shape, TopAbs_SHELL) == 1);
  if (kind == "face") BOOST_TEST(count_of(shape, TopAbs_FACE) == 1);
  if (kind == "wire") BOOST_TEST(count_of(shape, TopAbs_FACE) == 0);
}

/// Checks one file, and returns its distance from the model as a share of the reported bound.
double checked_share(const std::filesystem::path& path, const RandomModel& model,
                     const ObjectReport& report) {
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
  return error / bound;
}

class Soak {
 public:
  void run(unsigned seed) {
    BOOST_TEST_CHECKPOINT("seed " << seed);
    try {
      const RandomModel model = random_model(seed);
      const ObjectReport report = write(step_, model.objects, model.options).objects.at(0);
      BOOST_TEST_CONTEXT(fmt::format("seed {}: {} of {}, size {:.2g} at {:.2g}, offset {:.2g}, degree {}{}",
                                     seed, model.build, model.form, model.size, model.frame.origin.norm(),
                                     model.options.offset, report.nurbs.value().degree.at(0),
                                     report.nurbs.value().exact ? ", exact" : "")) {
        check(step_, model, report);
        BOOST_REQUIRE_NO_THROW(write(iges_, model.objects, model.options));
        check(iges_, model, report);
      }
      ++builds_[model.build];
      ++forms_[model.form];
    } catch (const Error& error) {
      const std::string message = error.what();
      BOOST_TEST_MESSAGE("seed " << seed << ": " << message);
      BOOST_TEST(message.find("Open CASCADE failed") == std::string::npos,
                 "seed " << seed << ": " << message);
      ++causes_[cause_in(message)];
      ++refused_;
    }
  }

  unsigned refused() const { return refused_; }

  void print() const {
    for (const auto& [title, counts] : {std::pair("Written, by form", &forms_),
                                        {"Written, by build", &builds_},
                                        {"Refused, by cause", &causes_}}) {
      fmt::print("{}\n", title);
      for (const auto& [name, count] : *counts) fmt::print("{:6}  {}\n", count, name);
    }
    fmt::print("{} refused. The largest distance is {:.4f} of its bound.\n", refused_, largest_share_);
  }

 private:
  void check(const std::filesystem::path& path, const RandomModel& model, const ObjectReport& report) {
    BOOST_TEST_CONTEXT(path.extension().string()) {
      largest_share_ = std::max(largest_share_, checked_share(path, model, report));
    }
  }

  Scratch scratch_;
  std::filesystem::path step_ = scratch_.path() / "a.step";
  std::filesystem::path iges_ = scratch_.path() / "a.iges";
  std::map<std::string, int> forms_;
  std::map<std::string, int> builds_;
  std::map<std::string, int> causes_;
  unsigned refused_ = 0;
  double largest_share_ = 0;
};

/// scripts/soak sets the count.
BOOST_AUTO_TEST_CASE(random_models_come_back_within_their_bounds) {
  const unsigned first = from_environment("EPICYCLE_SOAK_SEED", 0);
  const unsigned count = from_environment("EPICYCLE_SOAK_COUNT", 30);
  Soak soak;
  for (unsigned i = 0; i < count; ++i) soak.run(first + i);
  soak.print();
  BOOST_TEST(soak.refused() <= 3 + count / 5);
}

/// Open CASCADE's own route tilts the axis of the first, and reads the others back inside out.
BOOST_AUTO_TEST_CASE(far_solids_come_back) {
  Soak soak;
  for (const unsigned seed : {105, 362, 847, 918, 1576}) soak.run(seed);
  BOOST_TEST(soak.refused() == 0U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
