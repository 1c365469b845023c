#include "modelling/twist.hpp"

#include <algorithm>
#include <bit>
#include <complex>

#include "forms/contour/segment.hpp"
#include "modelling/strips.hpp"
#include "numeric/check.hpp"
#include "nurbs/approximate.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Over one radian, the Taylor series of a spiral is then off by under 1e-17.
constexpr int spiral_degree = 20;

/// The path of the point (reach, 0, 0), from one share of the height to another.
rational::Piece spiral_piece(const Extrusion& extrusion, double reach, double from, double step) {
  using Complex = std::complex<double>;
  const double growth = extrusion.taper - 1;
  std::array<Complex, spiral_degree + 1> powers{};
  Complex term = std::polar(reach, extrusion.twist * from);
  for (int j = 0; j < spiral_degree; ++j) {
    powers.at(j) += (1 + growth * from) * term;
    powers.at(j + 1) += growth * step * term;
    term *= Complex(0, extrusion.twist * step / (j + 1));
  }
  rational::Piece piece{from, from + step, {}, 2 * rational::real_epsilon};
  for (int i = 0; i <= spiral_degree; ++i) {
    Complex pole = 0;
    double share = 1;  // C(i, j) / C(degree, j)
    for (int j = 0; j <= i; ++j) {
      pole += share * powers.at(j);
      if (j < i) share *= static_cast<double>(i - j) / (spiral_degree - j);
    }
    const double height = std::abs(extrusion.height) * (from + step * i / spiral_degree);
    piece.rows.push_back(rational::as_given({pole.real(), pole.imag(), height, 1}));
  }
  return piece;
}

/// That whole path, with z along the motion. Its bound holds for every point within `reach` of the axis.
NurbsCurve spiral_of(const Extrusion& extrusion, double reach, int degree, double tolerance) {
  if (extrusion.twist == 0)
    return bezier_curve(Points{{reach, 0, 0}, {extrusion.taper * reach, 0, std::abs(extrusion.height)}});
  // A power of two, so that the pieces' ends are exact.
  const unsigned count = std::bit_ceil(static_cast<unsigned>(std::ceil(std::abs(extrusion.twist))));
  std::vector<rational::Piece> pieces;
  pieces.reserve(count);
  for (unsigned k = 0; k < count; ++k)
    pieces.push_back(spiral_piece(extrusion, reach, static_cast<double>(k) / count, 1.0 / count));
  return approximated({pieces}, Vector::Zero(), degree, tolerance);
}

NurbsCurve trace_as_nurbs(const brep::Trace& trace) {
  if (const auto* circle = std::get_if<brep::Circle>(&trace.curve)) {
    const auto& [plane, radius] = *circle;
    return elliptic_arc(plane.origin, radius * plane.x_axis, radius * plane.y_axis(), trace.range);
  }
  if (const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve)) return *nurbs;
  Points ends(2, 3);
  ends << end_of(trace, false).transpose(), end_of(trace, true).transpose();
  return bezier_curve(ends);
}

/// Carries plane curves along a spiral, whose poles each stand for a turn, a scale and a height.
struct Screw {
  brep::Line axis;
  /// The region's normal, about which a twist is anticlockwise.
  Vector normal;
  NurbsCurve spiral;
  double reach = 0;

  NurbsSurface strip(const NurbsCurve& edge) const {
    std::vector<NurbsCurve> rows(spiral.poles.rows(), edge);
    for (Index i = 1; i < spiral.poles.rows(); ++i) {
      const Vector step = row_of(spiral.poles, i);
      for (Index j = 0; j < edge.poles.rows(); ++j) {
        const Vector pole = row_of(edge.poles, j);
        const Vector radial = (pole - foot_on(axis, pole)) / reach;
        rows[i].poles.row(j) =
            pole + (step.x() - reach) * radial + step.y() * cross(normal, radial) + step.z() * axis.direction;
      }
    }
    return surface_on_rows(spiral, rows);
  }
};

