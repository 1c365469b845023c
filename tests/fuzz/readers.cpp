// libFuzzer's entry to the reader that EPICYCLE_FUZZ names. Any exception but Error ends the run.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "api/formats.hpp"
#include "epicycle/model.hpp"
#include "epicycle/shapes.hpp"
#include "epicycle/table.hpp"
#include "machine/machine_reader.hpp"
#include "support/same_bits.hpp"
#include "table/thickness_table.hpp"
#include "text/text.hpp"

namespace epicycle::test {
namespace {

void expect(bool holds, const std::string& promise) {
  if (!holds) throw std::logic_error("broken promise: " + promise);
}

void check_message(const std::string& message) {
  expect(!message.empty() && message.find_first_of("\r\n") == message.npos, "one line: " + message);
  expect(detail::utf8_of(detail::characters_of(message)) == message, "UTF-8: " + message);
}

/// Runs `check` on what `read` returns, unless that refuses. A refusal by `check` is a finding.
template <class Read, class Check>
void unless_refused(const Read& read, const Check& check) {
  decltype(read()) result;
  try {
    result = read();
  } catch (const Error& error) {
    check_message(error.what());
    return;
  }
  std::ranges::for_each(result.warnings, check_message);
  check(result);
}

template <class Form>
bool same_polygon(const Form& a, const Form& b) {
  return a.basis() == b.basis() && same_bits(a.points(), b.points()) && same_bits(a.weights(), b.weights()) &&
         same_bits(a.nodes(), b.nodes());
}

bool same_form(const RationalCurve& a, const RationalCurve& b) { return same_polygon(a, b); }

bool same_form(const TrigCurve& a, const TrigCurve& b) {
  return same_polygon(a, b) && a.barycentric_state().spare == b.barycentric_state().spare &&
         same_bits(a.barycentric_state().tangents, b.barycentric_state().tangents);
}

bool same_form(const PSpline& a, const PSpline& b) {
  return a.degree() == b.degree() && a.periodic() == b.periodic() && same_bits(a.knots(), b.knots()) &&
         same_bits(a.radii(), b.radii()) && same_bits(a.frame().origin, b.frame().origin) &&
         same_bits(a.frame().x_axis, b.frame().x_axis) && same_bits(a.frame().normal, b.frame().normal);
}

bool same_form(const PSplineSurface& first, const PSplineSurface& second) {
  const PolarNet& a = first.net();
  const PolarNet& b = second.net();
  return a.basis == b.basis && a.degree_s == b.degree_s && a.degree_t == b.degree_t && a.closed == b.closed &&
         same_bits(a.knots_s, b.knots_s) && same_bits(a.knots_t, b.knots_t) && same_bits(a.radii, b.radii) &&
         same_bits(a.frame.origin, b.frame.origin) && same_bits(a.frame.x_axis, b.frame.x_axis) &&
         same_bits(a.frame.normal, b.frame.normal);
}

bool same_piece(const Contour::Piece& a, const Contour::Piece& b) {
  if (!a.spline || !b.spline) return !a.spline && !b.spline && a.start == b.start && a.angle == b.angle;
  return a.spline->multiplicities == b.spline->multiplicities && a.spline->knots == b.spline->knots &&
         a.spline->poles == b.spline->poles && a.spline->weights == b.spline->weights;
}

bool same_form(const Contour& a, const Contour& b) {
  return std::ranges::equal(a.pieces(), b.pieces(), same_piece) && a.frame().origin == b.frame().origin &&
         a.frame().x_axis == b.frame().x_axis && a.frame().normal == b.frame().normal;
}

bool same_form(const CyclicSurface& first, const CyclicSurface& second) {
  const ControlNet& a = first.net();
  const ControlNet& b = second.net();
  return a.basis == b.basis && a.count_u == b.count_u && same_bits(a.points, b.points) &&
         same_bits(a.weights, b.weights) && same_bits(a.nodes_u, b.nodes_u) &&
         same_bits(a.nodes_v, b.nodes_v);
}

bool same_object(const Object& a, const Object& b) {
  const auto same = [&]<class Form>(const Form& form) { return same_form(form, std::get<Form>(b.geometry)); };
  return a.name == b.name && std::visit(same, a.geometry);
}

/// A few bytes of VMEC can ask for a million points, whose text would take up the fuzzer's time.
bool is_large_surface(const Object& object) {
  const auto* surface = std::get_if<CyclicSurface>(&object.geometry);
  return surface != nullptr && surface->net().points.rows() > 5000;
}

void check_model(const Model& model) {
  expect(!model.objects.empty(), "a model has an object");
  if (is_large_surface(model.objects.front())) return;
  expect(std::ranges::equal(model.objects, from_json(to_json(model.objects)), same_object),
         "a model reads back bit for bit");
}

void check_outlines(const Outlines& table) {
  expect(!table.outlines.empty(), "a table has an outline");
  for (const auto& [name, points] : table.outlines) {
    expect(points.rows() >= 3 && (points.cols() == 2 || points.cols() == 3) && points.allFinite(),
           "an outline has three finite points or more");
  }
}

void check_polar(const PolarOutlines& polar) {
  expect(!polar.outlines.empty(), "a polar table has an outline");
  for (const auto& [name, table] : polar.outlines) {
    expect(table.angles.size() >= 3 && table.angles.size() == table.radii.size() &&
               table.angles.allFinite() && table.radii.allFinite() && table.radii.minCoeff() > 0,
           "a polar outline has three finite rows or more, with positive radii");
  }
}

void check_radius_table(const RadiusTable& table) {
  const RadiusGrid& grid = table.grid;
  expect(grid.radii.rows() == grid.angles.size() && grid.radii.cols() == grid.levels.size() &&
             grid.radii.allFinite() && grid.radii.minCoeff() > 0,
         "a grid has a positive radius for every angle and level");
}

void check_thickness_table(const detail::ThicknessTable& read) {
  const Thickness& thickness = read.thickness;
  expect(thickness.table.size() > 0 && thickness.table.allFinite(), "a thickness has finite values");
  expect((thickness.angles_u.size() == 0 || thickness.angles_u.size() == thickness.table.rows()) &&
             (thickness.angles_v.size() == 0 || thickness.angles_v.size() == thickness.table.cols()),
         "a thickness has no angles, or one for each row or column");
}

/// The readers take paths. This one leads to memory, and holds the bytes until the next call.
std::string file_holding(std::string_view bytes) {
  static const int file = memfd_create("input", 0);
  expect(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes),
         "the input can be stored");
  return "/proc/self/fd/" + std::to_string(file);
}

/// The input's length picks the options, so that each input is a plain file that the command can read too.
char decimal_for(size_t length) { return std::string_view("\0\0\0.,", 5)[length % 5]; }

void fuzz_table(std::string_view bytes) {
  const std::string path = file_holding(bytes);
  const std::vector<TableOptions> choices{{},
                                          {.units = "in"},
                                          {.columns = {"2", "1"}, .group = "none"},
                                          {.columns = {"x", "y", "3"}},
                                          {.group = "blank"},
                                          {.group = "1"},
                                          {.group = "id"}};
  TableOptions chosen = choices[bytes.size() % choices.size()];
  chosen.decimal = decimal_for(bytes.size());
  unless_refused([&] { return read_outlines(path); }, check_outlines);
  unless_refused([&] { return read_outlines(path, chosen); }, check_outlines);
  const PolarOptions polar = bytes.size() % 2 == 0 ? PolarOptions{} : PolarOptions{.base = 20, .period = 1};
  unless_refused([&] { return read_polar(path, chosen, polar); }, check_polar);
  unless_refused([&] { return detail::thickness_in_table(bytes, chosen.units, chosen.decimal); },
                 check_thickness_table);
  for (const PolarBasis basis : {PolarBasis::spherical, PolarBasis::cylindrical}) {
    unless_refused([&] { return read_radius_table(path, basis); }, check_radius_table);
    unless_refused([&] { return read_radius_table(path, basis, chosen, {.base = polar.base}); },
                   check_radius_table);
  }
}

void fuzz_model(std::string_view bytes, const std::string& format) {
  // A third of the inputs have their format found by content.
  const ReadOptions options{
      .format = bytes.size() % 3 == 0 ? "" : format,
      .units = bytes.size() % 7 == 0 ? "in" : "",
      .decimal = decimal_for(bytes.size()),
      .flux =
          format == "wout" ? std::optional(static_cast<double>(bytes.size() % 13 + 1) / 11) : std::nullopt,
      .nfp = format == "focus" && bytes.size() % 4 > 0 ? std::optional(3) : std::nullopt};
  unless_refused([&] { return read(file_holding(bytes), options); }, check_model);
}

/// Every file that it names is the same one, so that no input opens another.
void fuzz_machine(std::string_view bytes) {
  const auto stand_in = [](const std::string& /*path*/, const ReadOptions& /*options*/) {
    return detail::FileModel{{{{"", torus(30, 5)}, {"", circle(50)}}}, 5};
  };
  try {
    const MachineFile file = detail::machine_in(detail::decoded(bytes), "", stand_in);
    for (const Layer& layer : file.machine.layers)
      expect(layer.thickness.table.size() > 0 && !layer.thickness.table.hasNaN(), "a layer has thicknesses");
  } catch (const Error& error) {
    check_message(error.what());
  }
}

void fuzz_reader(std::string_view bytes) {
  const char* const variable = std::getenv("EPICYCLE_FUZZ");
  const std::string reader = variable == nullptr ? "" : variable;
  if (reader == "table") return fuzz_table(bytes);
  if (reader == "machine") return fuzz_machine(bytes);
  static const std::string_view format = detail::input_format(reader == "model" ? "json" : reader).name;
  if (format == "makegrid")
    unless_refused([&] { return read_outlines(file_holding(bytes)); }, check_outlines);
  fuzz_model(bytes, std::string(format));
}

}  // namespace
}  // namespace epicycle::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  epicycle::test::fuzz_reader({reinterpret_cast<const char*>(data), size});
  return 0;
}
