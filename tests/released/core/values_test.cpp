// Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
#include <epicycle/basis.hpp>
#include <epicycle/build.hpp>
#include <epicycle/limits.hpp>
#include <epicycle/nurbs.hpp>
#include <epicycle/report.hpp>
#include <epicycle/shapes.hpp>
#include <epicycle/table.hpp>
#include <type_traits>

#include "../checks.hpp"

namespace released {
BOOST_AUTO_TEST_SUITE(values_test)

static_assert(std::is_same_v<Vector, Eigen::Vector3d> && std::is_same_v<Points, Eigen::MatrixXd> &&
              std::is_same_v<Values, Eigen::VectorXd>);
static_assert(std::has_virtual_destructor_v<Curve>);

// A limit may rise.
static_assert(limits::file_bytes >= 64L << 20 && limits::nesting >= 16 && limits::objects >= 10'000);
static_assert(limits::name_bytes >= 1'000 && limits::table_rows >= 2'000'000 &&
              limits::table_columns >= 70'000);
static_assert(limits::degree >= 100'000 && limits::surface_degree >= 2'000 &&
              limits::net_points >= 1'000'000);
static_assert(limits::rational_degree >= 500 && limits::p_spline_degree >= 200 && limits::knots >= 100'000);
static_assert(limits::polar_angle >= 1e6 && limits::nodes >= 4'001 && limits::derivative >= 1'000);
static_assert(limits::samples >= 20'000'000 && limits::poles >= 2'000'000 && limits::nurbs_degree >= 25);
static_assert(limits::triangles >= 5'000'000 && limits::coordinate >= 1e15);

BOOST_AUTO_TEST_CASE(errors) {
  const std::string cause = "cause";
  BOOST_CHECK_EXCEPTION(throw Error(cause), std::runtime_error,
                        [&](const auto& e) { return e.what() == cause; });
  Error copy("other");
  copy = Error{"cause"};
  BOOST_CHECK(copy.what() == cause);
  BOOST_CHECK_THROW(circle(-1), Error);
  BOOST_CHECK_THROW(parse_basis("none"), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(enumerators) {
  int number = 0;
  for (const auto& [basis, name] : {std::pair<Basis, std::string_view>{Basis::fourier, "fourier"},
                                    {Basis::bezier, "bezier"},
                                    {Basis::cyclic, "cyclic"},
                                    {Basis::lagrange, "lagrange"},
                                    {Basis::tangent1, "tangent1"},
                                    {Basis::tangent2, "tangent2"},
                                    {Basis::barycentric, "barycentric"}}) {
    BOOST_CHECK(to_string(basis) == name && parse_basis(name) == basis &&
                static_cast<int>(basis) == number++);
  }
  BOOST_CHECK(parse_basis("BEZIER") == Basis::bezier);
  number = 0;
  for (const auto method : {Evaluation::de_casteljau, Evaluation::linear_time, Evaluation::barycentric})
    BOOST_CHECK(static_cast<int>(method) == number++);
}

BOOST_AUTO_TEST_CASE(variants) {
  const Geometry forms[] = {circle(1), sphere(1), RationalCurve::from_bezier(Points{{0, 0}, {1, 1}}),
                            focal_conic(1, 0)};
  const char* const names[] = {"trig-curve", "cyclic-surface", "rational-curve", "p-spline"};
  for (std::size_t i = 0; i < 4; ++i) {
    BOOST_CHECK(forms[i].index() == i && type_name(forms[i]) == names[i]);
    BOOST_CHECK((as_curve(forms[i]) == nullptr) == (i == 1));
  }
  BOOST_CHECK(std::get<TrigCurve>(forms[0]).periodic() && std::get<CyclicSurface>(forms[1]).degree_u() == 1);
  BOOST_CHECK(std::holds_alternative<RationalCurve>(forms[2]) &&
              std::get_if<PSpline>(&forms[3]) == as_curve(forms[3]));

  const Build builds[] = {AsIs{}, Face{}, Extrusion{1}, Revolution{2}, Tube{3}, Bar{4, 5}, Sweep{circle(1)}};
  for (std::size_t i = 0; i < 7; ++i) BOOST_CHECK(builds[i].index() == i);
  BOOST_CHECK(std::holds_alternative<AsIs>(Build{}) && std::holds_alternative<Face>(builds[1]));
  BOOST_CHECK(std::get<Tube>(builds[4]).radius == 3 && std::get<5>(builds[5]).height == 5);
}

BOOST_AUTO_TEST_CASE(geometric_structs) {
  const Vector a(1, 0, 0), b(0, 1, 0), c(0, 0, 1), zero(0, 0, 0);
  const Points p = Points::Zero(4, 3);
  const Values v1 = list_of({1}), v2 = list_of({1, 2}), v3 = list_of({1, 2, 3});
  BOTH_WAYS(Interval, (1, 2), (.low = 1, .high = 2), x.low == 1 && x.high == 2);
  BOTH_WAYS(Box, (a, b), (.low = a, .high = b),
            x.low == a && x.high == b && agree(x.diagonal(), std::sqrt(2)));
  BOTH_WAYS(Plane, (c, b, a), (.origin = c, .x_axis = b, .normal = a),
            x.origin == c && x.x_axis == b && x.normal == a && x.y_axis() == c);
  BOTH_WAYS(BarycentricState, (p, 2), (.tangents = p, .spare = 2), x.tangents.rows() == 4 && x.spare == 2);
  BOTH_WAYS(ControlNet, (Basis::cyclic, 5, 6, p, v1, v2, v3),
            (.basis = Basis::cyclic, .count_u = 5, .count_v = 6, .points = p, .weights = v1, .nodes_u = v2,
             .nodes_v = v3),
            x.basis == Basis::cyclic && x.count_u == 5 && x.count_v == 6 && x.points.rows() == 4 &&
                x.weights.size() == 1 && x.nodes_u.size() == 2 && x.nodes_v.size() == 3);
  BOTH_WAYS(SurfaceCurvature, (1, 2), (.gaussian = 1, .mean = 2), x.gaussian == 1 && x.mean == 2);
  BOTH_WAYS(Fitted<TrigCurve>, (circle(1), 2), (.form = circle(1), .deviation = 2),
            x.form.degree() == 1 && x.deviation == 2);
  BOTH_WAYS(FitOptions, (1, 0.5), (.degree = 1, .tolerance = 0.5), x.degree == 1 && x.tolerance == 0.5);
  BOTH_WAYS(PolarTable, (v1, v2, 3), (.angles = v1, .radii = v2, .period = 3),
            x.angles.size() == 1 && x.radii.size() == 2 && x.period == 3);
  BOTH_WAYS(Extrusion, (1), (.height = 1), x.height == 1);
  BOTH_WAYS(Revolution, (1, a, c), (.angle = 1, .origin = a, .direction = c),
            x.angle == 1 && x.origin == a && x.direction == c);
  BOTH_WAYS(Tube, (1), (.radius = 1), x.radius == 1);
  BOTH_WAYS(Bar, (1, 2), (.width = 1, .height = 2), x.width == 1 && x.height == 2);
  BOTH_WAYS(Sweep, (focal_conic(1, 0)), (.profile = focal_conic(1, 0)), x.profile.index() == 3);

  BOTH_WAYS(NurbsOptions, (0.5, 3, true), (.tolerance = 0.5, .degree = 3, .exact = true),
            x.tolerance == 0.5 && x.degree == 3 && x.exact);
  BOTH_WAYS(SplineAxis, (1, v2, {2, 2}, true),
            (.degree = 1, .knots = v2, .multiplicities = {2, 2}, .periodic = true),
            x.degree == 1 && x.knots.size() == 2 && x.multiplicities.at(1) == 2 && x.periodic);
  const SplineAxis u{1, v2, {2, 2}}, v{2};
  BOOST_CHECK(u.pole_count() == 2 && u.domain().low == 1 && u.domain().high == 2 && !u.periodic);
  BOTH_WAYS(NurbsSurface, (u, v, p, v3, true, 0.5),
            (.u = u, .v = v, .poles = p, .weights = v3, .exact = true, .error_bound = 0.5),
            x.u.degree == 1 && x.v.degree == 2 && x.poles.rows() == 4 && x.weights.size() == 3 && x.exact &&
                x.error_bound == 0.5);
  const NurbsCurve curve{u, p, v3, true, 0.5};
  BOOST_CHECK(curve.degree == 1 && curve.poles.rows() == 4 && curve.weights.size() == 3 && curve.exact &&
              curve.error_bound == 0.5);

  BOOST_CHECK(Interval{}.low == 0 && Interval{}.high == 0 && Box{}.low == zero && Box{}.high == zero);
  BOOST_CHECK(Plane{}.origin == zero && Plane{}.x_axis == a && Plane{}.normal == c);
  BOOST_CHECK(ControlNet{}.basis == Basis::bezier && !BarycentricState{}.spare &&
              Fitted<TrigCurve>{circle(1)}.deviation == 0);
  BOOST_CHECK(!FitOptions{}.degree && !FitOptions{}.tolerance && PolarTable{}.period == 2 * pi);
  BOOST_CHECK(Revolution{}.angle == 2 * pi && Revolution{}.origin == zero && Revolution{}.direction == b);
  BOOST_CHECK(!NurbsOptions{}.tolerance && NurbsOptions{}.degree == 7 && !NurbsOptions{}.exact);
}

BOOST_AUTO_TEST_CASE(structs_of_files) {
  const Object object{"a", circle(1)};
  BOTH_WAYS(Object, ("a", sphere(1)), (.name = "a", .geometry = sphere(1)),
            x.name == "a" && x.geometry.index() == 1);
  BOTH_WAYS(Model, ({object}, {"w"}), (.objects = {object}, .warnings = {"w"}),
            x.objects.at(0).name == "a" && x.warnings.at(0) == "w");
  BOTH_WAYS(ReadOptions, ("f", "u", "o", ','), (.format = "f", .units = "u", .object = "o", .decimal = ','),
            x.format == "f" && x.units == "u" && x.object == "o" && x.decimal == ',');
  BOTH_WAYS(SvgOptions, (false, true), (.polygon = false, .comb = true), !x.polygon && x.comb);
  BOTH_WAYS(TableOptions, ("u", {"c"}, "g", ','),
            (.units = "u", .columns = {"c"}, .group = "g", .decimal = ','),
            x.units == "u" && x.columns.at(0) == "c" && x.group == "g" && x.decimal == ',');
  BOTH_WAYS(PolarOptions, (1, 2), (.base = 1, .period = 2), x.base == 1.0 && x.period == 2);
  const Outline outline{"a", Points::Zero(4, 2)};
  BOTH_WAYS(Outline, ("a", outline.points), (.name = "a", .points = outline.points),
            x.name == "a" && x.points.rows() == 4);
  BOTH_WAYS(Outlines, ({outline}, {"w"}), (.outlines = {outline}, .warnings = {"w"}),
            x.outlines.at(0).name == "a" && x.warnings.at(0) == "w");
  const PolarOutline polar{"a", {.period = 1}};
  BOTH_WAYS(PolarOutline, ("a", polar.table), (.name = "a", .table = polar.table),
            x.name == "a" && x.table.period == 1);
  BOTH_WAYS(PolarOutlines, ({polar}, {"w"}), (.outlines = {polar}, .warnings = {"w"}),
            x.outlines.at(0).name == "a" && x.warnings.at(0) == "w");

  BOTH_WAYS(NurbsReport, ({1, 2}, 3, true, 0.5),
            (.degree = {1, 2}, .poles = 3, .exact = true, .error_bound = 0.5),
            x.degree.at(1) == 2 && x.poles == 3 && x.exact && x.error_bound == 0.5);
  const Box box{{0, 0, 0}, {3, 4, 0}};
  const NurbsReport nurbs{.poles = 9};
  BOTH_WAYS(ObjectReport, ("n", "t", "b", {7}, box, "s", 1, 2, 3, nurbs, 4, Interval{5, 6}),
            (.name = "n", .type = "t", .basis = "b", .degree = {7}, .box = box, .shape = "s", .length = 1,
             .area = 2, .volume = 3, .nurbs = nurbs, .deviation = 4, .domain = Interval{5, 6}),
            x.name == "n" && x.type == "t" && x.basis == "b" && x.degree.at(0) == 7 &&
                x.box.diagonal() == 5 && x.shape == "s" && x.length == 1.0 && x.area == 2.0 &&
                x.volume == 3.0 && x.nurbs.value().poles == 9 && x.deviation == 4.0 &&
                x.domain.value().high == 6);
  const ObjectReport entry{"a"};
  BOTH_WAYS(Report, ({entry}, {"w"}), (.objects = {entry}, .warnings = {"w"}),
            x.objects.at(0).name == "a" && x.warnings.at(0) == "w");

  BOOST_CHECK(SvgOptions{}.polygon && !SvgOptions{}.comb && ReadOptions{}.decimal == 0 &&
              TableOptions{}.decimal == 0);
  BOOST_CHECK(!PolarOptions{}.base && PolarOptions{}.period == 2 * pi);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace released
