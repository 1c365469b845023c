#include "occt/model_distance.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Plane.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include "support/support.hpp"

namespace epicycle::test {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();
constexpr int probes_in_a_shape = 48;

gp_XYZ xyz_of(const Vector& point) { return {point.x(), point.y(), point.z()}; }

struct Foot {
  gp_XYZ away{unreached, 0, 0};  ///< from the curve to the point
  gp_XYZ tangent{};
};

/// Finds the nearest point of a curve, which may have corners and cross itself.
class Track {
 public:
  using Function = std::function<gp_XYZ(double t, int derivative)>;

  Track(Function curve, Interval domain, int steps, const Values& corners = {}) : curve_(std::move(curve)) {
    for (int i = 0; i <= steps; ++i)
      t_.push_back(std::lerp(domain.low, domain.high, static_cast<double>(i) / steps));
    for (const double t : corners) t_.push_back(std::clamp(t, domain.low, domain.high));
    std::ranges::sort(t_);
    t_.erase(std::unique(t_.begin(), t_.end()), t_.end());
    for (const double t : t_) points_.push_back(curve_(t, 0));
  }

  Foot foot(const gp_XYZ& point) const {
    std::vector<double> gaps;
    gaps.reserve(points_.size());
    for (const gp_XYZ& each : points_) gaps.push_back((each - point).Modulus());
    const double least = *std::min_element(gaps.begin(), gaps.end());
    const std::size_t last = gaps.size() - 1;
    Foot best;
    for (std::size_t i = 0; i <= last; ++i) {
      const std::size_t before = i > 0 ? i - 1 : 0;
      const std::size_t after = i < last ? i + 1 : last;
      if (gaps[i] > gaps[before] || gaps[i] > gaps[after]) continue;
      if (gaps[i] > least + points_[before].Subtracted(points_[i]).Modulus() +
                        points_[after].Subtracted(points_[i]).Modulus())
        continue;
      // A corner can hide the foot a step away from the nearest sample.
      for (std::size_t k = i > 2 ? i - 2 : 0; k < std::min(i + 2, last); ++k)
        search(point, {t_[k], t_[k + 1]}, best);
    }
    return best;
  }

  /// 1 if the curve runs anticlockwise about the normal, and else -1.
  double sense(const gp_XYZ& normal) const {
    double area = 0;
    for (std::size_t i = 1; i < points_.size(); ++i)
      area += normal.DotCross(points_[i - 1] - points_[0], points_[i] - points_[0]);
    return std::copysign(1.0, area);
  }

 private:
  /// Newton's method, kept within a bracket.
  void search(const gp_XYZ& point, Interval bracket, Foot& best) const {
    const auto probe = [&](double t) {
      const Foot foot{point - curve_(t, 0), curve_(t, 1)};
      if (foot.away.Modulus() < best.away.Modulus()) best = foot;
      return foot;
    };
    const auto ahead = [](const Foot& foot) { return foot.away.Dot(foot.tangent); };
    if (ahead(probe(bracket.low)) <= 0 || ahead(probe(std::lerp(bracket.high, bracket.low, 1e-12))) > 0) {
      probe(bracket.high);
      return;
    }
    double t = (bracket.low + bracket.high) / 2;
    for (int step = 0; step < 60; ++step) {
      const Foot foot = probe(t);
      (ahead(foot) > 0 ? bracket.low : bracket.high) = t;
      const double speed = foot.tangent.Modulus();
      if (std::abs(ahead(foot)) <= 1e-15 * speed * (point.Modulus() + speed * std::abs(t))) return;
      const double next = t + ahead(foot) / (speed * speed - foot.away.Dot(curve_(t, 2)));
      t = next > bracket.low && next < bracket.high ? next : (bracket.low + bracket.high) / 2;
    }
  }

