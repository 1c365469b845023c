#include <BRepBuilderAPI_MakeWire.hxx>
#include <DBRep.hxx>
#include <DrawTrSurf.hxx>
#include <GeomLib.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Ax2.hxx>
#include <sstream>

#include "api/cad/fit_file.hpp"
#include "call.hpp"
#include "epicycle/occt.hpp"
#include "variables.hpp"

namespace epicycle::draw {
namespace {

using detail::FittedObjects;
using Tolerance = std::optional<double>;

template <class Form>
FittedObjects unnamed(const Fitted<Form>& fitted) {
  return {{.objects = {{"", fitted.form}}}, {fitted.deviation}};
}

std::string assign_fitted(const Call& call, const FittedObjects& fitted) {
  return assign_all(call[0], fitted.model.objects, fitted.deviations, fitted.cams);
}

/// A Tcl list, or "2,3" as the library's messages write it.
Corners corners_in(const std::string& list) {
  return (list.find(',') == std::string::npos ? syntax() : detail::plain_syntax()).corners(list);
}

Follower follower_in(const std::string& word) { return syntax().follower(word); }

detail::TableFit table_fit(const Call& call) {
  call.allow_one_of({"-interpolate", "-degree", "-tol"});
  call.allow_one_of({"-degree", "-p-spline"});
  call.require_with({"-base", "-period", "-cycle", "-follower", "-p-spline", "-spherical", "-cylindrical"},
                    "-polar");
  call.allow_one_of({"-degree", "-spherical", "-cylindrical"});
  call.allow_one_of({"-corners", "-polar"});
  detail::TableFit options{
      .table = {.units = call.text("-units"), .group = call.text("-group"), .decimal = decimal_mark(call)},
      .object = call.text("-object"),
      .interpolate = call.has("-interpolate"),
      .fit = {.degree = call.value("-degree", whole_in), .tolerance = call.value("-tol", length_in)},
      .corners = call.value("-corners", corners_in).value_or(Corners{}),
      .follower = call.value("-follower", follower_in)};
  if (call.has("-spherical")) options.surface = PolarBasis::spherical;
  if (call.has("-cylindrical")) options.surface = PolarBasis::cylindrical;
  if (const Option* degrees = call.find("-p-spline"))
    detail::at_place("-p-spline", [&] { syntax().set_p_spline(options, degrees->values.front()); });
  // A Tcl list, or "2,3" as the library's messages write it.
  const std::string columns = call.text("-columns");
  options.table.columns = items_of(columns);
  if (options.table.columns.size() == 1) {
    options.table.columns.clear();
    std::istringstream names(columns);
    for (std::string name; std::getline(names, name, ',');) options.table.columns.push_back(name);
  }
  if (call.has("-polar")) {
    options.polar = {.base = call.value("-base", length_in),
                     .period = call.value("-period", angle_in).value_or(PolarOptions{}.period),
                     .cycle = call.value("-cycle", angle_in).value_or(PolarOptions{}.cycle)};
  }
  return options;
}

Points rows_in(const std::string& list, bool polar) {
  const Words rows = items_of(list);
  Points points(0, 2);
  for (Eigen::Index i = 0; i < std::ssize(rows); ++i) {
    detail::at_place(fmt::format("points[{}]", i), [&] {
      Values row = point_in(rows[i]);
      if (i == 0) points.resize(std::ssize(rows), polar ? 2 : row.size());
      if (row.size() != points.cols()) detail::fail("this has {} numbers, not {}", row.size(), points.cols());
      if (polar) row[0] = angle_in(items_of(rows[i])[0]);
      points.row(i) = row.transpose();
    });
  }
  return points;
}

FittedObjects fitted_rows(const Points& rows, const detail::TableFit& options, Tolerance tolerance) {
  const FitOptions how{.degree = options.fit.degree, .tolerance = tolerance};
  if (!options.polar) {
    const FittedOutline outline = fit_outline(rows, how, options.corners);
    return {{{{"", outline.form}}, outline.warnings}, {outline.deviation}};
  }
  const PolarTable table{rows.col(0), rows.col(1).array() + options.polar->base.value_or(0),
                         options.polar->period};
  if (options.p_spline) return unnamed(fit_p_spline(table, *options.p_spline, tolerance));
  const FittedCam cam = fit_cam(table, options.follower.value_or(Follower{}), how);
  return {{.objects = {{"", cam.form}}}, {cam.deviation}, {cam.report}};
}

std::string fit_list(const Call& call) {
  call.allow_one_of({"-follower", "-p-spline"});
  const detail::TableFit options = table_fit(call);
  const Points rows = rows_in(call[1], options.polar.has_value());
  const FittedObjects fitted = detail::leaving_room(
      options.fit.tolerance, [&](Tolerance tolerance) { return fitted_rows(rows, options, tolerance); });
  warn(fitted.model.warnings);
  return assign_fitted(call, fitted);
}

std::string first_table_option(const Call& call) {
  for (const Option& option : call.options()) {
    if (option.name != "-tol" && option.name != "-object") return option.name;
  }
  return {};
}

std::string fit_file(const Call& call) {
  const detail::TableFit options = table_fit(call);
  const std::string& file = file_name(call[1]);
  const FittedObjects fitted = detail::fit_file(file, options, first_table_option(call));
  warn(fitted.model.warnings, file);
  return assign_fitted(call, fitted);
}

std::string fit_expression(const Call& call) {
  const FittedObjects fitted =
      detail::fit_formula_object(call[1], call.value("-tol", length_in), call.text("-units"));
  warn(fitted.model.warnings);
  return assign_fitted(call, fitted);
}

TopoDS_Wire only_wire(const TopoDS_Shape& shape) {
  if (shape.ShapeType() == TopAbs_EDGE) return BRepBuilderAPI_MakeWire(TopoDS::Edge(shape)).Wire();
  std::vector<TopoDS_Wire> wires;
  for (TopExp_Explorer each(shape, TopAbs_WIRE); each.More(); each.Next()) {
    wires.push_back(TopoDS::Wire(each.Current()));
  }
  if (wires.size() == 1) return wires.front();
  detail::fail("the shape has {} wires, not one; take it apart with explode", wires.size());
}

Fitted<TrigCurve> fitted_variable(const char* name, Tolerance tolerance) {
  if (const auto curve = DrawTrSurf::GetCurve(name); !curve.IsNull()) return occt::fit(curve, tolerance);
  if (const auto flat = DrawTrSurf::GetCurve2d(name); !flat.IsNull()) {
    return occt::fit(GeomLib::To3d(gp_Ax2(), flat), tolerance);
  }
  const TopoDS_Shape shape = DBRep::Get(name);
  if (shape.IsNull()) detail::fail("this is none of DRAW's curves, edges or wires");
  return occt::fit(only_wire(shape), tolerance);
}

std::string fit_variable(const Call& call) {
  any_variable(call[1]);
  const auto within = [&](Tolerance tolerance) {
    return detail::at_place(detail::in_quotes(call[1]),
                            [&] { return unnamed(fitted_variable(to_tcl(call[1]).c_str(), tolerance)); });
  };
  return assign_fitted(call, detail::leaving_room(call.value("-tol", length_in), within));
}

}  // namespace

std::vector<Command> fitting_commands() {
  const std::string how =
      "[-interpolate] [-degree N] [-tol L] [-corners WHERE] [-polar] [-base L] [-period DEGREES] [-follower "
      "KIND] [-p-spline N]";
  return {{"epi_fit", "result points " + how,
           "A closed curve along a list of points; by default smooth, and through them.\nWHERE is auto, "
           "none, or a list of indices from 0.\nWith -polar, each is an "
           "angle in degrees and a radius.\nKIND is knife, flat or roller:RADIUS.",
           fit_list},
          {"epi_fitfile",
           "result file " + how +
               " [-spherical] [-cylindrical] [-cycle DEGREES] [-units U] [-columns LIST] [-group COLUMN] "
               "[-decimal MARK] [-object NAME]",
           "A curve for each outline of a table or a drawing, or each closed wire of a CAD file.\nWith "
           "-spherical or -cylindrical, a p-spline surface from a grid of radii.",
           fit_file},
          {"epi_formula", "result formula [-tol L] [-units U]",
           "A curve from {X, Y} or {X, Y, Z} in t, or a surface in u and v, of period 2 pi.", fit_expression},
          {"epi_fitshape", "result source [-tol L]",
           "A curve along a closed DRAW curve, 2d curve, edge or wire.", fit_variable}};
}

}  // namespace epicycle::draw
