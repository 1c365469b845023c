#include "drawing/chaining.hpp"

#include <algorithm>
#include <set>

#include "drawing/cycles.hpp"
#include "drawing/point_grid.hpp"
#include "forms/contour/contour_data.hpp"
#include "numeric/check.hpp"
#include "numeric/disjoint_sets.hpp"

namespace epicycle::detail {
namespace {

/// The numbers of a piece's ends and of two points between: the same for its duplicate, run either way.
using PieceKey = std::array<std::size_t, 4>;

class Chainer {
 public:
  Chainer(std::vector<DrawnStroke> strokes, JoinTolerances tolerances)
      : strokes_(std::move(strokes)), tolerances_(tolerances), nodes_(tolerances.rounding) {}

  ChainedLoops run() && {
    sort_strokes();
    join_free_ends();
    const GraphBlocks blocks = blocks_of_graph(edges_, nodes_.size());
    for (const std::vector<EdgeStep>& cycle : blocks.cycles) add_cycle(cycle);
    report_open_chains(blocks.bridges);
    report_networks(blocks.networks);
    keep_distinct_loops();
    if (gaps_ > 0) {
      result_.warnings.push_back(fmt::format("closed {} of up to {:.3g} mm; the widest is at {}",
                                             counted_things(gaps_, "gap"), widest_gap_, widest_place_));
    }
    return std::move(result_);
  }

 private:
  struct LoosePiece {
    std::size_t stroke;
    const Segment* segment;
  };

  bool closes(const std::vector<Segment>& pieces) const {
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      if ((pieces[k].end() - pieces[(k + 1) % pieces.size()].start()).norm() > tolerances_.rounding)
        return false;
    }
    return true;
  }

  PieceKey key_of(const Segment& piece, const Plane& frame) {
    const auto number = [&](const Vector& point) { return nodes_.number_of(point_from(frame, point)); };
    PieceKey key{number(piece.start()), number(piece.end()), 0, 0};
    if (key[0] > key[1]) std::swap(key[0], key[1]);
    if (piece.is_line()) return key;
    key[2] = number(piece.at(0.3)) + 1;
    key[3] = number(piece.at(0.7)) + 1;
    if (key[2] > key[3]) std::swap(key[2], key[3]);
    return key;
  }

  bool is_dust(const Segment& piece, const PieceKey& key) const {
    return key[0] == key[1] && piece.reach() <= 2 * tolerances_.rounding;
  }

  Vector end_of(std::size_t edge, std::size_t side) const {
    const auto [stroke, segment] = loose_[edge];
    return point_from(strokes_[stroke].frame, side == 0 ? segment->start() : segment->end());
  }

  std::string place_of(std::size_t edge, std::size_t side) const {
    return fmt::format("{}, from line {}", point_text(end_of(edge, side)),
                       strokes_[loose_[edge].stroke].source.line);
  }

  void sort_strokes() {
    std::set<PieceKey> seen;
    std::vector<std::size_t> out_of_plane;
    for (std::size_t s = 0; s < strokes_.size(); ++s) {
      DrawnStroke& stroke = strokes_[s];
      const bool plane = stroke.rise <= tolerances_.rounding;
      if (plane && closes(stroke.pieces)) {
        loops_.emplace_back(s, std::move(stroke));
      } else if (plane && stroke.frame.normal == Vector::UnitZ()) {
        for (const Segment& piece : stroke.pieces) add_loose({s, &piece}, seen);
      } else {
        out_of_plane.push_back(stroke.source.line);
      }
    }
    if (out_of_plane.empty()) return;
    result_.left_out.push_back(fmt::format("skipped {} not parallel to the xy plane, the first at line {}",
                                           counted_things(out_of_plane.size(), "curve"),
                                           out_of_plane.front()));
  }

  void add_loose(LoosePiece piece, std::set<PieceKey>& seen) {
    const PieceKey key = key_of(*piece.segment, strokes_[piece.stroke].frame);
    if (is_dust(*piece.segment, key) || !seen.insert(key).second) return;
    loose_.push_back(piece);
    const bool as_drawn = nodes_.number_of(end_of(edges_.size(), 0)) == key[0];
    edges_.push_back(as_drawn ? GraphEdge{key[0], key[1]} : GraphEdge{key[1], key[0]});
  }

