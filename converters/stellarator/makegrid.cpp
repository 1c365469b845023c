#include "stellarator/makegrid.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/check.hpp"
#include "stellarator/coil_names.hpp"
#include "stellarator/filament.hpp"
#include "stellarator/records.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Leaves the records at "begin filament". A namelist and comments may come before it.
bool find_filaments(Records& records) {
  while (records.next()) {
    if (records.size() >= 2 && lower_case(records.word(0)) == "begin" &&
        lower_case(records.word(1)).starts_with("fil"))
      return true;
  }
  return false;
}

int significant_digits(std::string_view number) {
  number = number.substr(0, number.find_first_of("eEdD"));
  number.remove_prefix(std::min(number.find_first_of("123456789"), number.size()));
  return static_cast<int>(std::ranges::count_if(number, is_digit));
}

struct Filaments {
  std::vector<Filament> coils{};
  std::vector<std::string> warnings{};
};

void add_filament_row(const Records& row, double scale, std::vector<double>& coordinates, Filament& coil) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    coordinates.push_back(scale * row.number(axis, std::array{"x", "y", "z"}.at(axis)));
    if (std::abs(coordinates.back()) > limits::coordinate)
      fail("line {}: a coordinate is past the limit of {:g} mm", row.line(), limits::coordinate);
    coil.digits = std::max(coil.digits, significant_digits(row.word(axis)));
  }
  row.number(3, "the current");
  coil.lines.push_back(row.line());
}

Filaments filaments_in(std::string_view text, const std::string& name, double scale) {
  Records row(text);
  if (!find_filaments(row)) fail("this is no file of MAKEGRID: it has no line \"begin filament\"");
  Filaments all;
  std::vector<std::string> names;
  std::vector<double> coordinates;
  Filament coil;
  bool ended = false;
  while (!ended && row.next()) {
    const std::string first = lower_case(row.word(0));
    ended = first == "end";
    if (ended || first == "mirror") continue;
    add_filament_row(row, scale, coordinates, coil);
    // MAKEGRID passes over a group without a name; where the current ends too, the name was only left out.
    if (row.size() == 4 || (row.size() == 5 && row.number(3, "the current") != 0)) continue;
    if (!row.is_whole(4))
      fail("line {}: the coil's group must be a whole number, not {}", row.line(), in_quotes(row.word(4)));
    if (names.size() == limits::objects) fail("there are more coils than the limit of {}", limits::objects);
    names.push_back(row.words_from(5));
    coil.points = Matrix::Map(coordinates.data(), 3, std::ssize(coil.lines)).transpose();
    all.coils.push_back(std::exchange(coil, {}));
    coordinates.clear();
  }
  if (!coil.lines.empty()) {
    fail(
        "line {}: the coil that starts here has no last row, which adds a group and a name to x, y, z and "
        "the "
        "current; the file may be cut short",
        coil.lines.front());
  }
  if (!ended) all.warnings.emplace_back("the line \"end\" is missing, so the file may be cut short");
  names = distinct_names(std::move(names), name);
  for (std::size_t i = 0; i < names.size(); ++i) all.coils[i].name = names[i];
  return all;
}

/// MAKEGRID takes a lone row for a circle about z.
TrigCurve circle_of_row(const Filament& coil) {
  if (coil.points(0, 0) <= 0)
    fail("line {}: a coil of one row is a circle of radius x, which must be positive", coil.lines[0]);
  return circle(coil.points(0, 0)).transformed(Eigen::Matrix3d::Identity(), {0, 0, coil.points(0, 2)});
}

/// Codes close a straight wire by a loop far away.
bool stands_for_a_wire(const Filament& coil, double scale, CoilNotes& notes) {
  constexpr double largest_coil = 1e4;  // in the file's metres
  if (diagonal_of(coil.points) <= largest_coil * scale) return false;
  notes.add("skipped, as a loop this large stands for a straight wire, and is no real coil", coil.name,
            fmt::format("{:.3g} mm across", diagonal_of(coil.points)));
  return true;
}

std::optional<Geometry> form_of_filament(const Filament& coil, CoilNotes& notes) {
  if (coil.points.rows() == 1) {
    if (coil.points(0, 1) != 0)
      notes.add("as in MAKEGRID, one row is a circle of radius x about z, whatever its y", coil.name);
    return circle_of_row(coil);
  }
  if (auto series = series_behind(coil)) return *series;
  const Points corners = coil.corners();
  const std::string figures =
      fmt::format("{} sides, {:.10g} mm long", corners.rows() - (coil.closed() ? 0 : 1), coil.length());
  if (corners.rows() < 3) {
    notes.add("skipped, as it is a straight wire or a point", coil.name, figures);
  } else if (!coil.closed()) {
    notes.add("skipped, as the polygon is open; to close it by a smooth curve, use `fit_table`", coil.name,
              figures);
  } else if (auto polygon = plane_polygon_of(coil)) {
    notes.add("kept as a polygon, whose corners allow no sweep; for a smooth curve, use `fit_table`",
              coil.name, figures);
    return *polygon;
  } else {
    notes.add(
        "skipped, as it is a polygon in space, and not samples of a short series; for a smooth curve near "
        "its points, use `fit_table`",
        coil.name, figures);
  }
  return std::nullopt;
}

}  // namespace

bool looks_like_makegrid(std::string_view text) {
  // Other formats are spared the search through their lines, and its limits.
  constexpr std::size_t longest_preamble = 1U << 16U;
  const std::string start = lower_case(text.substr(0, longest_preamble));
  Records records(start);
  return start.find("begin") != start.npos && find_filaments(records);
}

Model read_makegrid(std::string_view text, const std::string& name, double scale) {
  const Filaments all = filaments_in(text, name, scale);
  Model model;
  CoilNotes notes;
  for (const Filament& coil : all.coils) {
    if (stands_for_a_wire(coil, scale, notes)) continue;
    const auto form = at_place("coil " + in_quotes(coil.name), [&] { return form_of_filament(coil, notes); });
    if (form) model.objects.push_back({coil.name, *form});
  }
  model.warnings = notes.warnings(!model.objects.empty());
  model.warnings.insert(model.warnings.end(), all.warnings.begin(), all.warnings.end());
  return model;
}

LinedOutlines makegrid_outlines(std::string_view text, const std::string& name, double scale) {
  const Filaments all = filaments_in(text, name, scale);
  LinedOutlines result;
  CoilNotes notes;
  for (const Filament& coil : all.coils) {
    constexpr int points_on_a_circle = 64;
    if (coil.points.rows() == 1) {
      result.outlines.push_back({{coil.name, circle_of_row(coil).sample(points_on_a_circle)},
                                 std::vector(points_on_a_circle, coil.lines[0])});
    } else if (coil.corners().rows() < 3) {
      notes.add("skipped, as it is a straight wire or a point", coil.name);
    } else if (!stands_for_a_wire(coil, scale, notes)) {
      result.outlines.push_back({{coil.name, coil.points}, coil.lines});
    }
  }
  result.warnings = notes.warnings(!result.outlines.empty());
  result.warnings.insert(result.warnings.end(), all.warnings.begin(), all.warnings.end());
  return result;
}

}  // namespace epicycle::detail
