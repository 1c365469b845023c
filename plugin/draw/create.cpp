#include <algorithm>

#include "api/edit.hpp"
#include "call.hpp"
#include "epicycle/shapes.hpp"
#include "variables.hpp"

// A form's words become an entry of a model file, so that one reader checks them for every front end.
namespace epicycle::draw {
namespace {

/// `depth` levels of Tcl lists as JSON. `place` names the list in a refusal.
std::string json_of_list(const std::string& word, int depth, double (*parse)(const std::string&),
                         const std::string& place) {
  if (depth == 0) {
    return detail::at_place(place, [&] {
      const double number = parse(word);
      detail::require_finite(number, "the number");
      return detail::json_number(number);
    });
  }
  const Words items = detail::at_place(place, [&] { return items_of(word); });
  std::string json = "[";
  for (std::size_t i = 0; i < items.size(); ++i) {
    json += (i == 0 ? "" : ",") + json_of_list(items[i], depth - 1, parse, fmt::format("{}[{}]", place, i));
  }
  return json + ']';
}

std::string list_field(const std::string& key, const std::string& word, int depth,
                       double (*parse)(const std::string&)) {
  return fmt::format(R"(,"{}":{})", key, json_of_list(word, depth, parse, key));
}

std::string option_field(const Call& call, const std::string& option, int depth,
                         double (*parse)(const std::string&) = real_in) {
  std::string key = option.substr(1);
  std::ranges::replace(key, '-', '_');
  return call.has(option) ? list_field(key, call.text(option), depth, parse) : "";
}

std::string assign_entry(const Call& call, std::string_view type, const std::string& fields) {
  const auto read_entry = [&] {
    try {
      return from_json(fmt::format(R"({{"epicycle":1,"objects":[{{"type":"{}"{}}}]}})", type, fields))
          .front();
    } catch (const Error& error) {
      std::string_view message = error.what();
      for (const std::string_view place : {"objects[0]: ", "objects[0]."}) {
        if (message.starts_with(place)) message.remove_prefix(place.size());
      }
      throw Error(std::string(message));
    }
  };
  return assign(call[0], read_entry());
}

std::string basis_and_points(const Call& call, int depth) {
  return ",\"basis\":" + detail::json_text(to_string(parse_basis(call[1]))) +
         list_field("points", call[2], depth + 1, length_in) + option_field(call, "-weights", depth);
}

std::string create_curve(const Call& call) {
  if (parse_basis(call[1]) == Basis::fourier) detail::fail("fourier has no points; use epi_fourier");
  return assign_entry(call, "trig-curve",
                      basis_and_points(call, 1) + option_field(call, "-nodes", 1) +
                          option_field(call, "-tangents", 2, length_in) + option_field(call, "-spare", 0));
}

std::string create_fourier(const Call& call) {
  std::string fields = R"(,"basis":"fourier")" + list_field("cos", call[1], 2, length_in) +
                       list_field("sin", call[2], 2, length_in);
  if (const Option* below = call.find("-denominator")) {
    fields += fmt::format(R"(,"denominator":{{"cos":{},"sin":{}}})",
                          json_of_list(below->values[0], 1, real_in, "denominator.cos"),
                          json_of_list(below->values[1], 1, real_in, "denominator.sin"));
  }
  return assign_entry(call, "trig-curve", fields);
}

std::string create_rational(const Call& call) {
  return assign_entry(call, "rational-curve", basis_and_points(call, 1) + option_field(call, "-nodes", 1));
}

std::string polar_frame_fields(const Call& call) {
  return (call.has("-closed") ? R"(,"closed":true)" : "") + option_field(call, "-centre", 1, length_in) +
         option_field(call, "-x-axis", 1) + option_field(call, "-normal", 1);
}

std::string create_p_spline(const Call& call) {
  return assign_entry(call, "p-spline",
                      list_field("degree", call[1], 0, real_in) + list_field("knots", call[2], 1, real_in) +
                          list_field("radii", call[3], 1, length_in) + polar_frame_fields(call));
}

std::string create_p_surface(const Call& call) {
  const PolarBasis basis = parse_polar_basis(call[1]);
  // Along the axis of a cylindrical surface, the knots are heights.
  const Words knots = items_of(call[3]);
  if (knots.size() != 2) detail::fail("knots: give two lists, along s and along t, not {}", knots.size());
  return assign_entry(
      call, "p-spline-surface",
      fmt::format(
          R"(,"basis":"{}","knots":[{},{}])", polar_basis_name(basis),
          json_of_list(knots[0], 1, real_in, "knots[0]"),
          json_of_list(knots[1], 1, basis == PolarBasis::cylindrical ? length_in : real_in, "knots[1]")) +
          list_field("degree", call[2], 1, real_in) + list_field("radii", call[4], 2, length_in) +
          polar_frame_fields(call));
}

/// A piece is {line START}, {arc START ANGLE} or {spline DEGREE KNOTS POINTS ?WEIGHTS?}.
std::string piece_entry_of(const Words& piece) {
  const std::string kind = piece.empty() ? "" : piece[0];
  std::string fields;
  if ((kind == "line" && piece.size() == 2) || (kind == "arc" && piece.size() == 3)) {
    fields = list_field("start", piece[1], 1, length_in);
    if (kind == "arc") fields += list_field("angle", piece[2], 0, real_in);
  } else if (kind == "spline" && (piece.size() == 4 || piece.size() == 5)) {
    fields = list_field("degree", piece[1], 0, real_in) + list_field("knots", piece[2], 1, real_in) +
             list_field("points", piece[3], 2, length_in);
    if (piece.size() == 5) fields += list_field("weights", piece[4], 1, real_in);
  } else {
    throw Error("write {line START}, {arc START ANGLE} or {spline DEGREE KNOTS POINTS ?WEIGHTS?}");
  }
  return fmt::format(R"({{"kind":"{}"{}}})", kind, fields);
}

std::string create_contour(const Call& call) {
  const Words pieces = items_of(call[1]);
  std::string entries;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i > 0) entries += ',';
    entries +=
        detail::at_place(fmt::format("pieces[{}]", i), [&] { return piece_entry_of(items_of(pieces[i])); });
  }
  return assign_entry(call, "contour",
                      fmt::format(R"(,"pieces":[{}])", entries) +
                          option_field(call, "-origin", 1, length_in) + option_field(call, "-x-axis", 1) +
                          option_field(call, "-normal", 1));
}

