if(NOT PROJECT_IS_TOP_LEVEL)
  message(STATUS "Skipping the Python package, as Epicycle is part of another project")
  return()
endif()

# A distribution's FreeCAD embeds the system's Python, which need not be the first on the path. Conda's
# compilers, which set that variable, build for their environment's.
if(NOT SKBUILD AND NOT Python_EXECUTABLE AND NOT Python_ROOT_DIR AND NOT DEFINED ENV{CONDA_BUILD_SYSROOT}
    AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.9 QUIET CONFIG)
endif()
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  set(severity STATUS)
  if(SKBUILD)
    set(severity FATAL_ERROR)
  endif()
  message(${severity} "Skipping the Python package, which needs pybind11 and the headers of Python 3.10 or later")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/epicycle)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(epicycle_python_core MODULE WITH_SOABI ${sources})
# The empty expression keeps a generator from adding a folder for each configuration.
set_target_properties(epicycle_python_core PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}$<0:> CXX_VISIBILITY_PRESET hidden)
target_link_libraries(epicycle_python_core PRIVATE Epicycle::core epicycle_internal pybind11::headers)
target_compile_definitions(epicycle_python_core PRIVATE EPICYCLE_VERSION="${PROJECT_VERSION}")
# pybind11 is slow to parse. Unoptimised, its copies of inline functions would also slow the library.
set_target_properties(epicycle_python_core PROPERTIES UNITY_BUILD ON)
# A host may have loaded another Eigen or fmt.
target_link_options(epicycle_python_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB scripts CONFIGURE_DEPENDS epicycle/*.py epicycle/*.pyi epicycle/py.typed)
set(copies)
foreach(script IN LISTS scripts)
  cmake_path(GET script FILENAME name)
  add_custom_command(OUTPUT ${package}/${name} DEPENDS ${script} COMMENT "Copying ${name}" VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${script} ${package}/${name})
  list(APPEND copies ${package}/${name})
endforeach()
if(TARGET epicycle_cli)
  set(command ${package}/bin/epicycle${CMAKE_EXECUTABLE_SUFFIX})
  add_custom_command(OUTPUT ${command} DEPENDS epicycle_cli COMMENT "Bundling the command" VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:epicycle_cli> ${command})
endif()
add_custom_target(epicycle_python ALL DEPENDS ${copies} ${command})
add_dependencies(epicycle_python epicycle_python_core)

if(SKBUILD)
  set(destination epicycle)
else()
  set(EPICYCLE_PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING
    "The folder, under the prefix, that takes the Python package")
  set(destination ${EPICYCLE_PYTHON_INSTALL_DIR}/epicycle)
endif()
install(FILES ${scripts} DESTINATION ${destination} COMPONENT python)
install(TARGETS epicycle_python_core LIBRARY DESTINATION ${destination} COMPONENT python)
if(TARGET epicycle_cli)
  install(TARGETS epicycle_cli RUNTIME DESTINATION ${destination}/bin COMPONENT python)
endif()