  Function curve_;
  std::vector<double> t_;
  std::vector<gp_XYZ> points_;
};

std::vector<TopoDS_Shape> all_of_kind(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  std::vector<TopoDS_Shape> parts;
  for (TopExp_Explorer each(shape, kind); each.More(); each.Next()) parts.push_back(each.Current());
  return parts;
}

/// Calls `visit` on parts in turn, or on random ones if they are too many.
void probe_parts(const std::vector<TopoDS_Shape>& parts,
                 const std::function<void(const TopoDS_Shape&, Random&)>& visit) {
  Random random(1);
  const auto count = static_cast<int>(parts.size());
  for (int i = 0; i < probes_in_a_shape && count > 0; ++i)
    visit(parts[count <= probes_in_a_shape ? i % count : random.integer(0, count - 1)], random);
}

struct FaceProbe {
  gp_XYZ point;
  double u = 0;
  double v = 0;
};

/// On faces that fill their parameter range, so not on plane ones. `ruled` keeps to the ends and the middle
/// of the rulings, which run along u where that has degree 1.
std::vector<FaceProbe> probes_on_faces(const TopoDS_Shape& shape, bool ruled = false) {
  std::vector<FaceProbe> probes;
  probe_parts(all_of_kind(shape, TopAbs_FACE), [&](const TopoDS_Shape& face, Random& random) {
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(face));
    if (surface->IsKind(STANDARD_TYPE(Geom_Plane))) return;
    Interval u;
    Interval v;
    BRepTools::UVBounds(TopoDS::Face(face), u.low, u.high, v.low, v.high);
    const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
    const bool along_u = !spline.IsNull() && spline->UDegree() == 1;
    const auto share = [&](bool ruling) {
      return ruled && ruling ? random.integer(0, 2) / 2.0 : random.real(0, 1);
    };
    FaceProbe probe{{}, std::lerp(u.low, u.high, share(along_u)), std::lerp(v.low, v.high, share(!along_u))};
    probe.point = surface->Value(probe.u, probe.v).XYZ();
    probes.push_back(probe);
  });
  return probes;
}

std::vector<gp_XYZ> probes_on_edges(const TopoDS_Shape& shape) {
  std::vector<gp_XYZ> probes;
  probe_parts(all_of_kind(shape, TopAbs_EDGE), [&](const TopoDS_Shape& edge, Random& random) {
    Interval range;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(edge), range.low, range.high);
    probes.push_back(curve->Value(random.real(range.low, range.high)).XYZ());
  });
  return probes;
}

/// By Gauss and Newton, from the face's own parameters, which are near the surface's.
double distance_to_surface(const CyclicSurface& surface, FaceProbe probe) {
  double best = unreached;
  for (int step = 0; step < 8; ++step) {
    const gp_XYZ away = probe.point - xyz_of(surface.evaluate(probe.u, probe.v));
    if (away.Modulus() > 0.99 * best) break;
    best = away.Modulus();
    const gp_XYZ du = xyz_of(surface.evaluate(probe.u, probe.v, 1, 0));
    const gp_XYZ dv = xyz_of(surface.evaluate(probe.u, probe.v, 0, 1));
    const gp_XYZ normal = du.Crossed(dv);
    probe.u += normal.DotCross(away, dv) / normal.SquareModulus();
    probe.v += normal.DotCross(du, away) / normal.SquareModulus();
  }
  return best;
}

/// The model's curves, moved by its offset.
class MovedCurves {
 public:
  explicit MovedCurves(const RandomModel& model)
      : normal_(xyz_of(model.frame.normal)), offset_(model.options.offset) {
    for (const Object& object : model.objects) {
      const Curve* curve = as_curve(object.geometry);
      const auto* spline = std::get_if<PSpline>(&object.geometry);
      tracks_.emplace_back([=](double t, int order) { return xyz_of(curve->evaluate(t, order)); },
                           curve->domain(), 200 + 20 * curve->degree(),
                           spline != nullptr ? spline->knots() : Values());
      senses_.push_back((senses_.empty() ? 1 : -1) * tracks_.back().sense(normal_));
    }
  }