std::string create_surface(const Call& call) {
  return assign_entry(
      call, "cyclic-surface",
      basis_and_points(call, 2) + option_field(call, "-nodes-u", 1) + option_field(call, "-nodes-v", 1));
}

Geometry lissajous_in(const Words& w) {
  const Words rates = items_of(w[1]);
  const Values phases = syntax().numbers(w[2]);
  const Eigen::Index count = point_in(w[0]).size();
  if (std::ssize(rates) != count || phases.size() != count) {
    detail::fail("give a frequency and a phase for each of the {} amplitudes", count);
  }
  return lissajous(syntax().vector(w[0]),
                   {whole_in(rates[0]), whole_in(rates[1]), count == 3 ? whole_in(rates[2]) : 1},
                   {phases[0], phases[1], count == 3 ? phases[2] : 0});
}

Geometry p_bezier_in(const Words& w) {
  const Words items = items_of(w[2]);
  Values radii(items.size());
  std::ranges::transform(items, radii.begin(), length_in);
  return PSpline::from_bezier({real_in(w[0]), real_in(w[1])}, radii);
}

struct Classic {
  const char* name;
  const char* sizes;
  Geometry (*make)(const Words&);
};

// clang-format off
constexpr Classic classics[] = {
  {"circle", "radius", [](const Words& w) -> Geometry { return circle(length_in(w[0])); }},
  {"ellipse", "a b", [](const Words& w) -> Geometry { return ellipse(length_in(w[0]), length_in(w[1])); }},
  {"epicycloid", "radius lobes",
   [](const Words& w) -> Geometry { return epicycloid(length_in(w[0]), whole_in(w[1])); }},
  {"hypocycloid", "radius lobes",
   [](const Words& w) -> Geometry { return hypocycloid(length_in(w[0]), whole_in(w[1])); }},
  {"epitrochoid", "radius lobes arm",
   [](const Words& w) -> Geometry { return epitrochoid(length_in(w[0]), whole_in(w[1]), length_in(w[2])); }},
  {"hypotrochoid", "radius lobes arm",
   [](const Words& w) -> Geometry { return hypotrochoid(length_in(w[0]), whole_in(w[1]), length_in(w[2])); }},
  {"lissajous", "amplitudes frequencies phases", lissajous_in},
  {"torus-knot", "p q major minor", [](const Words& w) -> Geometry {
     return torus_knot(whole_in(w[0]), whole_in(w[1]), length_in(w[2]), length_in(w[3])); }},
  {"torus", "major minor", [](const Words& w) -> Geometry { return torus(length_in(w[0]), length_in(w[1])); }},
  {"sphere", "radius", [](const Words& w) -> Geometry { return sphere(length_in(w[0])); }},
  {"conic", "semi-latus-rectum eccentricity",
   [](const Words& w) -> Geometry { return focal_conic(length_in(w[0]), real_in(w[1])); }},
  {"conic-arc", "semi-latus-rectum eccentricity from to", [](const Words& w) -> Geometry {
     return focal_conic_arc(length_in(w[0]), real_in(w[1]), {real_in(w[2]), real_in(w[3])}); }},
  {"p-bezier", "from to radii", p_bezier_in}};
