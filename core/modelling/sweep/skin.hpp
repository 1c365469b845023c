#pragma once

#include "modelling/circle.hpp"
#include "modelling/part.hpp"
#include "modelling/sweep/closure.hpp"

/// The ways to make a sweep's solid. Each fills a described part's Brep, and its report's `nurbs` and
/// `deviation`. A sector's angles rise, by less than 2π.
namespace epicycle::detail {

/// Of the tolerance.
inline constexpr double share_of_outline = 1.0 / 16;

struct SweepTolerance {
  double aim = 0;
  /// Beyond this the skin could use up the room that keeps it apart from itself.
  double coarsest = 0;
};

struct SweepTask {
  const Frame& frame;
  const Profile& profile;
  const Closure& closure;
  const NurbsOptions& options;
  SweepTolerance tolerance;
};

NurbsOptions options_for_outline(const Profile& profile, NurbsOptions options, double tolerance);

/// From series, for a section that neither turns nor swells.
void add_swept_skin(const Frame& frame, const Profile& profile, const NurbsOptions& options,
                    SweepTolerance tolerance, Part& part);
/// A contour's bend jumps at its joints, which no series follows. So each piece gets its own faces.
void add_skin_along_contour(const Contour& path, const Frame& frame, const Profile& profile,
                            const NurbsOptions& options, SweepTolerance tolerance, Part& part);

/// Round a circle, a bar is an extruded ring and any other section is revolved.
void add_ring(const ProvenCircle& path, const Profile& profile, const NurbsOptions& options, Part& part);
/// The circle put exactly about z, if only rounding keeps it off and its bound stays within the tolerance.
std::optional<ProvenCircle> centred_on_z(ProvenCircle path, double reach, double tolerance);
void add_round_sector(ProvenCircle path, const Profile& profile, Interval sector, const NurbsOptions& options,
                      Part& part);

/// Interpolated, for any section and any path.
void add_varied_skin(const SweepTask& task, Part& part);
/// Also reports the volume. Throws Error, with the place, unless the sweep is a ring about z.
void add_fitted_sector(const SweepTask& task, Interval sector, Part& part);

}  // namespace epicycle::detail
