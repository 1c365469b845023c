#pragma once

#include "modelling/parallel_stretch.hpp"

namespace epicycle::detail {

using ParallelLoop = std::vector<ParallelStretch>;

/// The closed loops that the parallels of a chain of segments form, with an arc round each corner that opens
/// a gap, if every crossing is taken as a turn from one onto the other. The true offset is among them, since
/// a parallel that crosses another comes nearer than the distance to that one's segment.
/// Ends within `weld` of each other count as one point.
std::vector<ParallelLoop> parallel_loops(const std::vector<Segment>& segments, double distance, double size,
                                         double weld);

}  // namespace epicycle::detail
