# All that building and testing Epicycle needs, from conda-forge alone.
name: epicycle
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx_linux-64
  - sysroot_linux-64=2.28
  - cmake
  - ninja
  - ccache
  - occt=8.0.*=novtk*
  - eigen
  - fmt
  - nlohmann_json
  - tomlplusplus
  - cli11
  - muparser
  - pugixml
  - libhwy
  - libboost-devel
  # FreeCAD 1.1's Python, so that the module fits it.
  - python=3.12
  - pybind11
  - numpy
  - pytest
  - ezdxf
