#include <fmt/ranges.h>

#include "epicycle/machine_file.hpp"
#include "epicycle/transform.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(stellarator_files_test)

Points points_of_form(const Object& object) {
  const Curve* curve = as_curve(object.geometry);
  return curve != nullptr ? curve->sample(11) : as_surface(object.geometry)->sample(7, 5);
}

Model example(const std::string& name, const ReadOptions& options = {}) {
  // Under a name that says nothing of its format.
  return read(Scratch().file("a", contents(data_file("stellarator/" + name))), options);
}

BOOST_AUTO_TEST_CASE(every_format_gives_the_same_boundary) {
  const Points right = points_of_form(read(data_file("input.stellarator")).objects.at(0));
  for (const char* name :
       {"wout_stellarator.nc", "vmecpp.json", "constellaration.json", "focus.plasma", "simsopt.json"}) {
    BOOST_TEST(distance(points_of_form(example(name).objects.at(0)), right) < 1e-11, name);
    BOOST_TEST(example(name).warnings.empty(), name);
  }
}

BOOST_AUTO_TEST_CASE(every_format_gives_the_same_coils) {
  const std::vector<Object> right = read(data_file("machine-coils.dat")).objects;
  const Model focus = example("coils.focus", {.nfp = 5});
  BOOST_TEST(focus.objects.size() == 30U);
  for (std::size_t i = 0; i < 3; ++i) {
    BOOST_TEST(distance(points_of_form(example("coils.makegrid").objects.at(i)), points_of_form(right[i])) <
               1e-6);
    BOOST_TEST(distance(points_of_form(focus.objects.at(10 * i)), points_of_form(right[i])) < 1e-11);
  }
  const auto image = [&](double angle) {
    return points_of_form({"", rotated(rotated(right[0].geometry, angle), pi, Vector::UnitX())});
  };
  BOOST_TEST(distance(points_of_form(focus.objects[3]), image(2 * pi / 5)) < 1e-11);
  BOOST_TEST(distance(points_of_form(example("simsopt.json").objects.at(2)), image(0)) < 1e-11);
  BOOST_TEST(refuses([] { example("coils.focus"); }, "give `nfp`"));
}

BOOST_AUTO_TEST_CASE(a_wout_that_is_cut_short_is_refused_and_a_damaged_one_does_no_harm) {
  const Scratch scratch;
  const std::string bytes = contents(data_file("stellarator/wout_stellarator.nc"));
  // The last 28 bytes hold scalars that the boundary can do without.
  for (std::size_t size = 4; size + 28 < bytes.size(); size += 7)
    BOOST_TEST(refuses([&] { read(scratch.file("a", bytes.substr(0, size))); }, "cut short"), size);
  int refused = 0;
  for (std::size_t at = 4; at < 540; at += 4) {
    try {
      BOOST_TEST(read(scratch.file("a", bytes.substr(0, at) + "\xFF\xFF\xFF\xF0" + bytes.substr(at + 4)))
                     .objects.size() == 1U);
    } catch (const Error&) {
      ++refused;
    }
  }
  BOOST_TEST(refused > 50);
}

BOOST_AUTO_TEST_CASE(a_machine_s_faults_are_refused_with_their_line) {
  const Scratch scratch;
  scratch.file("in", contents(data_file("input.stellarator")));
  scratch.file("focus", contents(data_file("stellarator/coils.focus")));
  const std::string layer = "[[layer]]\nname='a'\n";
  const std::string coils = "[coils]\nfile='focus'\n";
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"colour=1", R"(line 2: unknown key "colour")"},
           {"sector=[0]", "line 2: sector: give two angles"},
           {"sector=[5,5]", "line 2: sector: the sector from 5 to 5 degrees is empty"},
           {"normal='up'", R"(give "surface" or "section")"},
           {"flux=0.5", "only a wout file"},
           {"[layer]\nname='a'", "double brackets"},
           {layer, R"(line 2: layer: the key "thickness" is missing)"},
           {layer + "thickness=5cm", "line 4, column"},
           {layer + "thickness='5 furlongs'", "line 4: layer.thickness: unknown unit"},
           {layer + "thickness=“5cm”", "line 4: malformed TOML: \"“\" stands outside straight quotes"},
           {"\u00A0normal\u00A0=\u00A0'é' # é", R"(not "é")"},
           {layer + "thickness=5'é'", "line 4, column"},
           {layer + "thickness=nan", "finite"},
           {layer + "thickness.table=[1,2]", "a list of rows"},
           {layer + "thickness.table=[[1,2],\n[3]]", "line 5: layer.thickness.table: this row has 1"},
           {layer + "thickness={table=[[1],[2]],toroidal=[0,90]}", "more than their period of 72"},
           {coils, "give either bar"},
           {coils + "bar='4x2cm'", "each side a unit"},
           {coils + "tube=1", "give nfp in [coils]"},
           {"[coils]\nfile='in'\ntube=1", "0 curves"},
           {"[coils]\nfile='a.toml'\ntube=1", "this is a machine"},
           {"[coils]\nfile=\"C:\\coils\"", "single quotes"},
           {"a=" + std::string(100, '['), "nested"},
           {fmt::format("a{} = 1", fmt::join(std::vector<std::string>(100000, R"(."b,")"), "")),
            "nested past the limit"},
           {"#" + std::string(5 << 20, ' '), "limit of 4 MiB"}}) {
    BOOST_TEST(refuses([&] { read_machine(scratch.file("a.toml", "boundary='in'\n" + fault.first)); },
                       fault.second));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
