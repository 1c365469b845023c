#include "api/operations.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <functional>
#include <utility>

#include "api/builds.hpp"
#include "api/edit.hpp"
#include "epicycle/transform.hpp"
#include "forms/basis.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

using Arguments = std::vector<Argument>;

struct Operation {
  Declaration declared;
  /// An edit or a transform has the first, and the later stages the second.
  std::function<Edited(const Object&, const Step&)> change{};
  std::function<void(WriteOptions&, const Arguments&)> ask{};
  /// Of a transform that changes lengths; it takes the first argument.
  double (*stretch)(const Argument&) = nullptr;
  /// Of a build, for `require_suited`.
  void (*check)(const Arguments&, const std::vector<Object>&) = nullptr;
  bool takes_tolerance = false;
};

template <class Value>
Value argument_as(const Argument& argument, const Value* /*type*/) {
  return std::get<Value>(argument);
}

template <class Value>
std::optional<Value> argument_as(const Argument& argument, const std::optional<Value>* /*type*/) {
  if (std::holds_alternative<std::monostate>(argument)) return std::nullopt;
  return std::get<Value>(argument);
}

/// Calls `function` with the arguments as values of these types.
template <class... Types, class Function>
auto unpacked(const Arguments& arguments, const Function& function) {
  return [&]<std::size_t... index>(std::index_sequence<index...>) {
    return function(argument_as(arguments.at(index), static_cast<std::decay_t<Types>*>(nullptr))...);
  }
  (std::index_sequence_for<Types...>{});
}

Edited as_edited(const std::string& name, const Geometry& geometry) { return {{{name, geometry}}}; }

template <class Form>
Edited as_edited(const std::string& name, const Fitted<Form>& fitted) {
  return {{{name, fitted.form}}, fitted.deviation};
}

Edited as_edited(const std::string& name, const std::vector<Geometry>& parts) {
  Edited result;
  for (const Geometry& part : parts) {
    result.objects.push_back({name.empty() ? "" : fmt::format("{}-{}", name, result.objects.size()), part});
  }
  return result;
}

template <class Result, class... Types>
Operation edit(Option option, Result (*tool)(const Geometry&, Types...), std::vector<Option> settings = {}) {
  return {{std::move(option), Stage::edit, std::move(settings)},
          [tool](const Object& object, const Step& step) {
            return as_edited(object.name,
                             unpacked<Types...>(step.arguments, std::bind_front(tool, object.geometry)));
          }};
}

template <class... Types>
Operation transform(Option option, Geometry (*map)(const Geometry&, Types...),
                    double (*stretch)(const Argument&) = nullptr) {
  return {
      .declared = {std::move(option), Stage::transform}, .change = edit({}, map).change, .stretch = stretch};
}

template <class Shape, class... Types>
Operation build(Option option, Shape (*make)(Types...), std::vector<Option> settings = {},
                decltype(Operation::check) check = nullptr) {
  return {.declared = {std::move(option), Stage::build, std::move(settings)},
          .ask = [make](WriteOptions& options,
                        const Arguments& arguments) { options.build = unpacked<Types...>(arguments, make); },
          .check = check};
}

Edited displace_object(const Object& object, const Step& step) {
  const auto displace = [&](const Thickness& distance, std::optional<int> periods) {
    return displaced_surface(object.geometry, distance, periods, step.tolerance);
  };
  return as_edited(object.name, unpacked<Thickness, std::optional<int>>(step.arguments, displace));
}

void check_extrusion_axis(const Arguments& arguments, const std::vector<Object>& objects) {
  if (const auto* direction = std::get_if<Vector>(&arguments.back()))
    require_along_normal(*direction, objects);
}

double largest_stretch(const Argument& matrix) {
  const auto& linear = std::get<Eigen::Matrix3d>(matrix);
  return std::sqrt(Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>()
                       .computeDirect(linear.transpose() * linear)
                       .eigenvalues()[2]);
}

