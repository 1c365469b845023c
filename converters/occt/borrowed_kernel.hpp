#pragma once

#include <Message_Printer.hxx>
#include <NCollection_Sequence.hxx>
#include <Standard_CLocaleSentry.hxx>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "text/cad_format.hpp"

namespace epicycle::detail {

/// Held round each of Open CASCADE's readers and writers, which are not promised to be reentrant.
std::scoped_lock<std::mutex> turn_at_kernel();

/// Open CASCADE's readers and writers work through process-wide state, which a host application shares.
/// This borrows it for one file, and gives it back as it was.
class BorrowedKernel {
 public:
  BorrowedKernel();
  BorrowedKernel(const BorrowedKernel&) = delete;
  BorrowedKernel& operator=(const BorrowedKernel&) = delete;
  ~BorrowedKernel();

  /// Sets all that bears on a file of this format, so that the host's choices do not.
  void pin_settings(CadFormat format);

 private:
  std::scoped_lock<std::mutex> lock_;
  Standard_CLocaleSentry c_locale_;
  NCollection_Sequence<Handle(Message_Printer)> printers_;
  double length_unit_;
  std::vector<std::pair<const char*, std::string>> settings_;
};

}  // namespace epicycle::detail
