#include "modelling/joints.hpp"

#include <algorithm>
#include <set>

#include "modelling/build.hpp"
#include "modelling/measure.hpp"
#include "modelling/planar.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// A joint nearer to a knot than this share of a span moves onto it, or its edge would end in a sliver.
constexpr double sliver_share = 0.01;
/// The kernel's areas are good to 1e-7 on natural joints; a hundred times that shows in a readout.
constexpr double visible_area_error = 1e-5;

void require_joints(const std::vector<double>& joints) {
  if (joints.empty() || joints.front() != 0) fail("the first of the joints must be 0");
  for (std::size_t i = 1; i < joints.size(); ++i) {
    if (!(joints[i] > joints[i - 1] && joints[i] < 1))
      fail("joint {} is {}; the joints must rise from 0 and stay under 1", i, joints[i]);
  }
}

double off_slivers(const NurbsCurve& curve, double s) {
  const auto next = std::upper_bound(curve.knots.begin() + 1, curve.knots.end() - 1, s);
  const double share = (s - next[-1]) / (*next - next[-1]);
  if (share < sliver_share) return next[-1];
  return share > 1 - sliver_share ? *next : s;
}

/// With both ends of the domain.
std::vector<double> cuts_at_joints(const NurbsCurve& curve, const std::vector<double>& joints) {
  const auto [low, high] = curve.domain();
  const std::vector<double> corners = corner_cuts(curve);
  std::set<double> movable;
  for (std::size_t i = 1; i < joints.size(); ++i) {
    const double s = std::lerp(low, high, joints[i]);
    const double snapped = off_slivers(curve, s);
    if (snapped == low || snapped == high || !movable.insert(snapped).second) movable.insert(s);
  }
  std::vector<double> unmet;
  for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
    if (movable.erase(corners[i]) == 0) unmet.push_back(corners[i]);
  }
  for (const double corner : unmet) {
    if (movable.empty()) break;
    movable.erase(std::ranges::min_element(movable, {}, [&](double s) { return std::abs(s - corner); }));
  }
  movable.insert(corners.begin(), corners.end());
  return {movable.begin(), movable.end()};
}

/// Seen from the side of a face's normal, whose largest component is positive.
bool runs_clockwise(const NurbsCurve& curve) {
  const Points about_centre = curve.poles.rowwise() - curve.poles.colwise().mean();
  Vector area = Vector::Zero();
  for (Index i = 0; i < about_centre.rows(); ++i)
    area += cross(row_of(about_centre, i), row_of(about_centre, (i + 1) % about_centre.rows()));
  Index axis = 0;
  area.cwiseAbs().maxCoeff(&axis);
  return area[axis] < 0;
}

/// A curve that is being edited stays a spline, or its edges would change whenever it became a circle.
PlanePart spline_region(const Object& object, NurbsOptions options, const OutlineCutter& cut) {
  options.nurbs_only = true;
  return region_within(object, options, cut);
}

/// Empty for a curve that bounds no face. Any other refusal comes again for its wire.
std::optional<PlanePart> region_if_any(const Object& object, const NurbsOptions& options,
                                       const OutlineCutter& cut) {
  try {
    return spline_region(object, options, cut);
  } catch (const Error&) {
    return std::nullopt;
  }
}

Chain chain_at_joints(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                      Part& part) {
  return at_place(object_place(object, 0), [&] {
    part = described_part(object, "wire");
    const NurbsCurve nurbs = reported_nurbs(object, options, part);
    const Chain chain = chain_cut_at(nurbs, cuts_at_joints(nurbs, joints));
    // So an edit that takes an outline out of its plane, or across itself, keeps the order of its edges.
    return as_curve(object.geometry)->closed() && joints.size() > 1 && runs_clockwise(nurbs) ? reversed(chain)
                                                                                             : chain;
  });
}

std::vector<double> joints_of(const Chain& chain) {
  const double low = chain.front().domain().low;
  const double high = chain.back().domain().high;
  std::vector<double> joints;
  joints.reserve(chain.size());
  for (const NurbsCurve& edge : chain) joints.push_back((edge.domain().low - low) / (high - low));
  return joints;
}

void halve_longest_edge(std::vector<double>& joints) {
  joints.push_back(1);
  const auto width = [&](std::size_t i) { return joints[i + 1] - joints[i]; };
  std::size_t longest = 0;
  for (std::size_t i = 1; i + 1 < joints.size(); ++i) {
    if (width(i) > width(longest)) longest = i;
  }
  joints.insert(joints.begin() + static_cast<Index>(longest) + 1, joints[longest] + width(longest) / 2);
  joints.pop_back();
}

}  // namespace

std::vector<double> natural_joints(const Object& object, const NurbsOptions& options, int least_edges) {
  if (std::holds_alternative<Contour>(object.geometry)) return {0};
  std::vector<double> joints;
  const auto note_joints = [&](const NurbsCurve& outline, double area) {
    Chain chain = measurable_chain(outline, area);
    joints = joints_of(chain);
    return chain;
  };
  Part wire;
  if (!region_if_any(object, options, note_joints))
    return joints_of(chain_at_joints(object, options, {0}, wire));
  while (std::ssize(joints) < least_edges) halve_longest_edge(joints);
  return joints;
}

Part jointed_part(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                  bool face) {
  require_joints(joints);
  if (std::holds_alternative<Contour>(object.geometry))
    return parts_of({object}, face ? Build(Face{}) : Build(AsIs{}), 0, options).front();
  double area_error = 0;
  const auto cut = [&](const NurbsCurve& outline, double area) {
    Chain chain = chain_cut_at(outline, cuts_at_joints(outline, joints));
    area_error = kernel_area_error(chain) / area;
    return chain;
  };
  std::optional<PlanePart> flat =
      face ? spline_region(object, options, cut) : region_if_any(object, options, cut);
  Part part = flat ? std::move(flat->part) : Part{};
  if (flat && face) {
    part.brep = face_within(std::move(flat->region));
  } else {
    auto traces =
        flat ? std::move(flat->region.loops[0]) : traces_of(chain_at_joints(object, options, joints, part));
    part.brep.wire = add_chain(part.brep, std::move(traces), as_curve(object.geometry)->closed());
  }

  const std::size_t edges = part.brep.edges.size();
  const auto warn = [&](const std::string& text) {
    part.warnings.push_back(
        fmt::format("{}: {}; empty Joints to have it cut anew", object_place(object, 0), text));
  };
  if (edges != joints.size()) {
    warn(fmt::format("its spline's corners need {} edges and not {}, so check what refers to them", edges,
                     joints.size()));
  } else if (area_error > visible_area_error) {
    warn(fmt::format(
        "the shape is right, but on only {} edges its measured area or volume may be {:.1g} % off", edges,
        100 * area_error));
  }
  return part;
}

}  // namespace epicycle::detail