// clang-format off
std::vector<Operation> all_operations() {
  using enum Parameter::Type;
  const Parameter k{"k", whole, "K"};
  const Parameter t{"t", number, "T"};
  const Option about{"axis", {{"origin", vector, "POINT"}, {"direction", vector, "DIRECTION", true}}, "The axis of a twist and a taper, or of a revolution"};
  const Option twist{"twist", {{"twist", angle, "DEGREES"}}, "Turn an extrusion's top; or a bar or a profile, in one round"};
  const Option sizes{"sizes", {{"sizes", numbers, "LIST"}}, "Factors on a tube, a bar or a profile, evenly along the path"};
  const Option frame{"frame", {{"frame", text, "minimal|centroid"}}, "How a bar or a profile lies; centroid: its height points outward"};
  const Option periods{"periods", {{"periods", whole, "N"}}, "The TABLE's rows repeat N times round u"};
  return {
    edit({"basis", {{"basis", basis, "B"}}, basis_names()}, with_basis),
    edit({"elevate", {{"r", orders, "R"}}, "Add R to the degree (two numbers: a surface's u and v); a p-spline's is multiplied"}, elevated,
         {{"best_start", {}, "Start the elevated tangent polygon where it keeps its symmetry"}}),
    edit({"move", {k, {"point", point, "POINT"}}, "Put control point K, from 0, there"}, moved),
    edit({"through", {t, {"target", point, "POINT"}}, "Move one point so that the curve passes there at T"}, through),
    edit({"weight", {k, {"weight", number, "B"}}, "Set weight K, unless that makes a pole"}, with_weight),
    edit({"nodes", {{"nodes", numbers, "LIST"}}, "The same curve in the barycentric basis, on these nodes"}, with_nodes),
    edit({"slide", {k, t}, "Barycentric: slide point K along the curve to T"}, slid),
    edit({"insert", {{"t", pair, "T"}}, "Barycentric: add a point on the curve at T, or at each of two"}, inserted),
    edit({"standard_form", {}, "Open rational: make both end weights 1"}, standard_form),
    edit({"reparametrise", {{"lambda", number, "LAMBDA"}}, "Open rational: change the pace; from 0 to 1, 0.5 keeps it"}, reparametrised),
    edit({"insert_knot", {t}, "P-spline: add a knot"}, with_knot),
    edit({"remove_knot", {t}, "P-spline: remove a knot, unless that changes the curve"}, without_knot),
    edit({"radius", {k, {"radius", length, "L"}}, "P-spline: move control point K along its ray"}, with_radius),
    edit({"split", {t}, "P-spline: cut it into two objects"}, split),
    edit({"surface_knot", {{"along", text, "s|t"}, {"value", number, "T"}}, "P-spline surface: add a knot along s, or t"}, with_surface_knot),
    edit({"surface_radius", {{"i", whole, "I"}, {"j", whole, "J"}, {"radius", length, "L"}}, "P-spline surface: move control point I, J along its ray"}, with_surface_radius),
    edit({"arc_length", {}, "Closed: the same shape at constant speed"}, at_constant_speed),
    edit({"reduce", {{"tolerance", length, "L"}}, "Trigonometric: the lowest degree within L"}, at_lowest_degree),
    edit({"smooth", {{"tolerance", length, "L"}}, "Contour: one smooth curve within L"}, as_smooth_curve),
    edit({"reverse", {}, "The same shape, run the other way; a surface along u"}, reversed_form),
    edit({"shift", {{"phase", pair, "PHASE"}}, "Trigonometric: start at this parameter; a surface takes two"}, shifted_form),
    edit({"isocurve", {{"held", text, "u|v"}, {"value", number, "T"}}, "Surface: the curve on which u, or v, is T"}, isocurve),
    {.declared = {{"displace", {{"distance", thickness, "TABLE"}}, "Surface: move it along its normal by these lengths"}, Stage::edit, {periods}},
     .change = displace_object, .takes_tolerance = true},
    {{{"name", {{"name", text, "TEXT"}}, "The name that files give it"}},
     [](const Object& object, const Step& step) { return as_edited(std::get<std::string>(step.arguments[0]), object.geometry); }},

    transform({"transform", {{"matrix", matrix, "MATRIX"}}, "Multiply by a 3 by 3 matrix, given by rows"},
              +[](const Geometry& g, const Eigen::Matrix3d& linear) { return epicycle::transformed(g, linear); }, largest_stretch),
    transform({"scale", {{"factor", number, "K"}}, "Scale about the origin"}, epicycle::scaled,
              [](const Argument& factor) { return std::get<double>(factor); }),
    transform({"rotate", {{"angle", angle, "DEGREES"}, {"axis", vector, "VECTOR", true}}, "Turn anticlockwise about z, or about this axis"},
              +[](const Geometry& g, double by, const std::optional<Vector>& axis) { return epicycle::rotated(g, by, axis.value_or(Vector::UnitZ())); }),
    transform({"translate", {{"shift", vector, "VECTOR"}}, "Move by this vector"}, epicycle::translated),

    {.declared = {{"offset", {{"distance", length, "L"}}, "Move each plane curve or closed surface outward; inward if negative"}, Stage::offset},
     .ask = [](WriteOptions& options, const Arguments& distance) { options.offset = std::get<double>(distance[0]); }},

    build({"face", {}, "A plane face; a curve inside another is a hole"}, +[] { return Face{}; }),
    build({"extrude", {{"height", length, "L"}}, "That face, extruded along its normal"}, extrusion_from,
          {twist, {"taper", {{"taper", number, "K"}}, "Scale an extrusion's top by K"}, about}, check_extrusion_axis),
    build({"revolve", {{"angle", angle, "DEGREES"}}, "That face, or an open curve, revolved about the y axis"}, revolution_from,
          {{"axis", {about.parameters[0], {"direction", vector, "DIRECTION"}}, about.help}}),
    build({"tube", {{"radius", length, "RADIUS"}}, "A round tube along each curve"}, tube_from, {sizes}),
    build({"bar", {{"width", length, "W"}, {"height", length, "H"}}, "A rectangular bar along each curve", 'x'}, bar_from, {twist, sizes, frame}),
    build({"profile", {{"profile", curve, "CURVE"}}, "A closed curve, swept along each curve"}, sweep_from, {twist, sizes, frame}),
    build({"loft", {}, "One solid through all the closed curves, in their order"}, loft_from,
          {{"ring", {}, "Close the loft from its last section to its first"}, {"ruled", {}, "Loft straight from each section to the next"}}),
    build({"wall", {{"thickness", thickness, "L|TABLE"}}, "The solid between a closed surface and its offset"}, wall_from, {periods}),

    {.declared = {{"sector", {{"from", angle, "FROM"}, {"to", angle, "TO"}}, "Of each ring about z, the part between these angles, in degrees"}, Stage::sector},
     .ask = [](WriteOptions& options, const Arguments& ends) { options.sector = Interval{std::get<double>(ends[0]), std::get<double>(ends[1])}; }},

    {.declared = {{"nfp", {{"nfp", whole, "N"}}, "N copies, turned evenly about z; or as a FOCUS file's flags ask"}, Stage::copies},
     .ask = [](WriteOptions& options, const Arguments& count) { options.symmetry.nfp = std::get<int>(count[0]); }},
    {.declared = {{"stellsym", {}, "Each also as (x, -y, -z)"}, Stage::copies},
     .ask = [](WriteOptions& options, const Arguments&) { options.symmetry.stellsym = true; }}};
}
// clang-format on

