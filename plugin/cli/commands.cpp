#include "commands.hpp"

#include <algorithm>

#include "api/cad/fit_file.hpp"
#include "api/formats.hpp"
#include "api/report.hpp"
#include "machine.hpp"
#include "options.hpp"
#include "points.hpp"
#include "progress.hpp"

namespace epicycle::cli {
namespace {

using detail::FileModel;
using Steps = std::vector<detail::Step>;

std::string place_of(const Arguments& arguments, const Model& model, std::size_t index) {
  return arguments.input + ": " + detail::object_place(model.objects[index], index);
}

FileModel with_placed_warnings(const Arguments& arguments, FileModel model) {
  for (std::string& warning : model.warnings) warning.insert(0, arguments.input + ": ");
  return model;
}

/// IN with all its objects, whatever --object says.
FileModel read_whole_input(const Arguments& arguments) {
  ReadOptions options = read_options(arguments);
  options.object.clear();
  return with_placed_warnings(arguments, detail::read_forms(arguments.input, options));
}

void require_one_object(const Arguments& arguments, const Model& model) {
  if (model.objects.size() == 1) return;
  detail::fail("{}: there are {} objects; choose one with --object NAME or --object INDEX", arguments.input,
               model.objects.size());
}

/// The format's name. A wrong extension is refused before any work is done.
std::string_view format_of_output(const Arguments& arguments) {
  return detail::at_place(detail::path_in_message(arguments.output),
                          [&] { return detail::output_format(arguments.output).name; });
}

void change_each(const Arguments& arguments, const Steps& steps, Model& model) {
  for (std::size_t i = 0; i < model.objects.size(); ++i) {
    model.objects[i] = detail::at_place(place_of(arguments, model, i),
                                        [&] { return edited(model.objects[i], steps).objects.front(); });
  }
}

/// IN's forms, as they are after the steps.
FileModel changed(const Arguments& arguments, const Steps& steps, FileModel read) {
  FileModel model = with_placed_warnings(arguments, std::move(read));
  change_each(arguments, steps, model);
  return model;
}

/// For a command that builds nothing.
Model with_copies(const Arguments& arguments, const Symmetry& symmetry, FileModel model) {
  const Symmetry left = copies_left(model, symmetry, model.warnings);
  return {detail::at_place(arguments.input, [&] { return detail::copies_of(model.objects, left); }),
          model.warnings};
}

std::vector<std::string> warnings_to_show(const Arguments& arguments, std::vector<std::string> warnings) {
  if (arguments.as_data) return warnings;
  for (std::string& warning : warnings) warning = detail::spelled(warning, in_command_words);
  return warnings;
}

Outcome outcome_of(const Arguments& arguments, const Model& model, Report report) {
  const auto exact = [](const ObjectReport& object) { return object.nurbs && object.nurbs->exact; };
  if (!arguments.nurbs_degree.empty() && std::ranges::all_of(report.objects, exact)) {
    report.warnings.push_back(
        fmt::format("{}: `nurbs_degree` has no effect, as an exact NURBS has its own degree",
                    arguments.output.empty() ? arguments.input : arguments.output));
  }
  report.warnings.insert(report.warnings.begin(), model.warnings.begin(), model.warnings.end());
  report.warnings = warnings_to_show(arguments, report.warnings);
  return {arguments.json ? to_json(report) : to_text(report), report.warnings};
}

void require_no_object_lost(const Arguments& arguments) {
  std::error_code no_such_file;
  if (arguments.object.empty() ||
      !std::filesystem::equivalent(arguments.input, arguments.output, no_such_file))
    return;
  if (read_whole_input(arguments).objects.size() == 1) return;
  detail::fail(
      "{}: writing one object over this file would lose its others; name another OUT, or use edit, which "
      "keeps them",
      arguments.input);
}

void add_warnings_of(const Steps& steps, Model& model) {
  for (const detail::Step& step : steps)
    model.warnings.insert(model.warnings.end(), step.warnings.begin(), step.warnings.end());
}

/// `tolerance_served` says that a fit or an edit had a use for --tol, even if the file has none.
Report write_output(const Arguments& arguments, Model& model, const Output& output, Progress& progress,
                    bool tolerance_served = false) {
  detail::at_place(arguments.input, [&] { require_suited(output.steps, model.objects); });
  add_warnings_of(output.steps, model);
  WriteOptions options = output.options;
  const std::size_t count = model.objects.size();
  progress.stage(fmt::format("building and writing {} object{}", count, count == 1 ? "" : "s"));
  Report report = write(arguments.output, model.objects, options);
  if (tolerance_served) options.nurbs.tolerance.reset();
  detail::warn_of_idle_options(arguments.output, model.objects, options, model.warnings);
  return report;
}

Outcome run_machine(const Arguments& arguments, MachineFile file, Progress& progress) {
  const Report report = machine_report(arguments, std::move(file.machine), progress);
  return outcome_of(arguments, {.warnings = std::move(file.warnings)}, report);
}

Outcome run_convert(const Arguments& arguments, Progress& progress) {
  Output output = output_of(arguments);
  const Steps steps = changes(arguments);
  auto input = detail::read_input(arguments.input, read_options(arguments));
  if (auto* machine = std::get_if<MachineFile>(&input))
    return run_machine(arguments, std::move(*machine), progress);
  FileModel model = changed(arguments, steps, std::get<FileModel>(std::move(input)));
  output.options.symmetry = copies_left(model, output.options.symmetry, model.warnings);
  require_no_object_lost(arguments);
  return outcome_of(arguments, model, write_output(arguments, model, output, progress));
}

void require_data_kept(const Arguments& arguments) {
  std::error_code no_such_file;
  if (!std::filesystem::equivalent(arguments.input, arguments.output, no_such_file)) return;
  detail::fail("{}: the fit would replace the data that it came from; name another OUT", arguments.input);
}

/// The formula, or the wires, the drawing or the table in IN.
detail::FittedObjects fit_input(const Arguments& arguments, const detail::TableFit& options,
                                Progress& progress) {
  if (!arguments.formula.empty()) {
    progress.stage("fitting the formula");
    return detail::at_place(arguments.input, [&] {
      return detail::fit_formula_object(arguments.formula, options.fit.tolerance, arguments.units);
    });
  }
  const std::string for_tables = arguments.units.empty() ? table_option(arguments) : "--units";
  return detail::fit_file(arguments.input, options, for_tables, [&](std::size_t index, std::size_t count) {
    progress.stage(fmt::format("fitting outline {} of {}", index + 1, count));
  });
}

/// As `fit_input`, within a share of --tol. That, the deviations and a tolerance that a refusal offers are
/// at the size that a transform will give the data.
detail::FittedObjects fit_within_share(const Arguments& arguments, detail::TableFit options, double share,
                                       double stretch, Progress& progress) {
  // A stretch or a tolerance that is not positive and finite is refused elsewhere, as it was given.
  const double to_data = stretch > 0 && std::isfinite(stretch) ? share / stretch : share;
  if (options.fit.tolerance.value_or(0) > 0) *options.fit.tolerance *= to_data;
  const std::string note = fmt::format("the data are fitted within {:g} times --tol", to_data);
  detail::FittedObjects fitted =
      detail::with_tolerance_share(to_data, note, [&] { return fit_input(arguments, options, progress); });
  detail::scale_fit_figures(fitted, stretch);
  return fitted;
}

/// --tol covers the fit and the file together. Triangles and arcs need a large share of it, and a NURBS
/// hardly any.
Outcome run_fit(const Arguments& arguments, Progress& progress) {
  const detail::TableFit fitting = fit_options(arguments);
  const Steps steps = changes(arguments);
  Output output = output_of(arguments);
  WriteOptions& options = output.options;
  require_data_kept(arguments);
  const std::optional<double> total = fitting.fit.tolerance;
  const bool coarse = detail::at_place(detail::path_in_message(arguments.output), [&] {
    return detail::approximates_coarsely(arguments.output, options);
  });
  const double share = coarse ? 0.5 : 1;

  detail::FittedObjects fitted = fit_within_share(arguments, fitting, share, stretch_of(steps), progress);
  Model& model = fitted.model;
  for (std::string& warning : model.warnings) warning.insert(0, arguments.input + ": ");
  change_each(arguments, steps, model);
  if (total) {
    options.nurbs.tolerance =
        coarse ? *total - std::ranges::max(fitted.deviations) : detail::tolerance_left(fitted, *total);
  }
  Report report = write_output(arguments, model, output, progress, true);
  detail::add_fit_figures(report, fitted);
  return outcome_of(arguments, model, std::move(report));
}

/// A model that edit writes keeps the other objects as they are, and an offset would move them all.
void require_offset_alone(const Arguments& arguments, const Model& model) {
  if (!arguments.has(detail::Stage::offset) || model.objects.size() == 1) return;
  detail::fail("{}: --offset would move the other objects too; edit first, then use convert --offset",
               arguments.input);
}

/// As `edited`. The edits that approximate within --tol share a part of it, at the size that a transform
/// will give their result.
detail::Edited edited_within(const Object& object, Steps steps, std::optional<double> total, double share) {
  const auto count = static_cast<double>(std::ranges::count_if(steps, detail::takes_tolerance));
  if (count == 0) return edited(object, steps);
  const double stretch = stretch_of(steps);
  const double each = share / count / (stretch > 0 && std::isfinite(stretch) ? stretch : 1);
  for (detail::Step& step : steps) step.tolerance = total && *total > 0 ? each * *total : total;
  return detail::with_tolerance_share(each, fmt::format("the edit gets {:g} times --tol", each),
                                      [&] { return edited(object, steps); });
}

Outcome run_edit(const Arguments& arguments, Progress& progress) {
  const Steps steps = changes(arguments);
  if (steps.empty() && !arguments.has(detail::Stage::offset)) {
    throw UsageError("no operation given; see epicycle edit --help, or use convert");
  }
  Output output = output_of(arguments);
  FileModel model = read_whole_input(arguments);
  output.options.symmetry = copies_left(model, output.options.symmetry, model.warnings);
  std::size_t index = 0;
  if (arguments.object.empty()) {
    require_one_object(arguments, model);
  } else {
    index = detail::at_place(arguments.input,
                             [&] { return detail::chosen_index(model.objects, arguments.object); });
  }
  progress.stage("editing");
  const bool keeps_others = format_of_output(arguments) == "json";
  std::optional<double>& tolerance = output.options.nurbs.tolerance;
  const double share = keeps_others && output.steps.empty() ? 1 : 0.5;
  auto [objects, deviation] = detail::at_place(place_of(arguments, model, index), [&] {
    return edited_within(model.objects[index], steps, tolerance, share);
  });
  const bool shared = std::ranges::any_of(steps, detail::takes_tolerance);
  if (shared && tolerance && share < 1) *tolerance *= 1 - share;
  add_warnings_of(steps, model);
  if (keeps_others) {
    require_offset_alone(arguments, model);
    const auto chosen = model.objects.begin() + static_cast<std::ptrdiff_t>(index);
    objects.insert(objects.begin(), model.objects.begin(), chosen);
    objects.insert(objects.end(), chosen + 1, model.objects.end());
  } else {
    require_no_object_lost(arguments);
  }
  model.objects = std::move(objects);
  Report report =
      detail::with_tolerance_share(shared && share < 1 ? 1 - share : 1, "the edit leaves half of --tol",
                                   [&] { return write_output(arguments, model, output, progress, shared); });
  if (deviation) {
    // A ring makes one object of them all.
    const std::size_t each = report.objects.size() / detail::places_of(output.options.symmetry, 1).size();
    for (std::size_t i = keeps_others && index < each ? index : 0; i < report.objects.size(); i += each)
      report.objects[i].deviation = report.objects[i].deviation.value_or(0) + *deviation;
  }
  return outcome_of(arguments, model, std::move(report));
}

Outcome run_info(const Arguments& arguments, Progress& progress) {
  const NurbsOptions options = nurbs_options(arguments);
  const Steps steps = changes(arguments);
  const Symmetry symmetry = symmetry_of(arguments);
  auto input = detail::read_input(arguments.input, read_options(arguments));
  if (auto* machine = std::get_if<MachineFile>(&input))
    return run_machine(arguments, std::move(*machine), progress);
  const Model model =
      with_copies(arguments, symmetry, changed(arguments, steps, std::get<FileModel>(std::move(input))));
  progress.stage("measuring");
  const bool insist = options.tolerance || options.exact || !arguments.nurbs_degree.empty();
  const auto show = [&](std::size_t index) {
    progress.stage(fmt::format("converting object {} of {}", index + 1, model.objects.size()));
  };
  return outcome_of(arguments, model, detail::at_place(arguments.input, [&] {
                      return detail::describe_with_nurbs(model.objects, options, insist, show);
                    }));
}

Outcome run_eval(const Arguments& arguments) {
  const Query asked = query(arguments);
  const Steps steps = changes(arguments);
  const Symmetry symmetry = symmetry_of(arguments);
  const Model model =
      with_copies(arguments, symmetry,
                  changed(arguments, steps, detail::read_forms(arguments.input, read_options(arguments))));
  require_one_object(arguments, model);
  const Points points = detail::at_place(place_of(arguments, model, 0),
                                         [&] { return answer_to(asked, model.objects[0].geometry); });
  return {points_text(points, arguments.json), warnings_to_show(arguments, model.warnings)};
}

}  // namespace

Outcome run(const Arguments& arguments) {
  Progress progress;
  switch (arguments.command) {
    case Command::convert:
      return run_convert(arguments, progress);
    case Command::fit:
      return run_fit(arguments, progress);
    case Command::edit:
      return run_edit(arguments, progress);
    case Command::eval:
      return run_eval(arguments);
    case Command::info:
      return run_info(arguments, progress);
    case Command::help:
      break;
  }
  return {arguments.help};
}

}  // namespace epicycle::cli
