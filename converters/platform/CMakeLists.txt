if(WIN32)
  set(system windows.cpp)
else()
  set(system posix.cpp)
endif()
target_sources(epicycle_core PRIVATE text.cpp ${system})
# The system's macros, such as `near`, must not reach the other files of a unity group.
set_source_files_properties(text.cpp ${system} TARGET_DIRECTORY epicycle_core PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <charconv>
  int main(int, char** words) { double value; return std::from_chars(*words, *words + 1, value).ptr == *words; }"
  EPICYCLE_HAS_FROM_CHARS)
if(NOT EPICYCLE_HAS_FROM_CHARS)
  find_path(EPICYCLE_FAST_FLOAT_DIR fast_float/fast_float.h)
  if(NOT EPICYCLE_FAST_FLOAT_DIR)
    message(FATAL_ERROR "This standard library has no std::from_chars for doubles, so Epicycle needs fast_float. "
      "On Debian that is libfast-float-dev.")
  endif()
  target_include_directories(epicycle_core SYSTEM PRIVATE ${EPICYCLE_FAST_FLOAT_DIR})
  set_source_files_properties(text.cpp TARGET_DIRECTORY epicycle_core PROPERTIES COMPILE_DEFINITIONS EPICYCLE_FAST_FLOAT)
endif()
