#pragma once

#include "api/read.hpp"
#include "epicycle/write.hpp"
#include "text/cad_format.hpp"

/// The file formats, in one table.
namespace epicycle::detail {

/// A file's text, or the bytes of a binary one, and what its reader needs besides.
struct InputFile {
  std::string_view text;
  const std::filesystem::path& path;
  const ReadOptions& options;
};

struct OutputFile {
  std::string bytes{};
  Report report{};
};

struct Format {
  std::string_view name;
  /// How a message speaks of such a file.
  std::string_view title{};

  /// A format that is read is found by its content, in the table's order.
  bool (*recognises)(const InputFile&) = nullptr;
  FileModel (*read)(const InputFile&) = nullptr;
  /// Whether it holds no table of points, however many numbers it has.
  bool no_table = false;

  /// A format that is written is chosen by the extension.
  std::vector<std::string_view> extensions{};
  /// For a format that needs no kernel. Without it, the kernel writes shapes built from the objects.
  OutputFile (*text_of)(const std::vector<Object>&, const WriteOptions&) = nullptr;
  CadFormat cad = CadFormat::none;
};

/// By name, by content and by extension, in any letter case. Each throws Error, listing those there are.
const Format& input_format(std::string_view name);
const Format& input_format(const InputFile& file);
/// Null if only the reader of tables could make sense of it.
const Format* format_of_no_table(const InputFile& file);
const Format& output_format(const std::filesystem::path& path);

/// Whether the file holds triangles or arcs, which need a large share of a tolerance; a NURBS needs hardly
/// any.
bool approximates_coarsely(const std::filesystem::path& out, const WriteOptions& options);

/// Of options that do nothing to this file. They are not refused, so that a script can write several formats
/// with one set.
void warn_of_idle_options(const std::filesystem::path& path, const std::vector<Object>& objects,
                          const WriteOptions& options, std::vector<std::string>& warnings);

using KernelWriter = OutputFile (*)(const Format&, const std::vector<Object>&, const WriteOptions&);

/// `epicycle::write`. Without a kernel, it refuses the formats that need one.
Report write_file(const std::filesystem::path& path, const std::vector<Object>& objects,
                  const WriteOptions& options, KernelWriter kernel);

}  // namespace epicycle::detail