  double distance(const gp_XYZ& point) const {
    double least = unreached;
    for (std::size_t i = 0; i < tracks_.size(); ++i) {
      const auto [away, tangent] = tracks_[i].foot(point);
      if (offset_ == 0) {
        least = std::min(least, away.Modulus());
        continue;
      }
      const double height = away.Dot(normal_);
      const double outward =
          std::copysign((away - height * normal_).Modulus(), senses_[i] * normal_.DotCross(away, tangent));
      least = std::min(least, std::hypot(outward - offset_, height));
    }
    return least;
  }

 private:
  gp_XYZ normal_;
  double offset_;
  std::vector<Track> tracks_;
  std::vector<double> senses_;
};

/// Undoes an extrusion or a revolution.
gp_XYZ back_in_plane(const gp_XYZ& point, const RandomModel& model) {
  if (std::holds_alternative<Extrusion>(model.options.build)) {
    const gp_XYZ normal = xyz_of(model.frame.normal);
    return point - normal * normal.Dot(point - xyz_of(model.frame.origin));
  }
  const auto* turn = std::get_if<Revolution>(&model.options.build);
  if (turn == nullptr) return point;
  const gp_XYZ axis = xyz_of(turn->direction);
  const gp_XYZ arm = point - xyz_of(turn->origin);
  return xyz_of(turn->origin) +
         (axis * axis.Dot(arm) + xyz_of(model.frame.x_axis) * axis.CrossMagnitude(arm));
}

double distance_to_wire(const Curve& curve, const TopoDS_Shape& wire) {
  std::vector<Track> edges;
  for (const TopoDS_Shape& edge : all_of_kind(wire, TopAbs_EDGE)) {
    Interval range;
    const Handle(Geom_Curve) spline = BRep_Tool::Curve(TopoDS::Edge(edge), range.low, range.high);
    edges.emplace_back(
        [=](double t, int order) { return order == 0 ? spline->Value(t).XYZ() : spline->DN(t, order).XYZ(); },
        range, edges.empty() ? 200 + 20 * curve.degree() : 40);
  }
  const Points points = curve.sample(7);
  double largest = 0;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    double least = unreached;
    for (const Track& edge : edges) least = std::min(least, edge.foot(xyz_of(points.row(i))).away.Modulus());
    largest = std::max(largest, least);
  }
  return largest;
}

}  // namespace

double distance_from_model(const TopoDS_Shape& shape, const RandomModel& model) {
  const Geometry& first = model.objects.front().geometry;
  const Build& build = model.options.build;
  const auto* bar = std::get_if<Bar>(&build);
  const std::vector<FaceProbe> probes = probes_on_faces(shape, bar != nullptr);
  std::vector<double> misses;
  if (const auto* surface = std::get_if<CyclicSurface>(&first)) {
    for (const FaceProbe& probe : probes) misses.push_back(distance_to_surface(*surface, probe));
    return misses.empty() ? unreached : std::ranges::max(misses);
  }

  // How far the probes should be from the curves: on a bar they are corners and the middles of sides.
  std::vector<double> radii{0};
  if (const auto* tube = std::get_if<Tube>(&build)) radii = {tube->radius};
  if (bar != nullptr) radii = {bar->width / 2, bar->height / 2, std::hypot(bar->width, bar->height) / 2};
  std::vector<gp_XYZ> points = bar != nullptr ? std::vector<gp_XYZ>() : probes_on_edges(shape);
  for (const FaceProbe& probe : probes) points.push_back(probe.point);
  const MovedCurves outlines(model);
  for (const gp_XYZ& point : points) {
    const double found = outlines.distance(back_in_plane(point, model));
    misses.push_back(unreached);
    for (const double radius : radii) misses.back() = std::min(misses.back(), std::abs(found - radius));
  }
  if (std::holds_alternative<AsIs>(build) && model.options.offset == 0)
    misses.push_back(distance_to_wire(*as_curve(first), shape));
  return misses.empty() ? unreached : std::ranges::max(misses);
}

}  // namespace epicycle::test