const std::vector<Operation>& operations() {
  static const std::vector<Operation> all = all_operations();
  return all;
}

const Operation& operation_of(const Step& step) {
  return operations().at(step.operation - declarations().data());
}

}  // namespace

const std::vector<Declaration>& declarations() {
  static const std::vector<Declaration> all = [] {
    std::vector<Declaration> list(operations().size());
    std::ranges::transform(operations(), list.begin(), &Operation::declared);
    return list;
  }();
  return all;
}

bool Declaration::heeds(std::string_view setting) const {
  return std::ranges::count(settings, setting, &Option::name) > 0;
}

bool takes_tolerance(const Step& step) { return operation_of(step).takes_tolerance; }

const Declaration& declaration(std::string_view name) {
  const auto found = std::ranges::find(declarations(), name, &Declaration::name);
  if (found == declarations().end()) fail({Error::Kind::usage}, "there is no operation {}", in_quotes(name));
  return *found;
}

double stretch_of(const std::vector<Step>& steps) {
  double product = 1;
  for (const Step& step : steps) {
    if (const auto stretch = operation_of(step).stretch) product *= stretch(step.arguments.front());
  }
  return product;
}

Edited edited(const Object& object, const std::vector<Step>& steps) {
  Edited result{{object}};
  for (const Step& step : steps) {
    Edited last;
    for (const Object& part : std::exchange(result.objects, {})) {
      last = at_place(step.place, [&] { return operation_of(step).change(part, step); });
      result.objects.insert(result.objects.end(), last.objects.begin(), last.objects.end());
    }
    if (result.deviation || last.deviation) {
      result.deviation = result.deviation.value_or(0) * stretch_of({step}) + last.deviation.value_or(0);
    }
  }
  return result;
}

WriteOptions with_steps(WriteOptions options, const std::vector<Step>& steps) {
  for (const Step& step : steps) operation_of(step).ask(options, step.arguments);
  return options;
}

void require_suited(const std::vector<Step>& steps, const std::vector<Object>& objects) {
  for (const Step& step : steps) {
    if (const auto check = operation_of(step).check) check(step.arguments, objects);
  }
}

}  // namespace epicycle::detail
