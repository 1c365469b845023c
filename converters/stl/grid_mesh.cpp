#include <GeomAdaptor_Surface.hxx>
#include <numeric>

#include "epicycle/occt.hpp"
#include "numeric/check.hpp"
#include "occt/kernel.hpp"
#include "stl/stl.hpp"

namespace epicycle::detail {
namespace {

/// The largest gaps at the middles of the cells' sides along u and along v, and at any sample.
struct CellGaps {
  double along_u = 0;
  double along_v = 0;
  double anywhere = 0;
};

/// One patch cut into equal cells, of two triangles each.
class PatchCells {
 public:
  PatchCells(const NurbsSurface& patch, int steps_u, int steps_v)
      : patch_(patch), surface_(occt::to_geom(patch)), steps_u_(steps_u), steps_v_(steps_v) {
    nodes_.reserve(static_cast<std::size_t>(steps_u + 1) * (steps_v + 1));
    for (int i = 0; i <= steps_u; ++i) {
      for (int j = 0; j <= steps_v; ++j) nodes_.push_back(surface_.Value(u_at(i), v_at(j)).XYZ());
    }
  }

  const gp_XYZ& node(int i, int j) const { return nodes_[static_cast<std::size_t>(i) * (steps_v_ + 1) + j]; }

  /// The nodes along a pole of the surface differ by rounding, and must be one point.
  gp_XYZ snapped_node(int i, int j, double reach) const {
    for (const Eigen::Index row : {Eigen::Index{0}, patch_.poles.rows() - 1}) {
      const gp_XYZ corner = kernel_point(patch_.poles.row(row)).XYZ();
      if (corner.IsEqual(node(i, j), reach)) return corner;
    }
    return node(i, j);
  }

  CellGaps gaps() const {
    CellGaps gaps;
    for (int i = 0; i <= steps_u_; ++i) {
      for (int j = 0; j <= steps_v_; ++j) {
        if (i < steps_u_) gaps.along_u = std::max(gaps.along_u, gap_amid({{i, j}, {i + 1, j}}));
        if (j < steps_v_) gaps.along_v = std::max(gaps.along_v, gap_amid({{i, j}, {i, j + 1}}));
        if (i == steps_u_ || j == steps_v_) continue;
        gaps.anywhere = std::max({gaps.anywhere, gap_amid({{i, j}, {i + 1, j + 1}}),
                                  gap_amid({{i, j}, {i + 1, j}, {i + 1, j + 1}}),
                                  gap_amid({{i, j}, {i + 1, j + 1}, {i, j + 1}})});
      }
    }
    gaps.anywhere = std::max({gaps.anywhere, gaps.along_u, gaps.along_v});
    return gaps;
  }

 private:
  double u_at(double i) const {
    return std::lerp(patch_.u.domain().low, patch_.u.domain().high, i / steps_u_);
  }
  double v_at(double j) const {
    return std::lerp(patch_.v.domain().low, patch_.v.domain().high, j / steps_v_);
  }

  double gap_amid(std::initializer_list<std::pair<int, int>> corners) const {
    gp_XYZ point;
    gp_XY place;
    for (const auto& [i, j] : corners) {
      point += node(i, j);
      place += gp_XY(i, j);
    }
    const auto count = static_cast<double>(corners.size());
    return normal_gap(surface_, {u_at(place.X() / count), v_at(place.Y() / count)}, point / count);
  }

