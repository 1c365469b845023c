// The only file that includes CLI11, which is slow to compile. Keep Eigen out of it.
#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <string_view>
#include <utility>

namespace epicycle::cli {
namespace {

using detail::Stage;

constexpr std::string_view convert_examples =
    R"(  epicycle convert data/input.stellarator plasma.step       a VMEC boundary as a solid
  epicycle convert data/machine.toml machine.step           plasma, blanket and coils
  epicycle convert data/trefoil.json knot.iges --tol 1e-6   a wire, proven within 1e-6 mm
  epicycle convert data/egg.json egg.step --exact           the exact NURBS
  epicycle convert data/heart.json heart.svg --comb         a picture with a curvature comb
  epicycle convert data/badge.json finer.json --elevate 3   the same curve with more points
  epicycle convert data/trefoil.json tube.step --tube 2     a tube along a curve
  epicycle convert data/egg.json vase.step --extrude 90 --twist 60 --taper 0.7
  epicycle convert data/torus.json wall.step --wall 2 --sector 0:90
  epicycle convert data/egg.json egg.dxf --offset 0.1       arcs for a laser, beside its kerf
  epicycle convert data/egg.json up.step --rotate 90:1,0,0  stood upright
)";
constexpr std::string_view fit_examples =
    R"-(  epicycle fit data/airfoil.dat wing.svg --tol 1e-4         a smooth curve near every point
  epicycle fit data/airfoil.dat rib.svg --corners auto      with its true trailing edge
  epicycle fit data/valve-lift.csv cam.dxf --polar --base 34 --cycle 720 --follower flat
  epicycle fit data/gasket.csv gasket.step --group part --extrude 2
  epicycle fit data/cam-lift.csv cam.step --polar --base 25 --tol 0.005 --extrude 12
  epicycle fit --formula "30*cos(t), 20*sin(t)" plate.step --offset 2 --face
)-";
constexpr std::string_view edit_examples =
    R"(  epicycle edit data/heart.json new.json --through 0:0,-45  pull the curve to a point
  epicycle edit data/egg.json new.svg --basis barycentric --slide 1:1.6 --weight 1:2
)";
constexpr std::string_view eval_examples =
    R"(  epicycle eval data/cam.json --at 0,1.5,-2                 three points of a curve
  epicycle eval data/torus.json --at 0:1 --derivative 1:0   a surface's derivative in u
)";
constexpr std::string_view info_examples =
    R"(  epicycle info data/sphere.json --json                     form and measures, for a script
)";
constexpr std::string_view conventions = R"(
Lengths are in millimetres, or carry a unit (0.05m). Parameters are in radians.
A POINT, VECTOR or DIRECTION is X,Y[,Z]; a LIST is A,B,...; a MATRIX is A,B,C:D,E,F:G,H,I.
A CURVE is a model file with one closed curve. A TABLE is a file of lengths, rows along u.
Exit status: 0 done, 1 refused, 2 wrong usage. A refusal leaves OUT as it was.)";

std::string footer(const std::string& examples) {
  return "Examples:\n" + examples + std::string(conventions);
}

/// Later versions of CLI11 would reflow the examples of a footer, so it is added here.
std::string help_of(CLI::App& app) {
  CLI::App& asked = app.get_subcommands().empty() ? app : *app.get_subcommands().front();
  const std::string examples = asked.get_footer();
  asked.footer(std::string());
  std::string text = app.help();
  text.erase(text.find_last_not_of('\n') + 1);
  return text + "\n\n" + examples + '\n';
}

/// An unset shell variable must not pass for an option that was left out.
std::string complaint_if_empty(const std::string& value) { return value.empty() ? "the value is empty" : ""; }

CLI::Option* add_value(CLI::App& command, const std::string& name, const std::string& placeholder,
                       std::string& value, const std::string& description) {
  return command.add_option(name, value, description)->type_name(placeholder)->check(complaint_if_empty);
}

CLI::App& add_command(CLI::App& app, Arguments& arguments, Command command, const std::string& name,
                      const std::string& description, std::string_view examples) {
  CLI::App& added = *app.add_subcommand(name, description);
  added.group("Commands")->footer(footer(std::string(examples)));
  added.callback([&arguments, command] { arguments.command = command; });
  added.add_flag("--json", arguments.json, "Print the result as JSON");
  added.add_flag("--as-data", arguments.as_data)->group("");
  return added;
}

