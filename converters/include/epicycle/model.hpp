#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "epicycle/geometry.hpp"

namespace epicycle {

/// Objects in millimetres, and what the reader had to say about them.
struct Model {
  std::vector<Object> objects{};
  std::vector<std::string> warnings{};
};

struct ReadOptions {
  /// A name from docs/files.md, such as "json", "dxf", "vmec" or "wout"; found from the content if empty.
  std::string format{};
  /// The unit of the file's numbers, such as "mm", "m" or "in". If empty: what a model file or a drawing
  /// says, and metres for the files of stellarator codes.
  std::string units{};
  /// Keeps only the object of this name, or else at this index from 0.
  std::string object{};
  /// '.' or ',' for a table that leaves its decimal mark in doubt.
  char decimal = 0;
  /// Of a wout file: the normalised toroidal flux of the surface, above 0 and up to 1.25. By default 1.
  std::optional<double> flux{};
  /// The number of field periods, for a FOCUS file whose flags ask for copies of its coils.
  std::optional<int> nfp{};
};

/// Throws Error with the file, the place and the cause.
Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// The text of a model file. Every number reads back bit for bit.
std::string to_json(const std::vector<Object>& objects);
std::vector<Object> from_json(std::string_view text);

struct SvgOptions {
  bool polygon = true;  ///< each curve's control polygon
  bool comb = false;    ///< each curve's curvature comb
  /// A drawing to cut from, in place of a picture: the outlines alone, at their true size in millimetres.
  bool to_scale = false;
};

/// A picture: curves with their control polygons, surfaces as isolines.
/// To scale, it holds arcs at the default tolerance, and throws Error as `write` does.
std::string to_svg(const std::vector<Object>& objects, const SvgOptions& options = {});

}  // namespace epicycle
