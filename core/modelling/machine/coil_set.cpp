#include "modelling/machine/coil_set.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "modelling/machine/palette.hpp"
#include "modelling/overlap.hpp"
#include "modelling/sweep.hpp"
#include "modelling/symmetry.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance: a coil this near another's image is that image. Files round each copy on its own.
constexpr double share_of_likeness = 0.02;
/// Of a casing: errors this small keep its two sides apart.
constexpr double share_of_casing = 0.1;
/// In radians, and of a coil's length: a centre this near a sector's end, or the axis, was meant to lie
/// there.
constexpr double centre_slack = 1e-6;

Tube cased(const Tube& tube, double casing) { return {tube.radius + casing}; }
Bar cased(const Bar& bar, double casing) {
  return {.width = bar.width + 2 * casing, .height = bar.height + 2 * casing, .frame = bar.frame};
}

void require_plain_section(const Coils& coils) {
  const auto* bar = std::get_if<Bar>(&coils.section);
  if (bar != nullptr ? bar->twist != 0 || bar->sizes.size() > 0
                     : std::get<Tube>(coils.section).sizes.size() > 0)
    fail({Error::Kind::usage}, "a machine's coils have no twist or sizes");
  std::visit([](const auto& section) { profile_of(section); }, coils.section);
  require_finite(coils.casing, "the casing");
  if (coils.casing < 0)
    fail({Error::Kind::usage, "casing"}, "a casing must be positive, not {:g} mm", coils.casing);
}

bool centred_on_axis(const Curve& path, const Vector& centre) {
  return centre.head<2>().norm() <= centre_slack * path.length();
}

/// With its first end and without its second, so that neighbouring sectors share no coil but those round z.
bool lies_in_sector(const Curve& path, Interval sector) {
  const Vector centre = centroid_of(path);
  return centred_on_axis(path, centre) ||
         wrapped(std::atan2(centre.y(), centre.x()) - sector.low + centre_slack) < sector.high - sector.low;
}

struct CoilSamples {
  explicit CoilSamples(const Curve& path)
      : centre(centroid_of(path)),
        angle(centred_on_axis(path, centre) ? 0 : std::atan2(centre.y(), centre.x())),
        points(path.sample(static_cast<int>(Access::panels(path).size()) * 4 + 8 * path.degree() + 64)) {}

  Vector centre;
  double angle;
  Points points;
};

/// The turn about z, after a flip or not, that takes one coil onto the other, run either way; and its miss.
std::optional<std::pair<Eigen::Matrix3d, double>> likeness_of(const CoilSamples& from, const CoilSamples& to,
                                                              double slack) {
  const Index count = from.points.rows();
  if (to.points.rows() != count) return std::nullopt;
  for (const bool flipped : {false, true}) {
    const Eigen::Matrix3d turn =
        flipped ? Eigen::Matrix3d(rotation_about_z(to.angle + from.angle) * stellarator_flip())
                : rotation_about_z(to.angle - from.angle);
    if ((turn * from.centre - to.centre).norm() > slack) continue;
    Points image = from.points * turn.transpose();
    for (int way = 0; way < 2; ++way, image.bottomRows(count - 1).colwise().reverseInPlace()) {
      const double miss = (image - to.points).rowwise().norm().maxCoeff();
      if (miss <= slack) return std::pair(turn, miss);
    }
  }
  return std::nullopt;
}

}  // namespace

CoilSet::CoilSet(const Coils& coils, const std::optional<Interval>& sector, const NurbsOptions& options,
                 std::vector<std::string>& warnings)
    : given_(coils), options_(options) {
  require_plain_section(coils);
  if (coils.curves.empty()) fail("there are no curves");
  std::vector<Object> smooth;
  for (std::size_t i = 0; i < coils.curves.size(); ++i) {
    Object path = coils.curves[i];
    if (path.name.empty()) path.name = fmt::format("coil-{}", i);
    const Curve* curve = as_curve(path.geometry);
    if (curve == nullptr || !curve->closed()) fail("{} is no closed curve", in_quotes(path.name));
    if (const auto* polygon = std::get_if<Contour>(&path.geometry);
        polygon != nullptr && polygon->corners().size() > 0) {
      warnings.push_back(
          fmt::format("coil {} is skipped, as its corners allow no sweep", in_quotes(path.name)));
    } else {
      smooth.push_back(std::move(path));
    }
  }
  for (Object& path : copies_of(smooth, coils.symmetry)) {
    if (!sector || lies_in_sector(*as_curve(path.geometry), *sector)) coils_.push_back({std::move(path)});
  }
  if (coils_.empty() && !smooth.empty()) warnings.emplace_back("no coil has its centre in the sector");
  if (coils.casing > 0) options_.tolerance = std::min(*options_.tolerance, share_of_casing * coils.casing);
  sort_into_shapes(share_of_likeness * *options_.tolerance);
}

