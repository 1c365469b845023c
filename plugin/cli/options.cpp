#include "options.hpp"

#include <algorithm>

namespace epicycle::cli {
namespace {

using detail::fail;
using detail::in_quotes;
using detail::real_number;
using detail::Stage;
using detail::whole_number;
using detail::Words;
using detail::words_between;

/// Runs `parse`, whose refusal is then a wrong use of the option.
template <class Parse>
auto for_option(std::string_view option, const Parse& parse) {
  try {
    return parse();
  } catch (const Error& error) {
    throw UsageError(spelled(detail::placed(option, error), in_command_words));
  }
}

Geometry curve_in_file(const std::string& file) {
  const Model model = read(file);
  if (model.objects.size() == 1) return model.objects.front().geometry;
  fail("{} has {} objects; write one to a file of its own, with convert --object", file,
       model.objects.size());
}

/// As the Python package hands it over: bit for bit, and with nothing to guess.
Thickness thickness_in_json(const std::string& file) {
  const detail::JsonValue json =
      detail::JsonValue::parse(detail::read_bytes(detail::platform::path_of(file)));
  const std::vector<detail::JsonValue> rows = json.at("table").items(std::string::npos);
  Thickness thickness;
  thickness.table.resize(std::ssize(rows), rows.empty() ? 0 : rows.front().numbers().size());
  for (Eigen::Index i = 0; i < thickness.table.rows(); ++i) {
    const Values row = rows[static_cast<std::size_t>(i)].numbers();
    if (row.size() != thickness.table.cols()) fail("the rows of the table differ in length");
    thickness.table.row(i) = row.transpose();
  }
  if (const auto angles = json.find("angles_u")) thickness.angles_u = angles->numbers();
  if (const auto angles = json.find("angles_v")) thickness.angles_v = angles->numbers();
  return thickness;
}

detail::Syntax command_syntax(char between_items = ',') {
  detail::Syntax syntax = detail::plain_syntax(between_items);
  syntax.curve = curve_in_file;
  return syntax;
}

/// Empty if the option was not given.
template <class Parse>
auto if_given(std::string_view option, const std::string& text, const Parse& parse) {
  return text.empty() ? std::nullopt : std::optional(for_option(option, [&] { return parse(text); }));
}

std::string option_of(const detail::Option& declared) { return "--" + detail::dashed(declared.name); }

char decimal_of(const Arguments& arguments) {
  return if_given("--decimal", arguments.decimal, detail::decimal_mark).value_or(0);
}

bool names_thickness_table(const Operation& operation) {
  std::error_code unreadable;
  return std::ranges::count(operation.declared->parameters, detail::Parameter::Type::thickness,
                            &detail::Parameter::type) > 0 &&
         std::filesystem::exists(detail::platform::path_of(operation.value), unreadable);
}

/// One word for each parameter.
Words words_for(const detail::Option& option, const std::string& text) {
  const std::size_t count = option.parameters.size();
  if (count < 2) return Words(count, text);
  const bool sides = option.separator == 'x';
  Words words = words_between(option.separator, sides ? detail::lower_case(text) : text);
  for_option(option_of(option), [&] {
    if (words.size() != count && (words.size() + 1 != count || !option.parameters.back().optional)) {
      fail("{} is not of the form {}", in_quotes(text), layout_of(option));
    }
    if (sides) detail::require_units_alike(text, words[0], words[1]);
  });
  return words;
}

detail::Step step_of(const Arguments& arguments, const Operation& operation) {
  const detail::Declaration& declared = *operation.declared;
  std::map<std::string_view, Words> settings;
  for (const detail::Option& setting : declared.settings) {
    const auto given = arguments.settings.find(setting.name);
    if (given != arguments.settings.end()) settings[setting.name] = words_for(setting, given->second);
  }
  detail::Syntax syntax = command_syntax();
  syntax.decimal = decimal_of(arguments);
  if (arguments.as_data) syntax.table = thickness_in_json;
  const auto parse = [&] { return syntax.step(declared, words_for(declared, operation.value), settings); };
  // A file that cannot be read is a refusal, and no wrong usage.
  const bool reads_file = std::ranges::any_of(declared.parameters, [](const detail::Parameter& each) {
    return each.type == detail::Parameter::Type::curve || each.type == detail::Parameter::Type::thickness;
  });
  detail::Step step = reads_file ? parse() : for_option("", parse);
  if (declared.stage != Stage::edit || arguments.command == Command::edit) {
    step.place = option_of(declared) + (operation.value.empty() ? "" : " ") + operation.value;
  }
  return step;
}

std::vector<Operation> operations_of(const Arguments& arguments, Stage stage) {
  std::vector<Operation> found = arguments.operations;
  std::erase_if(found, [&](const Operation& each) { return each.declared->stage != stage; });
  return found;
}

PolarOptions polar_options(const Arguments& arguments) {
  const auto angle = [](const std::string& degrees) { return command_syntax().angle(degrees); };
  return {.base = if_given("--base", arguments.base, detail::parse_length),
          .period = if_given("--period", arguments.period, angle).value_or(PolarOptions{}.period),
          .cycle = if_given("--cycle", arguments.cycle, angle).value_or(PolarOptions{}.cycle)};
}

Query query_at(const Words& lists) {
  std::vector<double> first;
  std::vector<double> second;
  for (const std::string& list : lists) {
    for (const std::string& word : words_between(',', list)) {
      const Words pair = words_between(':', word);
      if (pair.size() > 2) fail("{} has more than two numbers", in_quotes(word));
      first.push_back(real_number(pair[0]));
      if (pair.size() == 2) second.push_back(real_number(pair[1]));
    }
  }
  const auto count = std::ssize(first);
  if (second.empty()) return {Values::Map(first.data(), count)};
  if (second.size() != first.size()) fail("give every parameter as T, or every one as U:V");
  return {Values::Map(first.data(), count), Values::Map(second.data(), count)};
}

}  // namespace

std::string in_command_words(const detail::Term& term) {
  if (term.name == "read") return "convert, or edit";
  if (term.name == "read_machine") return "convert, or info";
  if (term.name == "fit_table" || term.name == "fit_wires") return "fit";
  if (term.name == "fit_outline") return "--corners auto";
  if (term.name == "offset_contour" || term.name == "offset_surface") return "--offset";
  return term.name.empty() ? term.value : as_option(term);
}

std::vector<detail::Step> changes(const Arguments& arguments) {
  std::vector<Operation> edits = operations_of(arguments, Stage::edit);
  // The basis changes first: elevation is stable at any degree, and a change of basis is not.
  std::stable_partition(edits.begin(), edits.end(),
                        [](const Operation& each) { return each.declared->name == "basis"; });
  std::vector<detail::Step> steps;
  for (const Operation& edit : edits) {
    if (edit.declared->name == "split" && &edit != &edits.back()) {
      throw UsageError("--split must be the last operation; edit each part in a further run, with --object");
    }
    steps.push_back(step_of(arguments, edit));
  }
  // Options that do not repeat are recorded in the order of their declarations.
  for (const Operation& each : operations_of(arguments, Stage::transform))
    steps.push_back(step_of(arguments, each));
  return steps;
}

ReadOptions read_options(const Arguments& arguments) {
  if_given("--units", arguments.units, detail::millimetres_in);
  // A file of surfaces is no table, unless it is fitted.
  const bool mark_is_taken =
      arguments.command != Command::fit && std::ranges::any_of(arguments.operations, names_thickness_table);
  const auto nfp = std::ranges::find(arguments.operations, &detail::declaration("nfp"), &Operation::declared);
  return {
      .format = arguments.from,
      .units = arguments.units,
      .object = arguments.object,
      .decimal = mark_is_taken ? '\0' : decimal_of(arguments),
      .flux = if_given("--flux", arguments.flux, real_number),
      .nfp = nfp == arguments.operations.end() ? std::nullopt : if_given("--nfp", nfp->value, whole_number)};
}

Symmetry symmetry_of(const Arguments& arguments) {
  std::vector<detail::Step> steps;
  for (const Operation& each : operations_of(arguments, Stage::copies))
    steps.push_back(step_of(arguments, each));
  return with_steps({}, steps).symmetry;
}

NurbsOptions nurbs_options(const Arguments& arguments) {
  return {
      .tolerance = if_given("--tol", arguments.tolerance, detail::parse_length),
      .degree =
          if_given("--nurbs-degree", arguments.nurbs_degree, whole_number).value_or(NurbsOptions{}.degree),
      .exact = arguments.exact,
      .nurbs_only = arguments.nurbs_only};
}

detail::TableFit fit_options(const Arguments& arguments) {
  const ReadOptions reading = read_options(arguments);
  detail::TableFit options{
      .table = {.units = reading.units, .group = arguments.group, .decimal = reading.decimal},
      .object = reading.object,
      .interpolate = arguments.interpolate,
      .fit = {.degree = if_given("--degree", arguments.degree, whole_number),
              .tolerance = nurbs_options(arguments).tolerance}};
  if (arguments.spherical) options.surface = PolarBasis::spherical;
  if (arguments.cylindrical) options.surface = PolarBasis::cylindrical;
  if (!arguments.p_spline.empty())
    for_option("--p-spline", [&] { command_syntax().set_p_spline(options, arguments.p_spline); });
  if (!arguments.columns.empty()) options.table.columns = words_between(',', arguments.columns);
  const auto corners = [](const std::string& list) { return command_syntax().corners(list); };
  // Only a smooth curve has a basis, or a degree to raise.
  const Corners usual{arguments.has(Stage::edit) ? Corners::Rule::none : Corners::Rule::where_needed};
  options.corners = if_given("--corners", arguments.corners, corners).value_or(usual);
  if (arguments.polar) options.polar = polar_options(arguments);
  const auto follower = [](const std::string& word) { return command_syntax().follower(word); };
  options.follower = if_given("--follower", arguments.follower, follower);
  return options;
}

Output output_of(const Arguments& arguments) {
  const WriteOptions options{
      .nurbs = nurbs_options(arguments),
      .svg = {.polygon = !arguments.no_polygon, .comb = arguments.comb, .to_scale = arguments.to_scale},
      .dxf_splines = arguments.dxf_splines};
  const std::vector<Operation> builds = operations_of(arguments, Stage::build);
  if (builds.size() > 1) {
    throw UsageError(fmt::format("give only one of {} and {}", option_of(*builds[0].declared),
                                 option_of(*builds[1].declared)));
  }
  std::vector<detail::Step> steps;
  for (const Operation& each : arguments.operations) {
    if (each.declared->stage >= Stage::offset) steps.push_back(step_of(arguments, each));
  }
  return {for_option("", [&] { return with_steps(options, steps); }), steps};
}

Query query(const Arguments& arguments) {
  Query asked = for_option("--at", [&] { return query_at(arguments.at); });
  const auto orders = [](const std::string& word) { return command_syntax(':').orders(word); };
  asked.orders = if_given("--derivative", arguments.derivative, orders).value_or(asked.orders);
  return asked;
}

}  // namespace epicycle::cli
