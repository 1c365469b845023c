# Every build of the tests compiles the fuzzer, so that it keeps up with the code. scripts/fuzz links it.
add_library(fuzz_readers OBJECT readers.cpp)
target_link_libraries(fuzz_readers PUBLIC Epicycle::core epicycle_internal)
target_include_directories(fuzz_readers PRIVATE ..)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(epicycle_fuzz EXCLUDE_FROM_ALL)
  target_link_libraries(epicycle_fuzz PRIVATE fuzz_readers)
  target_link_options(epicycle_fuzz PRIVATE -fsanitize=fuzzer)

  # Clang takes many minutes to instrument the vector kernels. They parse nothing, and scripts/sanitize checks them.
  file(GLOB kernels ${PROJECT_SOURCE_DIR}/core/numeric/simd/*.cpp)
  set_property(SOURCE ${kernels} TARGET_DIRECTORY epicycle_core APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
else()
  target_compile_options(fuzz_readers PRIVATE -O0)
endif()
