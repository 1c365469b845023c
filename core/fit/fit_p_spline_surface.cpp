#include "fit/radius_lines.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

void require_grid_places(const Values& places, std::string_view name, bool angular) {
  const Index least = angular ? 3 : 2;
  if (places.size() < least) fail("a surface needs {} {}s or more, not {}", least, name, places.size());
  require_finite(places, fmt::format("{}s", name));
  const double unit = angular ? 180 / pi : 1;
  const double close = typed_angle * (angular ? 1 : places[places.size() - 1] - places[0]);
  for (Index i = 1; i < places.size(); ++i) {
    if (places[i] - places[i - 1] > std::abs(close)) continue;
    fail("the {}s must rise, but {:.12g} follows {:.12g}", name, places[i] * unit, places[i - 1] * unit);
  }
}

void require_grid_angles(const RadiusGrid& grid) {
  require_grid_places(grid.angles, "angle", true);
  const Index last = grid.angles.size() - 1;
  const double back = grid.angles[0] + two_pi - grid.angles[last];
  if (back < typed_angle)
    fail("the angles must span less than a full turn; do not repeat the first at the end");
  for (Index i = 0; i < last + (grid.closed ? 1 : 0); ++i) {
    const double gap = i < last ? grid.angles[i + 1] - grid.angles[i] : back;
    if (gap < pi - typed_angle) continue;
    fail("{:.6g} degrees without a radius follow the angle {:.6g}; add angles, less than 180 apart",
         gap * 180 / pi, grid.angles[i] * 180 / pi);
  }
}

void require_radius_grid(const RadiusGrid& grid) {
  if (grid.radii.rows() != grid.angles.size() || grid.radii.cols() != grid.levels.size()) {
    fail("there are {} by {} radii for {} angles and {} levels", grid.radii.rows(), grid.radii.cols(),
         grid.angles.size(), grid.levels.size());
  }
  require_polar_net_size(grid.radii.rows(), grid.radii.cols());
  require_grid_angles(grid);
  const bool spherical = grid.basis == PolarBasis::spherical;
  require_grid_places(grid.levels, spherical ? "latitude" : "height", spherical);
  if (Index j = 0; spherical && grid.levels.cwiseAbs().maxCoeff(&j) > pi / 2 + typed_angle)
    fail("latitudes run from -90 to 90 degrees, not to {:.10g}", grid.levels[j] * 180 / pi);
  require_polar_net_radii(grid.radii);
}

/// Makes each pole one point, and gives how far that moved a radius.
double merge_grid_poles(const RadiusGrid& grid, double tolerance, Matrix& radii) {
  double moved = 0;
  for (const Index j : {Index{0}, radii.cols() - 1}) {
    if (grid.basis != PolarBasis::spherical || std::abs(grid.levels[j]) < pi / 2 - typed_angle) continue;
    const double least = radii.col(j).minCoeff();
    const double spread = radii.col(j).maxCoeff() - least;
    if (spread / 2 > tolerance) {
      fail(out_of_reach("tolerance", rounded_up_for_message(spread)),
           "the latitude {} is one point, but its radii run from {:.10g} to {:.10g} mm; make them equal, or "
           "ask "
           "for {:.1e} mm or more",
           j == 0 ? -90 : 90, least, least + spread, rounded_up_for_message(spread));
    }
    radii.col(j).setConstant(least + spread / 2);
    moved = std::max(moved, spread / 2);
  }
  return moved;
}

double grid_deviation(const PSplineSurface& surface, const RadiusGrid& grid) {
  const bool spherical = grid.basis == PolarBasis::spherical;
  const Points points = Access::values_on_grid(surface, grid.angles / surface.degree_u(),
                                               grid.levels / (spherical ? surface.degree_v() : 1), 0, 0);
  const Values radii = points.leftCols(spherical ? 3 : 2).rowwise().norm();
  return (radii - grid.radii.transpose().reshaped()).cwiseAbs().maxCoeff();
}

}  // namespace
}  // namespace detail

// The surface is a tensor product, so the lines along s are fitted first, and their control radii along t.
Fitted<PSplineSurface> fit_p_spline_surface(const RadiusGrid& grid, int degree_s, int degree_t,
                                            std::optional<double> tolerance) {
  using namespace detail;
  require_polar_surface_degree(degree_s);
  require_polar_surface_degree(degree_t);
  require_radius_grid(grid);
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const bool spherical = grid.basis == PolarBasis::spherical;
  const double exactness = same_shape * grid.radii.maxCoeff();
  RadiusLines round{grid.angles, grid.radii, true, grid.closed, "angle"};
  const double merged = merge_grid_poles(grid, tolerance.value_or(exactness), round.radii);
  const double room = std::max(0.0, tolerance.value_or(0) - merged - exactness);

  constexpr double first_share =
      0.7;  // the lines along s meet the table's noise, and smooth it for those along t
  const LineSplines s = fit_radius_lines(
      round, degree_s, Matrix::Constant(grid.radii.rows(), grid.radii.cols(), first_share * room));
  // A relative change of the control radii changes the radius by no greater a share.
  const RadiusLines up{grid.levels, s.radii.transpose(), spherical, false, spherical ? "latitude" : "height"};
  const Values shares = std::max(0.0, room - s.deviation) / (grid.radii.colwise().maxCoeff().array() + room);
  const LineSplines t = fit_radius_lines(up, degree_t, shares.asDiagonal() * up.radii);

  const PSplineSurface surface = PSplineSurface::from_net(
      {grid.basis, s.degree, t.degree, s.knots, t.knots, t.radii.transpose(), grid.closed});
  const double deviation = grid_deviation(surface, grid);
  if (!(deviation <= tolerance.value_or(2 * exactness))) {
    const double enough = rounded_up_for_message(4 * deviation);
    fail(out_of_reach("tolerance", enough),
         "rounding keeps the surface {:.2g} mm from a radius; lower the degree, or ask for {:.1e} mm or more",
         deviation, enough);
  }
  return {surface, deviation};
}

}  // namespace epicycle
