# rattler-build build --recipe plugin/package/conda --channel conda-forge
package:
  name: epicycle
  version: "0.2.0"

source:
  path: ../../..

build:
  number: 0
  script:
    - cmake -S . -B build-conda -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
      -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=24 -DEPICYCLE_DRAW=OFF
      -DPython_EXECUTABLE="$PYTHON" -DEPICYCLE_PYTHON_INSTALL_DIR="$SP_DIR"
    - cmake --build build-conda --parallel "$CPU_COUNT"
    - cmake --install build-conda --strip

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
  host:
    - python
    - occt
    - occt * novtk*
    - eigen
    - fmt
    - libhwy
    - muparser
    - pugixml
    - nlohmann_json
    - tomlplusplus
    - cli11
    - pybind11
  run:
    - python
    - numpy >=1.24

tests:
  - script:
      - epicycle convert "$PREFIX/share/doc/epicycle/data/torus.json" torus.step
      - grep -q MANIFOLD_SOLID_BREP torus.step
      - python -c "import epicycle; assert epicycle.write('ball.igs', epicycle.sphere(1))['objects'][0]['volume'] > 4"

about:
  summary: Closed trigonometric curves and cyclic surfaces, as NURBS within a proven bound and as STEP
  license: MIT
  license_file: LICENSE