void add_reading_options(CLI::App& command, Arguments& arguments, const std::string& default_units) {
  command.option_defaults()->group("Input");
  add_value(command, "--units", "U", arguments.units, "The unit of IN's numbers (" + default_units + ")");
  add_value(command, "--object", "NAME|INDEX", arguments.object, "Only this object; indices count from 0");
  add_value(command, "--decimal", "MARK", arguments.decimal, "A table's decimal mark: point or comma");
}

void add_input(CLI::App& command, Arguments& arguments) {
  add_value(command, "IN", "", arguments.input,
            "A model, a drawing, a machine (TOML), a stellarator's boundary or coils")
      ->required();
  add_reading_options(command, arguments, "a stellarator code's: m");
  add_value(command, "--flux", "S", arguments.flux,
            "Of a wout file, the surface at this toroidal flux (default: 1)");
  add_value(command, "--from", "FORMAT", arguments.from,
            detail::input_formats() + " (default: by the content)");
}

CLI::Option* add_declared(CLI::App& command, const detail::Option& option,
                          const std::function<void(const std::string&)>& record) {
  const std::string name = "--" + detail::dashed(option.name);
  const std::string help(option.help);
  if (option.parameters.empty())
    return command.add_flag_callback(
        name, [record] { record(""); }, help);
  return command.add_option_function<std::string>(name, record, help)
      ->type_name(layout_of(option))
      ->check(complaint_if_empty);
}

void add_operation(CLI::App& command, Arguments& arguments, const detail::Declaration& declared,
                   bool repeats) {
  CLI::Option* const added = add_declared(command, declared, [&](const std::string& value) {
    arguments.operations.push_back({&declared, value});
  });
  if (repeats) added->trigger_on_parse();
  for (const detail::Option& setting : declared.settings) {
    if (command.get_option_no_throw("--" + detail::dashed(setting.name)) != nullptr) continue;
    add_declared(command, setting,
                 [&](const std::string& value) { arguments.settings[setting.name] = value; });
  }
}

void require_settings_heeded(const CLI::App& command, const Arguments& arguments) {
  for (const auto& setting : arguments.settings) {
    const auto heeds = [&](const Operation& each) { return each.declared->heeds(setting.first); };
    if (std::ranges::any_of(arguments.operations, heeds)) continue;
    std::vector<std::string> owners;
    for (const detail::Declaration& declared : detail::declarations()) {
      const std::string option = "--" + detail::dashed(declared.name);
      if (declared.heeds(setting.first) && command.get_option_no_throw(option) != nullptr)
        owners.push_back(option);
    }
    throw UsageError("--" + detail::dashed(setting.first) + " requires " + detail::one_of(owners) +
                     "; see epicycle " + command.get_name() + " --help");
  }
}

void add_stage(CLI::App& command, Arguments& arguments, Stage stage, const std::string& group) {
  command.option_defaults()->group(group);
  for (const detail::Declaration& declared : detail::declarations()) {
    if (declared.stage != stage) continue;
    add_operation(command, arguments, declared, stage == Stage::edit && declared.name != "basis");
  }
}

/// Every command can change the form and transform. Only edit has the other tools.
void add_changes(CLI::App& command, Arguments& arguments, bool all_tools = false) {
  if (all_tools) {
    add_stage(command, arguments, Stage::edit, "Operations, applied in the order given, after --basis");
  } else {
    command.option_defaults()->group("Form, in this order");
    for (const char* name : {"basis", "elevate"})
      add_operation(command, arguments, detail::declaration(name), false);
  }
  add_stage(command, arguments, Stage::transform, "Then transform, in this order");
}

void add_nurbs_options(CLI::App& command, Arguments& arguments) {
  command.option_defaults()->group("NURBS");
  add_value(command, "--tol", "L", arguments.tolerance,
            "Tolerance (default: 1e-7 of the diagonal, at least 1e-7 mm; a machine: 1e-5)");
  auto* degree = add_value(command, "--nurbs-degree", "P", arguments.nurbs_degree, "2 to 25 (default: 7)");
  command
      .add_flag("--exact", arguments.exact,
                "The exact form or a refusal; for trigonometric shapes up to degree 12")
      ->excludes(degree);
}

