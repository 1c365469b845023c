#include "api/fit_drawing.hpp"

#include "api/read.hpp"
#include "dxf/read.hpp"
#include "numeric/check.hpp"
#include "svg/read.hpp"
#include "text/cad_format.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

void require_options_of_a_drawing(const TableFit& options) {
  const std::pair<bool, std::string_view> for_tables[] = {
      {options.follower.has_value(), "follower"}, {options.p_spline.has_value(), "p_spline"},
      {options.polar.has_value(), "polar=true"},  {options.interpolate, "interpolate=true"},
      {options.fit.degree.has_value(), "degree"}, {!options.table.columns.empty(), "columns"},
      {!options.table.group.empty(), "group"},    {options.table.decimal != 0, "decimal"}};
  for (const auto& [given, term] : for_tables) {
    if (!given) continue;
    fail({Error::Kind::unsuited, std::string(term.substr(0, term.find('=')))},
         "`{}` is for tables, not for a drawing; leave it out", term);
  }
  if (options.corners.rule != Corners::Rule::where_needed && options.corners.rule != Corners::Rule::none) {
    fail({Error::Kind::unsuited, "corners"},
         "a fit makes a drawing smooth, so `corners` does not apply; use `read`, which keeps its corners");
  }
}

FittedObjects smoothed_object(const Object& outline, std::optional<double> tolerance) {
  return leaving_room(tolerance, [&](std::optional<double> within) -> FittedObjects {
    const Fitted<TrigCurve> fitted = smoothed(std::get<Contour>(outline.geometry), within);
    return {{.objects = {{outline.name, fitted.form}}}, {fitted.deviation}};
  });
}

}  // namespace

bool is_drawing(const std::filesystem::path& path) {
  constexpr std::size_t room_for_comments = 1 << 18;
  try {
    const std::string head = decoded(first_bytes(path, room_for_comments));
    return looks_like_dxf(head) || looks_like_svg(head);
  } catch (const Error&) {
    return false;  // it is not text, as the reader that follows will say
  }
}

FittedObjects fit_drawing(const std::filesystem::path& path, const TableFit& options,
                          const FitProgress& progress) {
  const std::string place = path_in_message(path);
  at_place(place, [&] { require_options_of_a_drawing(options); });
  const Model drawing = read(path, {.units = options.table.units, .object = options.object});
  if (!is_drawing(path))
    fail({.kind = Error::Kind::unsuited, .parameter = "path", .place = place}, "this is not a DXF or an SVG");
  FittedObjects all{{.warnings = drawing.warnings}};
  for (const Object& outline : drawing.objects) {
    if (progress) progress(all.deviations.size(), drawing.objects.size());
    const FittedObjects one = at_place(place + ": outline " + in_quotes(outline.name),
                                       [&] { return smoothed_object(outline, options.fit.tolerance); });
    all.model.objects.push_back(one.model.objects.front());
    all.deviations.push_back(one.deviations.front());
  }
  return all;
}

}  // namespace epicycle::detail
