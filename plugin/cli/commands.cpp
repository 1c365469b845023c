#include "commands.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "api/read.hpp"
#include "fit_input.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"
#include "options.hpp"

namespace epicycle::cli {
namespace {

std::string place_of(const Arguments& arguments, const Model& model, std::size_t index) {
  return arguments.input + ": " + detail::object_place(model.objects[index], index);
}

Model read_input(const Arguments& arguments, const ReadOptions& options) {
  Model model = read(arguments.input, options);
  for (std::string& warning : model.warnings) warning.insert(0, arguments.input + ": ");
  return model;
}

/// IN with all its objects, whatever --object says.
Model read_whole_input(const Arguments& arguments) {
  ReadOptions options = read_options(arguments);
  options.object.clear();
  return read_input(arguments, options);
}

void require_one_object(const Arguments& arguments, const Model& model) {
  if (model.objects.size() == 1) return;
  detail::fail("{}: there are {} objects; choose one with --object NAME or --object INDEX", arguments.input,
               model.objects.size());
}

std::string output_extension(const Arguments& arguments) {
  return detail::lower_case(std::filesystem::path(arguments.output).extension().string());
}

/// The basis changes first: elevation is stable at any degree, and a change of basis is not.
void change_form(const Arguments& arguments, const FormChange& change, Model& model) {
  for (std::size_t i = 0; i < model.objects.size(); ++i) {
    Geometry& geometry = model.objects[i].geometry;
    detail::at_place(place_of(arguments, model, i), [&] {
      if (change.basis) geometry = detail::with_basis(geometry, *change.basis);
      if (change.elevation) geometry = detail::elevated(geometry, *change.elevation);
    });
  }
}

/// IN, in the form that was asked for.
Model load(const Arguments& arguments) {
  const FormChange change = form_change(arguments);
  Model model = read_input(arguments, read_options(arguments));
  change_form(arguments, change, model);
  return model;
}

std::vector<std::string> nurbs_options_given(const Arguments& arguments) {
  std::vector<std::string> given;
  // A fit and an offset use the tolerance too.
  const bool approximates = arguments.command == Command::fit || !arguments.offset.empty();
  if (!arguments.tolerance.empty() && !approximates) given.emplace_back("--tol");
  if (!arguments.nurbs_degree.empty()) given.emplace_back("--nurbs-degree");
  if (arguments.exact) given.emplace_back("--exact");
  return given;
}

/// A warning and no refusal, so that a script can write several formats with one set of options.
void warn_of_idle_options(const Arguments& arguments, Model& model) {
  const auto warn = [&](std::string_view option, std::string_view reason) {
    model.warnings.push_back(fmt::format("{}: {} has no effect, as {}", arguments.output, option, reason));
  };
  const auto any_object = [&](const auto& test) {
    return std::ranges::any_of(model.objects, test, &Object::geometry);
  };
  const std::string extension = output_extension(arguments);
  if (extension == ".svg" || extension == ".json") {
    for (const std::string& option : nurbs_options_given(arguments))
      warn(option, "this format holds no NURBS");
  }
  if (extension != ".svg") {
    if (arguments.comb) warn("--comb", "this is no picture");
    if (arguments.no_polygon) warn("--no-polygon", "this is no picture");
    return;
  }
  if (arguments.comb && !any_object(as_curve)) warn("--comb", "there is no curve");
  if (arguments.no_polygon && !any_object(detail::has_polygon)) warn("--no-polygon", "there is no polygon");
}

Outcome outcome_of(const Arguments& arguments, const Model& model, Report report) {
  const auto exact = [](const ObjectReport& object) { return object.nurbs && object.nurbs->exact; };
  if (!arguments.nurbs_degree.empty() && std::ranges::all_of(report.objects, exact)) {
    report.warnings.push_back(
        fmt::format("{}: --nurbs-degree has no effect, as an exact NURBS has its own degree",
                    arguments.output.empty() ? arguments.input : arguments.output));
  }
  report.warnings.insert(report.warnings.begin(), model.warnings.begin(), model.warnings.end());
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

Report write_output(const Arguments& arguments, Model& model, const WriteOptions& options,
                    Progress& progress) {
  warn_of_idle_options(arguments, model);
  const std::size_t count = model.objects.size();
  progress.stage(fmt::format("building and writing {} object{}", count, count == 1 ? "" : "s"));
  return write(arguments.output, model.objects, options);
}

Outcome run_convert(const Arguments& arguments, Progress& progress) {
  const WriteOptions options = write_options(arguments);
  Model model = load(arguments);
  require_no_object_lost(arguments);
  return outcome_of(arguments, model, write_output(arguments, model, options, progress));
}

void require_data_kept(const Arguments& arguments) {
  std::error_code no_such_file;
  if (!std::filesystem::equivalent(arguments.input, arguments.output, no_such_file)) return;
  detail::fail("{}: the fit would replace the data that it came from; name another OUT", arguments.input);
}

/// --tol covers the fit and the file together. A mesh needs a large share of it, and a NURBS hardly any.
Outcome run_fit(const Arguments& arguments, Progress& progress) {
  detail::TableFit fitting = fit_options(arguments);
  const FormChange change = form_change(arguments);
  WriteOptions options = write_options(arguments);
  require_data_kept(arguments);
  const std::optional<double> total = fitting.fit.tolerance;
  const bool mesh = output_extension(arguments) == ".stl";
  if (total && mesh) fitting.fit.tolerance = *total / 2;

  detail::FittedObjects fitted = fit_input(arguments, fitting, progress);
  Model& model = fitted.model;
  for (std::string& warning : model.warnings) warning.insert(0, arguments.input + ": ");
  change_form(arguments, change, model);
  if (total) {
    options.nurbs.tolerance =
        mesh ? *total - std::ranges::max(fitted.deviations) : detail::tolerance_left(fitted, *total);
  }
  Report report = write_output(arguments, model, options, progress);
  detail::add_deviations(report, fitted.deviations);
  return outcome_of(arguments, model, std::move(report));
}

Edited edited(const Geometry& geometry, std::optional<Basis> basis, const std::vector<EditStep>& steps) {
  Edited result{{basis ? detail::with_basis(geometry, *basis) : geometry}};
  for (const EditStep& step : steps) {
    Edited next = detail::at_place(step.place, [&] { return step.apply(result.parts.front()); });
    result.parts = std::move(next.parts);
    if (next.deviation) result.deviation = result.deviation.value_or(0) + *next.deviation;
  }
  return result;
}

/// The parts of a split are named NAME-0 and NAME-1.
std::vector<Object> named_parts(const std::string& name, const std::vector<Geometry>& parts) {
  const bool numbered = parts.size() > 1 && !name.empty();
  std::vector<Object> objects;
  objects.reserve(parts.size());
  for (const Geometry& part : parts) {
    objects.push_back({numbered ? fmt::format("{}-{}", name, objects.size()) : name, part});
  }
  return objects;
}

/// A model that edit writes keeps the other objects as they are, and an offset would move them all.
void require_offset_alone(const Arguments& arguments, const Model& model) {
  if (arguments.offset.empty() || model.objects.size() == 1) return;
  detail::fail("{}: --offset would move the other objects too; edit first, then use convert --offset",
               arguments.input);
}

Outcome run_edit(const Arguments& arguments, Progress& progress) {
  const std::optional<Basis> basis = form_change(arguments).basis;
  const std::vector<EditStep> steps = edit_steps(arguments);
  const WriteOptions options = write_options(arguments);
  Model model = read_whole_input(arguments);
  std::size_t index = 0;
  if (arguments.object.empty()) {
    require_one_object(arguments, model);
  } else {
    index = detail::at_place(arguments.input,
                             [&] { return detail::chosen_index(model.objects, arguments.object); });
  }
  progress.stage("editing");
  const Edited result = detail::at_place(place_of(arguments, model, index),
                                         [&] { return edited(model.objects[index].geometry, basis, steps); });
  std::vector<Object> objects = named_parts(model.objects[index].name, result.parts);
  const bool keeps_others = output_extension(arguments) == ".json";
  if (keeps_others) {
    require_offset_alone(arguments, model);
    const auto chosen = model.objects.begin() + static_cast<std::ptrdiff_t>(index);
    objects.insert(objects.begin(), model.objects.begin(), chosen);
    objects.insert(objects.end(), chosen + 1, model.objects.end());
  } else {
    require_no_object_lost(arguments);
  }
  model.objects = std::move(objects);
  Report report = write_output(arguments, model, options, progress);
  if (result.deviation) {
    std::optional<double>& deviation = report.objects[keeps_others ? index : 0].deviation;
    deviation = deviation.value_or(0) + *result.deviation;
  }
  return outcome_of(arguments, model, std::move(report));
}

Outcome run_info(const Arguments& arguments, Progress& progress) {
  const NurbsOptions options = nurbs_options(arguments);
  const Model model = load(arguments);
  progress.stage("measuring");
  Report report = detail::at_place(arguments.input, [&] { return describe(model.objects); });
  for (std::size_t i = 0; i < model.objects.size(); ++i) {
    progress.stage(fmt::format("converting object {} of {}", i + 1, model.objects.size()));
    try {
      const NurbsReport nurbs = detail::report_on_nurbs(model.objects[i].geometry, options);
      report.objects[i].nurbs = nurbs;
      detail::warn_if_approximated(model.objects[i], nurbs, report.warnings);
    } catch (const Error& error) {
      // The measures are worth having even where no NURBS is, unless that is what was asked for.
      const std::string place = place_of(arguments, model, i);
      if (!nurbs_options_given(arguments).empty()) detail::fail("{}: {}", place, error.what());
      report.warnings.push_back(fmt::format("{} has no NURBS by default: {}", place, error.what()));
    }
  }
  return outcome_of(arguments, model, std::move(report));
}

std::string points_text(const Points& points, bool json) {
  std::vector<std::string> rows;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    // Adding zero turns -0 into 0.
    rows.push_back(
        fmt::format("{:.17g},{:.17g},{:.17g}", points(i, 0) + 0.0, points(i, 1) + 0.0, points(i, 2) + 0.0));
  }
  if (json) return fmt::format("{{\"points\": [\n  [{}]\n]}}\n", fmt::join(rows, "],\n  ["));
  return fmt::format("{}\n", fmt::join(rows, "\n"));
}

Outcome run_eval(const Arguments& arguments) {
  const detail::Parameters at = parameters(arguments);
  const detail::DerivativeOrder order = derivative_order(arguments);
  const Model model = load(arguments);
  require_one_object(arguments, model);
  const Points points = detail::at_place(
      place_of(arguments, model, 0), [&] { return detail::evaluate(model.objects[0].geometry, at, order); });
  return {points_text(points, arguments.json), model.warnings};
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