void add_output(CLI::App& command, Arguments& arguments) {
  add_value(command, "OUT", "", arguments.output, detail::output_extensions())->required();
  for (const Stage stage : {Stage::offset, Stage::build})
    add_stage(command, arguments, stage, "Shape: an offset, then one of the others");
  add_stage(command, arguments, Stage::sector, "Then cut");
  add_stage(command, arguments, Stage::copies, "Then copy");
  add_nurbs_options(command, arguments);
  command.add_flag("--nurbs-only", arguments.nurbs_only, "No circles, cylinders or tori in a built shape");
  command.option_defaults()->group("Picture");
  command.add_flag("--comb", arguments.comb, "Draw each curve's curvature comb");
  command.add_flag("--no-polygon", arguments.no_polygon, "Leave out the control polygons");
  command.option_defaults()->group("Drawing to cut from");
  command.add_flag("--to-scale", arguments.to_scale, "SVG: the outlines alone, at their true size");
  command.add_flag("--dxf-splines", arguments.dxf_splines, "DXF: the NURBS, not tangent arcs within --tol");
}

void add_convert(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, arguments, Command::convert, "convert",
                  "Write IN as a CAD file, a drawing, a picture or a model", convert_examples);
  add_input(command, arguments);
  add_changes(command, arguments);
  add_output(command, arguments);
}

void add_fit(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, arguments, Command::fit, "fit",
                  "Make closed shapes from points, a formula, wires or a drawing", fit_examples);
  add_value(command, "IN", "", arguments.input,
            "A table of points, or STEP, IGES, BREP, DXF or SVG; none with --formula");
  command.option_defaults()->group("Fit (default for a table: --tol at 1e-4 of its size)");
  auto* interpolate = command.add_flag("--interpolate", arguments.interpolate, "Pass through every point");
  auto* degree = add_value(command, "--degree", "N", arguments.degree, "Least squares at this degree");
  auto* corners = add_value(command, "--corners", "auto|none|K[,K...]", arguments.corners,
                            "Found, never, or at these points, from 0 (default: where needed)");
  const std::string fit_group = degree->get_group();
  add_reading_options(command, arguments, "default: the header's, or mm");
  add_value(command, "--formula", "\"X, Y[, Z]\"", arguments.formula,
            "A curve in t, or a surface in u and v, of period 2 pi");
  add_value(command, "--columns", "X,Y[,Z]", arguments.columns, "By name, or by number from 1");
  add_value(command, "--group", "COLUMN", arguments.group,
            "What tells outlines apart: a column, blank (rows) or none");
  auto* polar = command.add_flag("--polar", arguments.polar, "The rows are angle, in degrees, and radius");
  add_value(command, "--base", "L", arguments.base, "They hold the lift above this radius")->needs(polar);
  add_value(command, "--period", "DEGREES", arguments.period, "They cover this much, and repeat")
      ->needs(polar);
  add_value(command, "--cycle", "DEGREES", arguments.cycle,
            "Their angle for one turn of the cam; 720 for a crank's")
      ->needs(polar);
  add_value(command, "--follower", "KIND", arguments.follower,
            "What touches the cam: knife, flat or roller:RADIUS")
      ->needs(polar);
  add_value(command, "--p-spline", "DEGREE", arguments.p_spline, "Make a p-spline; a surface takes N or N,M")
      ->needs(polar)
      ->excludes(degree);
  auto* spherical = command.add_flag("--spherical", arguments.spherical,
                                     "A p-spline surface from radii by angle and latitude");
  spherical->needs(polar)->excludes(degree);
  command.add_flag("--cylindrical", arguments.cylindrical, "The same by angle and height")
      ->needs(polar)
      ->excludes(degree, spherical);
  add_changes(command, arguments);
  add_output(command, arguments);
  command.get_option("OUT")->required(false);
  command.get_option("--tol")->group(fit_group)->description(
      "The lowest degree that keeps OUT within L of the data");
  interpolate->excludes(degree, "--tol");
  degree->excludes("--tol");
  corners->excludes(polar);
}

