#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <sstream>
#include <system_error>

#include "numeric/check.hpp"
#include "occt/borrowed_kernel.hpp"
#include "occt/exchange.hpp"
#include "occt/kernel.hpp"
#include "platform/platform.hpp"

namespace epicycle::detail {
namespace {

TopoDS_Shape read_step_shape(std::string_view text) {
  STEPControl_Reader reader;
  std::istringstream stream{std::string(text)};
  if (reader.ReadStream("model", stream) != IFSelect_RetDone) fail("the STEP file is damaged or cut short");
  reader.TransferRoots();
  return reader.OneShape();
}

TopoDS_Shape read_iges_shape(std::string_view text) {
  const size_t end = text.find_last_of("0123456789");
  if (end < 7 || text[end - 7] != 'T') fail("the IGES file is cut short: it lacks its last line");
  IGESControl_Reader reader;
  try {
    // This reader takes only a path.
    platform::with_temporary_file(text, [&](const std::string& path) {
      if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) fail("the IGES file is damaged");
    });
  } catch (const std::system_error&) {
    fail("cannot write a temporary file for the IGES reader; free some space in the temporary folder");
  }
  reader.TransferRoots();
  return reader.OneShape();
}

TopoDS_Shape read_brep_shape(std::string_view text) {
  std::istringstream stream{std::string(text) + '\n'};
  stream.imbue(std::locale::classic());
  stream.exceptions(std::ios::failbit);  // the reader itself would carry on past the end
  TopoDS_Shape shape;
  try {
    BRepTools::Read(shape, stream, BRep_Builder());
  } catch (const std::ios::failure&) {
    fail("the BREP file is damaged or cut short");
  }
  return shape;
}

}  // namespace

TopoDS_Shape shape_from_bytes(std::string_view bytes) {
  return in_kernel([&] {
    const CadFormat format = cad_format_of(bytes);
    if (format == CadFormat::none)
      fail("this is not a STEP, IGES or BREP file in plain text, with no byte-order mark");
    BorrowedKernel kernel;
    kernel.pin_settings(format);
    if (format == CadFormat::iges) return read_iges_shape(bytes);
    const std::string_view text = after_mark_and_blanks(bytes);
    return format == CadFormat::step ? read_step_shape(text) : read_brep_shape(text);
  });
}

}  // namespace epicycle::detail
