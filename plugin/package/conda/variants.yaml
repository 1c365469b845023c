# FreeCAD 1.1's Python, Open CASCADE and fmt, so that the two share an environment.
python: ["3.12"]
occt: ["7.9.3"]
fmt: ["12.1"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