  const NurbsSurface& patch_;
  GeomAdaptor_Surface surface_;
  int steps_u_;
  int steps_v_;
  std::vector<gp_XYZ> nodes_;
};

/// The cells in each column and each row of patches. Neighbours share them, so no crack can open.
struct GridSteps {
  std::vector<int> u{};
  std::vector<int> v{};
};

int steps_before(const std::vector<int>& steps, std::size_t patch) {
  return std::accumulate(steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(patch), 0);
}

int total_steps(const std::vector<int>& steps) { return steps_before(steps, steps.size()); }

/// Two cells to a span, so that no wave hides between the samples.
GridSteps first_steps(const PatchGrid& grid) {
  const auto for_axis = [](const SplineAxis& axis) { return 2 * static_cast<int>(axis.knots.size() - 1); };
  GridSteps steps;
  for (std::size_t i = 0; i < grid.patches.size(); i += grid.count_v)
    steps.u.push_back(for_axis(grid.patches[i].u));
  for (int j = 0; j < grid.count_v; ++j) steps.v.push_back(for_axis(grid.patches[j].v));
  return steps;
}

/// Gaps shrink with the square of the step. Each direction gets half of the tolerance; what then
/// remains comes from twist, and takes both.
std::pair<double, double> growth_for(const CellGaps& gaps, double tolerance) {
  const auto growth = [](double excess) { return excess > 1 ? 1.02 * std::sqrt(excess) : 1.0; };
  if (gaps.anywhere <= tolerance) return {1, 1};
  if (std::max(gaps.along_u, gaps.along_v) > tolerance / 2) {
    return {growth(2 * gaps.along_u / tolerance), growth(2 * gaps.along_v / tolerance)};
  }
  return {growth(gaps.anywhere / tolerance), growth(gaps.anywhere / tolerance)};
}

/// The deviation with these steps, and the steps that should meet the tolerance.
std::pair<double, GridSteps> tried_steps(const PatchGrid& grid, const GridSteps& steps, double tolerance) {
  const auto grown = [](int count, double growth) { return static_cast<int>(std::ceil(count * growth)); };
  double deviation = 0;
  GridSteps next = steps;
  for (std::size_t patch = 0; patch < grid.patches.size(); ++patch) {
    const std::size_t i = patch / steps.v.size();
    const std::size_t j = patch % steps.v.size();
    const CellGaps gaps = PatchCells(grid.patches[patch], steps.u[i], steps.v[j]).gaps();
    const auto [growth_u, growth_v] = growth_for(gaps, tolerance);
    next.u[i] = std::max(next.u[i], grown(steps.u[i], growth_u));
    next.v[j] = std::max(next.v[j], grown(steps.v[j], growth_v));
    deviation = std::max(deviation, gaps.anywhere);
  }
  return {deviation, next};
}

std::vector<Facet> facets_of(const PatchGrid& grid, const GridSteps& steps, double snap_reach) {
  const int cells_u = total_steps(steps.u);
  const int cells_v = total_steps(steps.v);
  std::vector<FacetCorner> nodes(static_cast<std::size_t>(cells_u + 1) * (cells_v + 1));
  const auto node = [&](int i, int j) -> FacetCorner& {
    const std::size_t row = grid.closed_u ? i % cells_u : i;
    return nodes[row * (cells_v + 1) + (grid.closed_v ? j % cells_v : j)];
  };
  for (std::size_t patch = 0; patch < grid.patches.size(); ++patch) {
    const std::size_t column = patch / steps.v.size();
    const std::size_t row = patch % steps.v.size();
    const PatchCells cells(grid.patches[patch], steps.u[column], steps.v[row]);
    const int first_i = steps_before(steps.u, column);
    const int first_j = steps_before(steps.v, row);
    for (int i = 0; i <= steps.u[column]; ++i) {
      for (int j = 0; j <= steps.v[row]; ++j) {
        node(first_i + i, first_j + j) = rounded_corner(cells.snapped_node(i, j, snap_reach));
      }
    }
  }

  std::vector<Facet> facets;
  for (int i = 0; i < cells_u; ++i) {
    for (int j = 0; j < cells_v; ++j) {
      add_facet(facets, {node(i, j), node(i + 1, j), node(i + 1, j + 1)}, grid.inward);
      add_facet(facets, {node(i, j), node(i + 1, j + 1), node(i, j + 1)}, grid.inward);
    }
  }
  return facets;
}

}  // namespace

Mesh mesh_of(const PatchGrid& grid, double tolerance, std::size_t most_facets) {
  double reach = 0;
  for (const NurbsSurface& patch : grid.patches)
    reach = std::max(reach, patch.poles.rowwise().norm().maxCoeff());
  const double rounding = single_precision_rounding(reach, tolerance);
  return in_kernel([&] {
    // Every round adds cells, so the limit on their count ends the loop.
    for (GridSteps steps = first_steps(grid);;) {
      require_facet_count(2.0 * total_steps(steps.u) * total_steps(steps.v), most_facets);
      auto [deviation, next] = tried_steps(grid, steps, tolerance - rounding);
      if (deviation <= tolerance - rounding) {
        return Mesh{facets_of(grid, steps, 1e-5 * rounding), deviation + rounding};
      }
      steps = std::move(next);
    }
  });
}

}  // namespace epicycle::detail
