#include "modelling/build.hpp"

#include <algorithm>

#include "modelling/loft/loft.hpp"
#include "modelling/measure.hpp"
#include "modelling/nesting.hpp"
#include "modelling/offset_contour.hpp"
#include "modelling/planar.hpp"
#include "modelling/revolution.hpp"
#include "modelling/sweep.hpp"
#include "modelling/tried_offer.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance. A series gains digits far more cheaply than a spline does.
constexpr double share_of_offset = 0.1;

double away_from_material(const Loop& loop, double distance) { return loop.hole() ? -distance : distance; }

bool is_contour(const Object& object) { return std::holds_alternative<Contour>(object.geometry); }

/// For each loop, where its offset first fails: on its own, or against a neighbour's.
std::vector<OffsetLimit> offset_limits(const std::vector<Object>& objects, const Nesting& nesting,
                                       double distance) {
  std::vector<OffsetLimit> limits;
  limits.reserve(nesting.loops.size());
  for (const Loop& loop : nesting.loops) {
    limits.push_back(at_place(object_place(objects[loop.object], loop.object), [&] {
      const double own = away_from_material(loop, distance);
      return is_contour(objects[loop.object]) ? contour_offset_limit(loop.outline, own)
                                              : offset_limit(loop.outline, std::copysign(1.0, own));
    }));
  }
  for (const Gap& gap : nesting.gaps) {
    if (gap.in_material != (distance < 0)) continue;
    for (const auto& [own, other] : {std::pair(gap.first, gap.second), std::pair(gap.second, gap.first)}) {
      if (gap.neck.width / 2 >= limits[own].distance) continue;
      const std::size_t object = nesting.loops[other].object;
      limits[own] = {gap.neck.width / 2,
                     fmt::format("meet that of {} at {}", object_place(objects[object], object),
                                 point_text(gap.neck.middle))};
    }
  }
  return limits;
}

struct OffsetTask {
  Loop loop;
  OffsetLimit limit;
};

/// In the objects' order.
std::vector<OffsetTask> offset_tasks(const std::vector<Object>& objects, double distance) {
  std::vector<OffsetTask> tasks;
  for (std::vector<Loop>& loops : loops_by_plane(objects, "an offset")) {
    // Offsets meet across twice the distance; a third shows how much room is left.
    Nesting nesting = nesting_of(objects, std::move(loops), 3 * std::abs(distance));
    const std::vector<OffsetLimit> limits = offset_limits(objects, nesting, distance);
    for (std::size_t i = 0; i < limits.size(); ++i) tasks.push_back({std::move(nesting.loops[i]), limits[i]});
  }
  std::ranges::sort(tasks, {}, [](const OffsetTask& task) { return task.loop.object; });
  return tasks;
}

template <class Shape>
Part part_along(const Object& object, const Shape& shape, const NurbsOptions& options) {
  if constexpr (std::is_same_v<Shape, AsIs>) {
    return part_of(object, options);
  } else if constexpr (std::is_same_v<Shape, Wall>) {
    fail("PLACEHOLDER");
  } else {
    return swept_part(object, shape, options);
  }
}

template <class Shape>
std::vector<Part> parts_shaped(const std::vector<Object>& objects, const Shape& shape,
                               const NurbsOptions& options) {
  if constexpr (std::is_same_v<Shape, Loft>) {
    return {lofted_part(objects, shape, options)};
  } else if constexpr (requires { planar_parts(objects, shape, options); }) {
    return planar_parts(objects, shape, options);
  } else {
    std::vector<Part> parts;
    for (std::size_t i = 0; i < objects.size(); ++i) {
      parts.push_back(
          at_place(object_place(objects[i], i), [&] { return part_along(objects[i], shape, options); }));
      parts.back().objects = {i};
    }
    return parts;
  }
}

std::vector<Part> parts_built(const std::vector<Object>& objects, const Build& build,
                              const NurbsOptions& options) {
  return std::visit([&](const auto& shape) { return parts_shaped(objects, shape, options); }, build);
}

std::vector<Part> parts_offset_and_built(const std::vector<Object>& objects, const Build& build,
                                         double offset, const NurbsOptions& options) {
  if (offset == 0) return parts_built(objects, build, options);

  NurbsOptions rest = options;
  std::optional<double> tolerance;
  if (options.tolerance) {
    require_positive(*options.tolerance, "the tolerance");
    tolerance = share_of_offset * *options.tolerance;
    rest.tolerance = *options.tolerance - *tolerance;
  }
  const std::vector<Fitted<Object>> offsets =
      with_tolerance_share(share_of_offset, "the offset gets a tenth of the tolerance",
                           [&] { return offset_objects(objects, offset, tolerance); });
  std::vector<Object> moved;
  moved.reserve(offsets.size());
  for (const Fitted<Object>& fitted : offsets) moved.push_back(fitted.form);

  std::vector<Part> parts = with_tolerance_share(
      1 - share_of_offset, "the offset leaves nine tenths of it",
      [&] { return at_place("after the offset", [&] { return parts_built(moved, build, rest); }); });
  for (Part& part : parts) {
    double deviation = 0;
    for (const std::size_t object : part.objects) deviation = std::max(deviation, offsets[object].deviation);
    part.report.deviation = part.report.deviation.value_or(0) + deviation;
  }
  return parts;
}

}  // namespace

std::vector<Fitted<Object>> offset_objects(const std::vector<Object>& objects, double distance,
                                           std::optional<double> tolerance) {
  require_finite(distance, "the offset");
  if (std::ranges::any_of(objects, is_contour)) require_within({}, distance);
  if (objects.empty()) return {};
  const std::vector<OffsetTask> tasks = offset_tasks(objects, distance);
  const auto place = [&](const OffsetTask& task) {
    return object_place(objects[task.loop.object], task.loop.object);
  };
  const OffsetTask& tightest =
      *std::ranges::min_element(tasks, {}, [](const OffsetTask& task) { return task.limit.distance; });
  at_place(place(tightest), [&] { require_within(tightest.limit, distance); });

  std::vector<Fitted<Object>> results;
  for (const OffsetTask& task : tasks) {
    const double room = (task.limit.distance - std::abs(distance)) / 2;
    const Object& object = objects[task.loop.object];
    const auto offset_by = [&](const auto& method) -> Fitted<Object> {
      const auto fitted = method(task.loop.outline, away_from_material(task.loop, distance), tolerance, room);
      return {{object.name, fitted.form}, fitted.deviation};
    };
    results.push_back(at_place(place(task), [&] {
      return is_contour(object) ? offset_by(contour_offset_within_limit) : offset_by(offset_within_limit);
    }));
  }
  return results;
}

std::vector<Part> parts_of(const std::vector<Object>& objects, const Build& build, double offset,
                           const NurbsOptions& options, const std::optional<Interval>& sector) {
  if (sector) fail("PLACEHOLDER");
  return with_offer_tried(options.tolerance, [&](std::optional<double> tolerance) {
    NurbsOptions trial = options;
    trial.tolerance = tolerance;
    return parts_offset_and_built(objects, build, offset, trial);
  });
}

std::string part_place(const std::vector<Object>& objects, const Part& part) {
  return object_place(objects[part.objects.front()], part.objects.front());
}

}  // namespace epicycle::detail