/// A circle about the axis only turns in itself, and so sweeps a cylinder or a cone.
brep::Skin add_round_side(brep::Brep& shape, const brep::Circle& circle, const brep::Line& axis,
                          const Extrusion& extrusion, bool hole) {
  const Vector radial = circle.radius * circle.plane.x_axis;
  const Vector slant = std::abs(extrusion.height) * axis.direction + (extrusion.taper - 1) * radial;
  const brep::Trace line{brep::Line{axis.origin + radial, slant.normalized()}, {0, slant.norm()}};
  return add_grid(shape, {1, 1, true, false, hole, {brep::Revolved{line, axis, two_pi}}});
}

/// No point of the outline is farther from `origin`.
double farthest_pole(const Region& region, const Vector& origin) {
  double reach = 0;
  for (const brep::Trace& trace : region.loops[0])
    reach = std::max(reach, radius_of(trace_as_nurbs(trace).poles.rowwise() - origin.transpose()));
  return reach;
}

}  // namespace

Part twisted_part(PlanePart base, const Extrusion& extrusion, const NurbsOptions& options, double tolerance) {
  const Region& region = base.region;
  Part& part = base.part;
  const Plane& plane = region.plane;
  const double height = std::abs(extrusion.height);
  const double widest = std::max(1.0, extrusion.taper);
  const brep::Line axis{extrusion.origin - plane.normal.dot(extrusion.origin - plane.origin) * plane.normal,
                        std::copysign(1.0, extrusion.height) * plane.normal};
  NurbsReport figures = part.report.nurbs.value_or(NurbsReport{});
  const double reach = farthest_pole(region, axis.origin) + figures.error_bound;
  const double off_axis = axis_slack(reach, axis.origin.norm());
  const double rounding =
      pole_rounding(axis.origin, (1 + std::abs(extrusion.twist)) * widest * reach + height, options.degree);
  if (tolerance < 2 * rounding) fail_below_rounding(tolerance, 2 * rounding);
  const Screw screw{axis, plane.normal, spiral_of(extrusion, reach, options.degree, tolerance / 2), reach};

  const double thickness =
      std::min(1.0, extrusion.taper) * part.report.area.value_or(0) / part.report.length.value_or(1);
  std::vector<brep::Skin> skins;
  double shift = 0;
  for (const std::vector<brep::Trace>& loop : region.loops) {
    const auto* circle = loop.size() == 1 ? std::get_if<brep::Circle>(&loop[0].curve) : nullptr;
    const double eccentricity = circle != nullptr ? (circle->plane.origin - axis.origin).norm() : infinity;
    if (circle != nullptr && eccentricity <= std::min(off_axis, tolerance / 2 - rounding) / widest) {
      shift = std::max(shift, widest * eccentricity);
      skins.push_back(add_round_side(part.brep, *circle, axis, extrusion, !skins.empty()));
      continue;
    }
    Strips strips;
    for (const brep::Trace& trace : loop) strips.push_back(screw.strip(trace_as_nurbs(trace)));
    skins.push_back(add_strips(part.brep, strips, extrusion.height > 0, thickness));
  }
  const Plane start{axis.origin, plane.x_axis, axis.direction};
  add_capped_solid(part.brep, skins, start, brep::Motion{.to = height * axis.direction}(start));
  part.report.box = box_of_patches(part.brep);
  if (!options.nurbs_only) flatten_plane_patches(part.brep);
  part.brep.narrows = {height, "a height"};

  figures.degree.push_back(screw.spiral.degree);
  figures.poles *= screw.spiral.poles.rows();
  figures.exact = figures.exact && extrusion.twist == 0;
  figures.error_bound = widest * figures.error_bound + screw.spiral.error_bound + rounding + shift;
  part.report.nurbs = figures;
  part.report.shape = "solid";
  const double taper = extrusion.taper;
  part.report.volume = part.report.area.value_or(0) * height * (1 + taper + taper * taper) / 3;
  return std::move(part);
}

}  // namespace epicycle::detail