/// With a formula, the one file that is named is OUT.
void settle_fit_files(Arguments& arguments) {
  if (!arguments.formula.empty()) {
    if (!arguments.output.empty())
      throw UsageError("give IN or --formula, not both; see epicycle fit --help");
    if (const auto option = table_option(arguments); !option.empty()) {
      throw UsageError(option + " is for tables, not for a formula; leave it out");
    }
    if (!arguments.object.empty()) throw UsageError("a formula gives one object; leave out --object");
    arguments.output = std::exchange(arguments.input, "--formula");
  }
  if (arguments.output.empty())
    throw UsageError("fit needs IN and OUT, or --formula and OUT; see epicycle fit --help");
}

void add_edit(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, arguments, Command::edit, "edit",
                                  "Change one object of IN; a model OUT keeps the others", edit_examples);
  add_input(command, arguments);
  add_changes(command, arguments, true);
  add_output(command, arguments);
}

void add_eval(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, arguments, Command::eval, "eval",
                                  "Print points or derivatives, one x,y,z line each", eval_examples);
  command.add_option("--at", arguments.at, "The parameters; on a surface each is U:V")
      ->type_name("T[,T...]")
      ->allow_extra_args(false)
      ->required();
  add_value(command, "--derivative", "K", arguments.derivative, "The order; on a surface KU:KV");
  add_input(command, arguments);
  add_changes(command, arguments);
  add_stage(command, arguments, Stage::copies, "Then copy");
}

void add_info(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, arguments, Command::info, "info",
                                  "Print each object's form, measures and NURBS", info_examples);
  add_input(command, arguments);
  add_changes(command, arguments);
  add_stage(command, arguments, Stage::copies, "Then copy");
  add_nurbs_options(command, arguments);
}

/// CLI11 reports what is missing first, but a mistyped word is the likelier cause.
std::string usage_complaint(const CLI::App& app, const CLI::ParseError& error) {
  const auto chosen = app.get_subcommands();
  const auto strays = app.remaining(true);
  if (chosen.empty()) {
    return (strays.empty() ? "no command given" : "unknown command \"" + strays.front() + '"') +
           "; see epicycle --help";
  }
  return (strays.empty() ? error.what() : "unexpected argument \"" + strays.front() + '"') +
         "; see epicycle " + chosen.front()->get_name() + " --help";
}

}  // namespace

bool Arguments::has(Stage stage) const {
  return std::ranges::any_of(operations,
                             [&](const Operation& each) { return each.declared->stage == stage; });
}

std::string layout_of(const detail::Option& option) {
  std::string layout;
  for (const detail::Parameter& parameter : option.parameters) {
    const std::string part = std::string(layout.empty() ? 0 : 1, option.separator).append(parameter.symbol);
    layout += parameter.optional ? '[' + part + ']' : part;
  }
  return layout;
}

std::string table_option(const Arguments& arguments) {
  if (arguments.interpolate) return "--interpolate";
  if (!arguments.degree.empty()) return "--degree";
  if (!arguments.corners.empty()) return "--corners";
  if (!arguments.columns.empty()) return "--columns";
  if (!arguments.group.empty()) return "--group";
  if (!arguments.decimal.empty()) return "--decimal";
  return arguments.polar ? "--polar" : "";
}

Arguments parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Trigonometric, rational and polar curves and cyclic surfaces, to NURBS, STEP and IGES.",
               "epicycle");
  app.get_formatter()->column_width(37);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_version_flag("--version", "epicycle " EPICYCLE_VERSION, "Print the version and exit");
  add_convert(app, arguments);
  add_fit(app, arguments);
  add_edit(app, arguments);
  add_eval(app, arguments);
  add_info(app, arguments);
  app.require_subcommand(1);
  app.footer(footer(std::string(convert_examples)
                        .append(fit_examples)
                        .append(edit_examples)
                        .append(eval_examples)
                        .append(info_examples)) +
             "\nepicycle COMMAND --help lists a command's options.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    arguments.command = Command::help;
    arguments.help = help_of(app);
  } catch (const CLI::CallForVersion&) {
    arguments.command = Command::help;
    arguments.help = app.version() + '\n';
  } catch (const CLI::ParseError& error) {
    throw UsageError(usage_complaint(app, error));
  }
  if (arguments.command != Command::help) require_settings_heeded(*app.get_subcommands().front(), arguments);
  if (arguments.command == Command::fit) settle_fit_files(arguments);
  return arguments;
}

}  // namespace epicycle::cli
