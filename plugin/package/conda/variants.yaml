# FreeCAD 1.1's Python and Open CASCADE, so that the two share an environment.
python: ["3.12"]
occt: ["7.9.3"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
