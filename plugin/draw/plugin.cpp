#include <tcl.h>

#include <Draw_Interpretor.hxx>
#include <Draw_PluginMacro.hxx>
#include <new>
#include <utility>

#include "api/cad/support.hpp"
#include "call.hpp"
#include "drawable.hpp"

namespace epicycle::draw {
namespace {

int finish(const Draw_Interpretor& draw, int status, const std::string& result) {
  Tcl_SetObjResult(draw.Interp(), Tcl_NewStringObj(to_tcl(result).c_str(), -1));
  return status;
}

/// DRAW keeps one for each command, so that a command still works after Tcl's `rename`.
class CommandRunner : public Standard_Transient {
 public:
  explicit CommandRunner(Command command) : command_(std::move(command)) {}

  int invoke(Draw_Interpretor& draw, int count, const char** arguments) {
    const UntrappedArithmetic untrapped;
    try {
      Words words;
      for (int i = 1; i < count; ++i) words.push_back(from_tcl(arguments[i]));
      const Call call(command_.usage, words);
      return finish(draw, TCL_OK, detail::in_kernel([&] { return command_.run(call); }));
    } catch (const UsageError& error) {
      return refuse(draw, "USAGE",
                    fmt::format("{}; use: {} {}", detail::spelled(error, in_draw_words), command_.name,
                                command_.usage));
    } catch (const Error& error) {
      return refuse(draw, "REFUSED", detail::spelled(error, in_draw_words));
    } catch (const std::bad_alloc&) {
      return refuse(draw, "REFUSED", "out of memory; try a coarser tolerance or a lower degree");
    } catch (const std::exception& error) {
      return refuse(draw, "REFUSED", error.what());
    }
  }

 private:
  int refuse(const Draw_Interpretor& draw, const char* kind, const std::string& message) const {
    Tcl_SetErrorCode(draw.Interp(), "EPICYCLE", kind, static_cast<char*>(nullptr));
    return finish(draw, TCL_ERROR, command_.name + ": " + message);
  }

  Command command_;
};

/// The usage in lines that fit beside DRAW's column of names.
std::string help_text(const Command& command) {
  const std::string next_line = "\n\t\t: ";
  std::string text = command.name;
  const std::string usage = " " + command.usage;
  std::size_t width = text.size();
  for (std::size_t start = 0; start < usage.size();) {
    const std::string piece = usage.substr(start, usage.find(" [", start + 1) - start);
    if (width + piece.size() > 80) {
      text += next_line + ' ';
      width = 1;
    }
    text += piece;
    width += piece.size();
    start += piece.size();
  }
  for (const char letter : '\n' + command.summary)
    text += letter == '\n' ? next_line : std::string(1, letter);
  return text;
}

struct Plugin {
  static void Factory(Draw_Interpretor& draw) {
    static bool loaded = false;
    if (std::exchange(loaded, true)) return;
    Draw_Drawable3D::RegisterFactory(Epicycle_Drawable::get_type_name(), &Epicycle_Drawable::restored);
    for (const auto group :
         {creating_commands, fitting_commands, editing_commands, querying_commands, exchanging_commands}) {
      for (const Command& command : group()) {
        const Handle(CommandRunner) runner = new CommandRunner(command);
        draw.Add(command.name.c_str(), help_text(command).c_str(), "", runner, &CommandRunner::invoke,
                 "Epicycle commands");
      }
    }
  }
};

}  // namespace
}  // namespace epicycle::draw

DPLUGIN(epicycle::draw::Plugin)