// clang-format on

std::string create_classic(const Call& call) {
  const Words sizes(call.operands().begin() + 2, call.operands().end());
  std::string names;
  for (const Classic& classic : classics) {
    names += (names.empty() ? "" : ", ") + std::string(classic.name);
    if (call[1] != classic.name) continue;
    if (sizes.size() != items_of(classic.sizes).size()) {
      throw UsageError(fmt::format("the sizes of {} are: {}", classic.name, classic.sizes));
    }
    Geometry geometry = classic.make(sizes);
    if (call.has("-basis")) geometry = detail::with_basis(geometry, parse_basis(call.text("-basis")));
    return assign(call[0], {"", geometry});
  }
  detail::fail("unknown shape {}; the shapes are {}", detail::in_quotes(call[1]), names);
}

}  // namespace

std::vector<Command> creating_commands() {
  std::string shapes = "A classic shape, exactly. The shapes and their sizes:";
  for (const Classic& classic : classics) shapes += fmt::format("\n  {} {}", classic.name, classic.sizes);
  return {
      {"epi_curve", "result basis points [-weights LIST] [-nodes LIST] [-tangents POINTS] [-spare K]",
       "A closed curve from a list of points, such as {{0 0} {40 0} {20 30}}.\nThe bases are " +
           detail::basis_names() + "; for the first, use epi_fourier.",
       create_curve},
      {"epi_fourier", "result cos sin [-denominator COS SIN]",
       "A closed curve: point k of each list multiplies cos kt or sin kt, from k = 0.", create_fourier},
      {"epi_rational", "result basis points [-weights LIST] [-nodes LIST]",
       "An open rational curve on [0, 1], in the bezier or the barycentric basis.", create_rational},
      {"epi_pspline", "result degree knots radii [-closed] [-centre POINT] [-x-axis VECTOR] [-normal VECTOR]",
       "A spline in polar coordinates.", create_p_spline},
      {"epi_contour", "result pieces [-origin POINT] [-x-axis VECTOR] [-normal VECTOR]",
       "A closed chain of pieces, each of which ends where the next one starts:\n  {line START}\n  {arc "
       "START ANGLE}, anticlockwise in radians\n  {spline DEGREE KNOTS POINTS ?WEIGHTS?}",
       create_contour},
      {"epi_surface", "result basis rows [-weights ROWS] [-nodes-u LIST] [-nodes-v LIST]",
       "A cyclic surface. Each row is a list of points along v.", create_surface},
      {"epi_psurface",
       "result basis degrees knots radii [-closed] [-centre POINT] [-x-axis VECTOR] [-normal VECTOR]",
       "A spherical or cylindrical p-spline surface. Degrees and knots are pairs, for s and t.\nEach row of "
       "radii runs along t.",
       create_p_surface},
      {"epi_classic", "result shape size... [-basis B]", shapes, create_classic}};
}

}  // namespace epicycle::draw
