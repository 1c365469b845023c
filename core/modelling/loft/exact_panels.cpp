#include <algorithm>

#include "forms/contour/contour_data.hpp"
#include "modelling/loft/panels.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// A contour's pieces in space, the loft's way round from the one at `share`. Empty unless one starts there.
std::vector<NurbsCurve> pieces_from(const Rib& rib, const RibPace& pace, double share) {
  const auto* contour = std::get_if<Contour>(&rib.object->geometry);
  if (contour == nullptr) return {};
  const std::vector<Segment>& segments = segments_of(*contour);
  const Index count = std::ssize(segments);
  const Index joint = std::llround(pace.parameters(Values::Constant(1, share))[0]);
  if (std::abs(std::remainder(pace.share_at(joint) - share, 1.0)) > same_shape) return {};
  std::vector<NurbsCurve> pieces;
  for (Index k = 0; k < count; ++k) {
    NurbsCurve& piece =
        pieces.emplace_back(rib.backward ? segments[(joint + 2 * count - 1 - k) % count].reversed().nurbs()
                                         : segments[(joint + k) % count].nurbs());
    for (Index i = 0; i < piece.poles.rows(); ++i)
      piece.poles.row(i) = point_from(contour->frame(), row_of(piece.poles, i));
  }
  return pieces;
}

bool same_spline_space(const NurbsCurve& a, const NurbsCurve& b) {
  constexpr double slack = 16 * epsilon;  // a reversal, or the angle of an arc, rounds them
  return a.degree == b.degree && a.multiplicities == b.multiplicities && (a.knots - b.knots).isZero(slack) &&
         (a.weights - b.weights).isZero(slack);
}

/// A blend of smooth joints is smooth if they are parallel, or if their legs are in the same ratio.
bool blends_without_crease(const std::vector<NurbsCurve>& before, const std::vector<NurbsCurve>& after) {
  const auto legs = [&](std::size_t i) {
    const Index last = before[i].poles.rows() - 1;
    return std::pair<Vector, Vector>(row_of(before[i].poles, last) - row_of(before[i].poles, last - 1),
                                     row_of(after[i].poles, 1) - row_of(after[i].poles, 0));
  };
  const auto [first_in, first_out] = legs(0);
  bool parallel = true;
  bool in_ratio = true;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const auto [in, out] = legs(i);
    if ((in.normalized() - out.normalized()).norm() > least_visible_corner) return true;
    parallel = parallel && (in.normalized() - first_in.normalized()).norm() <= half_precision;
    in_ratio = in_ratio && std::abs(in.norm() * first_out.norm() - out.norm() * first_in.norm()) <=
                               half_precision * in.norm() * first_out.norm();
  }
  return parallel || in_ratio;
}

/// How many pieces after the one at `start` a share lies. It is whole at a joint.
double pieces_between(const Rib& rib, const RibPace& pace, double start, double share) {
  const Values ends = pace.parameters(Values{{start, share}});
  return (rib.backward ? -1 : 1) * (ends[1] - ends[0]);
}

}  // namespace

std::optional<Panels> exact_panels(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces,
                                   std::vector<Rail> rails) {
  std::erase_if(rails, [](const Rail& rail) { return rail.kind == Rail::Kind::nose; });
  if (rails.empty()) return std::nullopt;
  Panels panels;
  for (std::size_t i = 0; i < ribs.size(); ++i) {
    const std::vector<NurbsCurve> pieces = pieces_from(ribs[i], paces[i], rails[0].shares[i]);
    if (i == 0) panels.curves.resize(pieces.size());
    if (pieces.empty() || pieces.size() != panels.curves.size()) return std::nullopt;
    for (const Rail& rail : rails) {
      const auto place = [&](std::size_t k) {
        return pieces_between(ribs[k], paces[k], rails[0].shares[k], rail.shares[k]);
      };
      if (std::abs(std::remainder(place(i) - place(0), pieces.size())) > half_precision) return std::nullopt;
    }
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      std::vector<NurbsCurve>& panel = panels.curves[k];
      panel.push_back(pieces[k]);
      if (!same_spline_space(panel.front(), panel.back())) return std::nullopt;
      panel.back().knots = panel.front().knots;
      panel.back().weights = panel.front().weights;
    }
  }
  for (std::size_t k = 0; k < panels.curves.size(); ++k) {
    if (!blends_without_crease(panels.curves[k], panels.curves[(k + 1) % panels.curves.size()]))
      return std::nullopt;
  }
  return panels;
}

}  // namespace epicycle::detail
