#include "model/model_reader.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/basis.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "forms/spline.hpp"
#include "model/json.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle {
namespace detail {
namespace {

/// Runs `work`, which knows nothing of JSON, and puts the value's place in front of any refusal.
template <class Work>
auto at_value(const JsonValue& value, Work&& work) {
  try {
    return work();
  } catch (const Error& error) {
    value.refuse(error.what());
  }
}

Basis basis_in(const JsonValue& object) {
  const JsonValue value = object.at("basis");
  const std::string& name = value.text();
  return at_value(value, [&] { return parse_basis(name); });
}

Values numbers_if_given(const JsonValue& object, std::string_view key) {
  const std::optional<JsonValue> list = object.find(key);
  if (!list) return {};
  Values numbers = list->numbers();
  if (numbers.size() == 0) list->refuse("the list is empty; fill it, or remove the key");
  return numbers;
}

Geometry fourier_curve_in(const JsonValue& object, double scale) {
  object.allow_keys({"name", "type", "basis", "cos", "sin", "denominator"});
  const Points cos = object.at("cos").points(scale);
  const Points sin = object.at("sin").points(scale);
  if (cos.rows() > 0 && sin.rows() > 0 && cos.cols() != sin.cols()) {
    object.at("sin").refuse(
        fmt::format("its rows have {} coordinates, but those of cos have {}", sin.cols(), cos.cols()));
  }
  Values below_cos;
  Values below_sin;
  if (const auto denominator = object.find("denominator")) {
    denominator->allow_keys({"cos", "sin"});
    below_cos = denominator->at("cos").numbers();
    below_sin = denominator->at("sin").numbers();
    if (below_cos.size() == 0) denominator->refuse("cos is empty, so the denominator has a zero");
  }
  return at_value(object, [&] { return TrigCurve::from_fourier(cos, sin, below_cos, below_sin); });
}

Geometry barycentric_trig_curve_in(const JsonValue& object, double scale) {
  object.allow_keys({"name", "type", "basis", "points", "weights", "nodes", "tangents", "spare"});
  const Points points = object.at("points").points(scale);
  const Values nodes = object.at("nodes").numbers();
  const Values weights = object.at("weights").numbers();
  BarycentricState state;
  if (const auto tangents = object.find("tangents")) state.tangents = tangents->points(scale);
  if (const auto spare = object.find("spare"); spare && points.rows() > 0) {
    state.spare = spare->whole(0, points.rows() - 1);
  }
  return at_value(object, [&] { return TrigCurve::from_barycentric(points, nodes, weights, state); });
}

Geometry trig_curve_in(const JsonValue& object, double scale) {
  const Basis basis = basis_in(object);
  if (basis == Basis::fourier) return fourier_curve_in(object, scale);
  if (basis == Basis::barycentric) return barycentric_trig_curve_in(object, scale);
  if (traits_of(basis).takes_nodes) {
    object.allow_keys({"name", "type", "basis", "points", "weights", "nodes"});
  } else {
    object.allow_keys({"name", "type", "basis", "points", "weights"});
  }
  const Points points = object.at("points").points(scale);
  const Values weights = numbers_if_given(object, "weights");
  const Values nodes = numbers_if_given(object, "nodes");
  return at_value(object, [&] {
    return nodes.size() > 0 ? TrigCurve::from_nodes(points, nodes, weights)
                            : TrigCurve::from_polygon(points, basis, weights);
  });
}

Geometry rational_curve_in(const JsonValue& object, double scale) {
  const Basis basis = basis_in(object);
  if (basis == Basis::bezier) {
    object.allow_keys({"name", "type", "basis", "points", "weights"});
    const Points points = object.at("points").points(scale);
    const Values weights = numbers_if_given(object, "weights");
    return at_value(object, [&] { return RationalCurve::from_bezier(points, weights); });
  }
  if (basis != Basis::barycentric) {
    object.at("basis").refuse(fmt::format(
        "a rational-curve is in bezier or barycentric; {} is for the type trig-curve", to_string(basis)));
  }
  object.allow_keys({"name", "type", "basis", "points", "weights", "nodes"});
  const Points points = object.at("points").points(scale);
  const Values nodes = object.at("nodes").numbers();
  const Values weights = object.at("weights").numbers();
  return at_value(object, [&] { return RationalCurve::from_barycentric(points, nodes, weights); });
}

Vector vector_in(const JsonValue& list) {
  const Values numbers = list.numbers();
  if (numbers.size() != 2 && numbers.size() != 3) {
    list.refuse(fmt::format("this needs 2 or 3 coordinates, not {}", numbers.size()));
  }
  return {numbers[0], numbers[1], numbers.size() == 3 ? numbers[2] : 0};
}

Plane plane_in(const JsonValue& object, std::string_view origin_key, double scale) {
  Plane plane;
  if (const auto origin = object.find(origin_key)) plane.origin = scale * vector_in(*origin);
  if (const auto x_axis = object.find("x_axis")) plane.x_axis = vector_in(*x_axis);
  if (const auto normal = object.find("normal")) plane.normal = vector_in(*normal);
  return plane;
}

Geometry p_spline_in(const JsonValue& object, double scale) {
  object.allow_keys({"name", "type", "degree", "closed", "knots", "radii", "centre", "x_axis", "normal"});
  const int degree = object.at("degree").whole(1, limits::p_spline_degree);
  const Values knots = object.at("knots").numbers();
  const Values radii = scale * object.at("radii").numbers();
  const Plane plane = plane_in(object, "centre", scale);
  const std::optional<JsonValue> closed = object.find("closed");
  const auto make = closed && closed->flag() ? PSpline::from_period : PSpline::from_knots;
  return at_value(object, [&] { return make(degree, knots, radii, plane); });
}

Contour::Piece piece_in(const JsonValue& piece, double scale) {
  const JsonValue kind = piece.at("kind");
  if (kind.text() == "line") {
    piece.allow_keys({"kind", "start"});
    return {scale * vector_in(piece.at("start"))};
  }
  if (kind.text() == "arc") {
    piece.allow_keys({"kind", "start", "angle"});
    return {scale * vector_in(piece.at("start")), piece.at("angle").number()};
  }
  if (kind.text() != "spline")
    kind.refuse(fmt::format("unknown kind {}; the kinds are line, arc, spline", in_quotes(kind.text())));
  piece.allow_keys({"kind", "degree", "knots", "points", "weights"});
  const Spline flat{piece.at("degree").whole(1, limits::nurbs_degree), piece.at("knots").numbers()};
  const SplineAxis axis = axis_of(flat);
  if (!std::ranges::is_sorted(flat.knots) || axis.knots.size() < 2 ||
      axis.multiplicities.front() != flat.degree + 1 || axis.multiplicities.back() != flat.degree + 1) {
    piece.at("knots").refuse(
        fmt::format("these must rise, and the first and the last must each stand {} times", flat.degree + 1));
  }
  return {.spline = NurbsCurve{axis, piece.at("points").points(scale), numbers_if_given(piece, "weights")}};
}

Geometry contour_in(const JsonValue& object, double scale) {
  object.allow_keys({"name", "type", "pieces", "origin", "x_axis", "normal"});
  std::vector<Contour::Piece> pieces;
  for (const JsonValue& piece : object.at("pieces").items(limits::contour_pieces))
    pieces.push_back(piece_in(piece, scale));
  const Plane plane = plane_in(object, "origin", scale);
  return at_value(object, [&] { return Contour::from_pieces(pieces, plane); });
}

constexpr size_t most_net_rows = 2 * limits::surface_degree + 1;

void read_net_points(const JsonValue& list, double scale, ControlNet& net) {
  const std::vector<JsonValue> rows = list.items(most_net_rows);
  net.count_u = static_cast<int>(rows.size());
  for (int i = 0; i < net.count_u; ++i) {
    const Points row = rows[i].points(scale);
    if (i == 0) {
      if (row.rows() * net.count_u > limits::net_points) {
        list.refuse(fmt::format("a net of {} by {} points is past the limit of {}", net.count_u, row.rows(),
                                limits::net_points));
      }
      net.count_v = static_cast<int>(row.rows());
      net.points.resize(row.rows() * net.count_u, row.cols());
    }
    if (row.rows() != net.count_v || row.cols() != net.points.cols()) {
      rows[i].refuse(fmt::format("this row has {} points of {} coordinates, but the first has {} of {}",
                                 row.rows(), row.cols(), net.count_v, net.points.cols()));
    }
    net.points.middleRows(i * row.rows(), row.rows()) = row;
  }
}

Values net_weights_in(const JsonValue& list, const ControlNet& net) {
  const std::vector<JsonValue> rows = list.items(most_net_rows);
  if (std::ssize(rows) != net.count_u) {
    list.refuse(fmt::format("there are {} rows of weights for {} rows of points", rows.size(), net.count_u));
  }
  Values weights(net.points.rows());
  for (int i = 0; i < net.count_u; ++i) {
    const Values row = rows[i].numbers();
    if (row.size() != net.count_v) {
      rows[i].refuse(fmt::format("there are {} weights for {} points", row.size(), net.count_v));
    }
    weights.segment(i * row.size(), row.size()) = row;
  }
  return weights;
}

Geometry cyclic_surface_in(const JsonValue& object, double scale) {
  ControlNet net{.basis = basis_in(object)};
  if (traits_of(net.basis).takes_nodes) {
    object.allow_keys({"name", "type", "basis", "points", "weights", "nodes_u", "nodes_v"});
  } else {
    object.allow_keys({"name", "type", "basis", "points", "weights"});
  }
  read_net_points(object.at("points"), scale, net);
  if (const auto weights = object.find("weights")) net.weights = net_weights_in(*weights, net);
  net.nodes_u = numbers_if_given(object, "nodes_u");
  net.nodes_v = numbers_if_given(object, "nodes_v");
  return at_value(object, [&] { return CyclicSurface::from_net(net); });
}

std::vector<JsonValue> pair_along_s_and_t(const JsonValue& list) {
  std::vector<JsonValue> items = list.items(limits::knots);
  if (items.size() != 2)
    list.refuse(fmt::format("this needs 2 items, along s and along t, not {}", items.size()));
  return items;
}

Matrix polar_radii_in(const JsonValue& list, double scale) {
  const std::vector<JsonValue> rows = list.items(limits::knots);
  Matrix radii;
  for (Index i = 0; i < std::ssize(rows); ++i) {
    const Values row = rows[i].numbers();
    if (i == 0) {
      at_value(list, [&] { require_polar_net_size(std::ssize(rows), row.size()); });
      radii.resize(std::ssize(rows), row.size());
    }
    if (row.size() != radii.cols())
      rows[i].refuse(fmt::format("this row has {} radii, but the first has {}", row.size(), radii.cols()));
    radii.row(i) = scale * row;
  }
  return radii;
}

Geometry p_spline_surface_in(const JsonValue& object, double scale) {
  object.allow_keys(
      {"name", "type", "basis", "degree", "closed", "knots", "radii", "centre", "x_axis", "normal"});
  const JsonValue basis = object.at("basis");
  const std::string& name = basis.text();
  const std::vector<JsonValue> degrees = pair_along_s_and_t(object.at("degree"));
  const std::vector<JsonValue> knots = pair_along_s_and_t(object.at("knots"));
  const std::optional<JsonValue> closed = object.find("closed");
  PolarNet net{at_value(basis, [&] { return parse_polar_basis(name); }),
               degrees[0].whole(1, most_polar_surface_degree),
               degrees[1].whole(1, most_polar_surface_degree),
               knots[0].numbers(),
               knots[1].numbers(),
               polar_radii_in(object.at("radii"), scale),
               closed && closed->flag(),
               plane_in(object, "centre", scale)};
  if (net.basis == PolarBasis::cylindrical) net.knots_t *= scale;
  return at_value(object, [&] { return PSplineSurface::from_net(net); });
}

struct ObjectType {
  std::string_view name;
  Geometry (*read)(const JsonValue& object, double scale);
};

constexpr ObjectType object_types[] = {{"trig-curve", trig_curve_in},
                                       {"cyclic-surface", cyclic_surface_in},
                                       {"rational-curve", rational_curve_in},
                                       {"p-spline", p_spline_in},
                                       {"contour", contour_in},
                                       {"p-spline-surface", p_spline_surface_in}};

Object object_in(const JsonValue& object, double scale) {
  const std::optional<JsonValue> name = object.find("name");
  if (name && name->text().size() > limits::name_bytes) {
    name->refuse(fmt::format("the name is past the limit of {} bytes", limits::name_bytes));
  }
  const JsonValue type = object.at("type");
  std::string known;
  for (const ObjectType& candidate : object_types) {
    if (type.text() == candidate.name) return {name ? name->text() : "", candidate.read(object, scale)};
    known += fmt::format("{}{}", known.empty() ? "" : ", ", candidate.name);
  }
  type.refuse(fmt::format("unknown type {}; the types are {}", in_quotes(type.text()), known));
}

/// Comes before all other checks, since a later format may have other keys.
void require_model_format(const JsonValue& root) {
  const std::optional<JsonValue> format = root.find("epicycle");
  if (!format) fail("this is not a model file: it lacks the key \"epicycle\": {}", model_format);
  const double number = format->number();
  if (number < 1 || number != std::floor(number)) {
    format->refuse(fmt::format("there is no format {}; write {}", number, model_format));
  }
  if (number > model_format) {
    format->refuse(fmt::format("format {} is later than format {}, which this version reads; update Epicycle",
                               number, model_format));
  }
}

}  // namespace

Model read_model(std::string_view text, std::string_view units) {
  const JsonValue root = JsonValue::parse(text);
  require_model_format(root);
  root.allow_keys({"epicycle", "units", "objects"});
  Model model;
  double scale = units.empty() ? 1 : millimetres_in(units);
  if (const auto stated = root.find("units")) {
    const std::string& unit = stated->text();
    const double stated_scale = at_value(*stated, [&] { return millimetres_in(unit); });
    if (units.empty()) scale = stated_scale;
    if (scale != stated_scale) {
      model.warnings.push_back(fmt::format("the file's unit is {}, but it is read in {}, as asked",
                                           in_quotes(unit), in_quotes(units)));
    }
  }
  const JsonValue objects = root.at("objects");
  for (const JsonValue& object : objects.items(limits::objects))
    model.objects.push_back(object_in(object, scale));
  if (model.objects.empty()) objects.refuse("the list is empty; a model needs a curve or a surface");
  return model;
}

}  // namespace detail

std::vector<Object> from_json(std::string_view text) {
  if (text.size() > limits::file_bytes)
    detail::fail("the text is past the limit of {} MiB", limits::file_bytes >> 20);
  return detail::read_model(detail::decoded(text), "").objects;
}

}  // namespace epicycle