  /// Near ends go first, so that a piece shorter than the widest gap still finds its own neighbours.
  void join_free_ends() {
    std::vector<int> degree(nodes_.size());
    for (const GraphEdge& edge : edges_) {
      for (const std::size_t node : edge) ++degree[node];
    }
    for (double radius = tolerances_.rounding; radius < tolerances_.gap;) {
      radius = std::min(2 * radius, tolerances_.gap);
      PointGrid waiting(radius);
      for (std::size_t end = 0; end < 2 * edges_.size(); ++end) {
        std::size_t& node = edges_[end / 2][end % 2];
        if (degree[node] != 1) continue;
        if (const auto partner = waiting.take_or_add(end_of(end / 2, end % 2), node)) {
          node = *partner;
          ++degree[node];
        }
      }
    }
  }

  void add_cycle(const std::vector<EdgeStep>& cycle) {
    const std::size_t first = loose_[cycle.front().edge].stroke;
    DrawnStroke loop{{}, strokes_[first].source, strokes_[first].frame};
    EdgeStep before = cycle.back();
    for (const EdgeStep& step : cycle) {
      const Segment& piece = *loose_[step.edge].segment;
      loop.pieces.push_back(step.forward ? piece : piece.reversed());
      const std::size_t side = step.forward ? 0 : 1;
      const double gap = (end_of(step.edge, side) - end_of(before.edge, before.forward ? 1 : 0)).norm();
      before = step;
      if (gap <= tolerances_.rounding) continue;
      ++gaps_;
      if (gap > widest_gap_) widest_place_ = place_of(step.edge, side);
      widest_gap_ = std::max(widest_gap_, gap);
    }
    loops_.emplace_back(first, std::move(loop));
  }

  void report_open_chains(const std::vector<std::size_t>& bridges) {
    if (bridges.empty()) return;
    DisjointSets chains(nodes_.size());
    std::vector<int> degree(nodes_.size());
    for (const std::size_t edge : bridges) {
      chains.join(edges_[edge][0], edges_[edge][1]);
      for (const std::size_t node : edges_[edge]) ++degree[node];
    }
    std::set<std::size_t> roots;
    std::vector<std::string> ends;
    for (const std::size_t edge : bridges) {
      const std::size_t root = chains.root(edges_[edge][0]);
      roots.insert(root);
      if (root != chains.root(edges_[bridges.front()][0])) continue;
      for (const std::size_t side : {0U, 1U}) {
        if (degree[edges_[edge][side]] == 1 && ends.size() < 2) ends.push_back(place_of(edge, side));
      }
    }
    result_.left_out.push_back(
        fmt::format("skipped {} of {}; the first ends at {}, and at {}; ends are joined within {:.2g} mm",
                    counted_things(roots.size(), "open chain"), counted_things(bridges.size(), "piece"),
                    ends.at(0), ends.at(1), tolerances_.gap));
  }

  std::string first_branch(const std::vector<EdgeStep>& network) const {
    std::map<std::size_t, int> degree;
    for (const EdgeStep& step : network) {
      for (const std::size_t side : {0U, 1U}) {
        if (++degree[edges_[step.edge][side]] == 3) return place_of(step.edge, side);
      }
    }
    return {};
  }

  void report_networks(const std::vector<std::vector<EdgeStep>>& networks) {
    if (networks.empty()) return;
    std::size_t pieces = 0;
    for (const std::vector<EdgeStep>& network : networks) pieces += network.size();
    result_.left_out.push_back(fmt::format(
        "skipped {} pieces that branch, and so close in more than one way; three or more meet at {}", pieces,
        first_branch(networks.front())));
  }

  void keep_distinct_loops() {
    std::ranges::stable_sort(loops_, {}, [](const auto& loop) { return loop.first; });
    std::set<std::vector<PieceKey>> seen;
    for (auto& [first_stroke, loop] : loops_) {
      std::vector<PieceKey> keys;
      for (const Segment& piece : loop.pieces) {
        if (const PieceKey key = key_of(piece, loop.frame); !is_dust(piece, key)) keys.push_back(key);
      }
      std::ranges::sort(keys);
      if (!keys.empty() && seen.insert(std::move(keys)).second) result_.loops.push_back(std::move(loop));
    }
  }

  std::vector<DrawnStroke> strokes_;
  JoinTolerances tolerances_;
  PointGrid nodes_;
  std::vector<LoosePiece> loose_;
  std::vector<GraphEdge> edges_;  ///< one for each loose piece
  /// Each with the index of its first stroke.
  std::vector<std::pair<std::size_t, DrawnStroke>> loops_;
  std::size_t gaps_ = 0;
  double widest_gap_ = 0;
  std::string widest_place_;
  ChainedLoops result_;
};

}  // namespace

ChainedLoops chain_strokes(std::vector<DrawnStroke> strokes, JoinTolerances tolerances) {
  return Chainer(std::move(strokes), tolerances).run();
}

std::string counted_things(std::size_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

}  // namespace epicycle::detail