void CoilSet::sort_into_shapes(double slack) {
  std::vector<CoilSamples> known;
  for (Coil& coil : coils_) {
    CoilSamples samples(*as_curve(coil.path.geometry));
    for (; coil.shape < known.size(); ++coil.shape) {
      const auto likeness = likeness_of(known[coil.shape], samples, slack);
      if (!likeness) continue;
      std::tie(coil.turn, coil.miss) = *likeness;
      break;
    }
    if (coil.shape < known.size()) continue;
    known.push_back(std::move(samples));
    shapes_.push_back({static_cast<std::size_t>(&coil - coils_.data())});
  }
}

void CoilSet::build(std::size_t shape) {
  Shape& built = shapes_[shape];
  const Object& path = coils_[built.coil].path;
  const auto swept = [&](double casing) {
    NurbsOptions options = options_;
    *options.tolerance *= 1 - share_of_likeness;
    return at_place(fmt::format("{}coil {}", casing > 0 ? "the casing of " : "", in_quotes(path.name)), [&] {
      return with_tolerance_share(1 - share_of_likeness, "its copies may be a little off", [&] {
        return std::visit(
            [&](const auto& section) { return swept_part(path, cased(section, casing), options); },
            given_.section);
      });
    });
  };
  // The casing first, so that a size that a refusal offers leaves room for it.
  Part outer;
  try {
    if (given_.casing > 0) outer = swept(given_.casing);
  } catch (const Error& error) {
    if (error.fault().parameter != "bar" && error.fault().parameter != "radius") throw;
    fail({.kind = error.fault().kind, .parameter = "casing", .place = error.fault().place},
         "{}, casing included", error.cause());
  }
  Part pack = swept(0);
  built.brep = std::move(pack.brep);
  pack.report.material = given_.material;
  pack.report.colour = coil_colour;
  built.pieces = {pack.report};
  if (given_.casing == 0) return;

  add_solid_round(built.brep, std::move(outer.brep));
  built.brep.narrows = {given_.casing, "a casing"};
  ObjectReport& casing = built.pieces.emplace_back(outer.report);
  casing.material = given_.casing_material;
  casing.colour = casing_colour;
  *casing.volume -= *pack.report.volume;
  const auto miss = [](const ObjectReport& side) { return side.nurbs->error_bound + *side.deviation; };
  casing.nurbs->error_bound = std::max(casing.nurbs->error_bound, pack.report.nurbs->error_bound);
  casing.deviation = std::max(miss(outer.report), miss(pack.report)) - casing.nurbs->error_bound;
  casing.nurbs->poles += pack.report.nurbs->poles;
}

void CoilSet::measure(std::size_t coil, const OuterSkin& skin) {
  const Coil& own = coils_[coil];
  const auto is_alike = [&](const Coil& other) {
    return other.shape == own.shape && skin.repeats_after(other.turn * own.turn.transpose());
  };
  const auto first = std::ranges::find_if(coils_, is_alike);
  coils_[coil].measured_as = first - coils_.begin();
  if (&*first != &own) return;
  const auto* bar = std::get_if<Bar>(&given_.section);
  const Frame frame(*as_curve(own.path.geometry), {}, bar != nullptr ? bar->frame : SweepFrame::minimal);
  const Profile outline = std::visit(
      [&](const auto& section) { return profile_of(cased(section, given_.casing)); }, given_.section);
  coils_[coil].clearance = skin.clearance_of(frame, outline.section);
}

void CoilSet::add_to(Assembly& assembly, const std::string& outermost) && {
  for (Coil& coil : coils_) coil.clearance = coils_[coil.measured_as].clearance;
  const std::size_t first = assembly.bodies.size();
  for (Shape& shape : shapes_)
    assembly.bodies.push_back({std::move(shape.brep), "coil " + in_quotes(name(shape.coil))});
  for (const Coil& coil : coils_) {
    Instance& instance =
        assembly.instances.emplace_back(Instance{first + coil.shape, coil.turn, shapes_[coil.shape].pieces});
    for (ObjectReport& piece : instance.pieces) {
      piece.name = coil.path.name + (&piece == instance.pieces.data() ? "" : "-casing");
      piece.box = as_curve(coil.path.geometry)->bounding_box();
      piece.deviation = piece.deviation.value_or(0) + coil.miss;
      piece.clearance = coil.clearance;
    }
  }
  const auto inside = std::ranges::count_if(coils_, [](const Coil& coil) { return coil.clearance < 0; });
  if (inside > 0) {
    const Coil& deepest = *std::ranges::min_element(coils_, {}, &Coil::clearance);
    assembly.warnings.push_back(fmt::format(
        "{} of the {} coils overlap{} {}; the deepest is {}, by {:.4g} mm", inside, size(),
        inside == 1 ? "s" : "", in_quotes(outermost), in_quotes(deepest.path.name), -deepest.clearance));
  }
  warn_of_overlaps(
      assembly, [first](const Instance& a, const Instance& b) { return a.body >= first && b.body >= first; });
}

}  // namespace epicycle::detail
