#pragma once

#include <algorithm>
#include <vector>

#include "epicycle/fit.hpp"
#include "numeric/numeric.hpp"

/// From smooth pieces end to end, with corners between them, to one series.
namespace epicycle::detail {

/// A part of a curve that is smooth throughout, by the share of its parameter range.
struct SmoothPiece {
  std::function<Vector(double)> point;
  std::function<Vector(double)> velocity;
};

/// Piece i has the parameters from i to i + 1.
struct PieceChain {
  std::vector<SmoothPiece> pieces{};
  /// If all are pieces of one curve: that curve, by the share of its own parameter.
  std::function<Vector(double)> whole{};
  /// The widest gap that the shape itself counts as closed.
  double slack = 0;

  Index size() const { return std::ssize(pieces); }
  const SmoothPiece& before(Index i) const { return pieces[(i + size() - 1) % size()]; }
  Index piece_at(double t) const { return std::clamp<Index>(static_cast<Index>(t), 0, size() - 1); }
  Vector point(double t) const { return pieces[piece_at(t)].point(t - piece_at(t)); }
  double speed(double t) const { return pieces[piece_at(t)].velocity(t - piece_at(t)).norm(); }
};

/// The default tolerance is 1e-6 of the size. Throws Error, with the place, if the chain does not close.
Fitted<TrigCurve> fit_chain(const PieceChain& chain, std::optional<double> tolerance);

}  // namespace epicycle::detail
