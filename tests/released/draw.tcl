# Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
# Runs in the folder that conftest.py fills.

proc same {found expected} {
  if {[llength $found] != [llength $expected]} {error "$found is not $expected"}
  foreach a $found b $expected {
    if {$a ne $b && !(abs($a - $b) <= 1e-4 * (1 + abs($b)))} {error "$found is not $expected"}
  }
}
proc has {dictionary args} {
  foreach {key expected} $args {same [dict get $dictionary {*}$key] $expected}
}
proc times_pi {factor {power 1}} {expr {$factor * acos(-1) ** $power}}

# Create
set square {{2 0} {0 2} {-2 0} {0 -2}}
set triangle {{2 0} {-1 2} {-1 -2}}
same [epi_curve c lagrange $square] c
same [epi_eval c {0 pi/2}] {2 0 0 0 2 0}
same [epi_eval c 0 -derivative 1] {0 2 0}
epi_curve b barycentric $triangle -weights {1 1 1} -nodes {0 2 4}
has [epi_data b] type trig-curve basis barycentric nodes {0 2 4} weights {1 1 1}
epi_edit e b -slide 1 0
set d [epi_data e]
epi_curve r barycentric [dict get $d points] -weights [dict get $d weights] -nodes [dict get $d nodes] \
  -tangents [dict get $d tangents]
same [epi_eval r 1] [epi_eval b 1]
epi_edit e b -insert 1
set d [epi_data e]
epi_curve r barycentric [dict get $d points] -weights [dict get $d weights] -nodes [dict get $d nodes] \
  -spare [dict get $d spare]
same [epi_eval r 1] [epi_eval b 1]
epi_fourier r {{0 0} {4 0}} {{0 0} {0 4}} -denominator {2 0} {0 0}
same [epi_eval r 0] {2 0 0}
epi_rational arc bezier {{1 0} {1 1} {0 1}} -weights {1 1 2}
same [epi_eval arc 0.5] {0.6 0.8 0}
epi_rational r barycentric {{1 0} {0.6 0.8} {0 1}} -weights {2 5 4} -nodes {0 0.5 1}
same [epi_eval r 0.5] {0.6 0.8 0}
epi_pspline line 1 {0 0 pi/2 pi/2} {1 1}
epi_pspline r 1 {0 pi/2 pi 3*pi/2} {1 1 1 1} -closed -centre {0 0 5} -x-axis {0 1 0} -normal {1 0 0}
same [epi_eval r {0 pi/2}] {0 1 5 0 0 6}
epi_classic ring torus 5 2 -basis lagrange
epi_surface r lagrange [dict get [epi_data ring] points] -weights {{1 1 1} {1 1 1} {1 1 1}} \
  -nodes-u {0 2*pi/3 4*pi/3} -nodes-v {0 2*pi/3 4*pi/3}
same [epi_eval r 0 0 -derivative {0 1}] {0 0 2}
foreach {sizes area} {
  {circle 0.2cm} 4 {ellipse 3 2} 6 {epicycloid 6 3} 80 {hypocycloid 8 4} 24 {epitrochoid 6 3 1} 68
  {hypotrochoid 8 4 1} 33 {lissajous {3 2} {1 1} {pi/2 0}} 6 {sphere 3} 36 {conic 3 0} 9
} {
  epi_classic r {*}$sizes
  has [epi_info r] area [times_pi $area]
}
foreach {sizes start} {{torus-knot 2 3 5 1} {6 0 0} {conic-arc 3 1 0 1} {1.5 0 0} {p-bezier 0 1 {2 1}} {2 0 0}} {
  epi_classic r {*}$sizes
  same [epi_eval r 0] $start
}

# Read and fit
same [epi_read r two.json] {r_1 r_2}
epi_read r two.json -from json -units cm -object inner -decimal point
has [epi_info r] name inner length [times_pi 20]
epi_read c circle.json
set points [lmap {x y z} [epi_eval c {0 1 2 3 3.5 4 5 5.5}] {list $x $y}]
set rows {{0 2} {60 2} {120 2} {180 2} {240 2} {300 2}}
foreach how {{} -interpolate {-degree 3} {-tol 0.01}} {
  epi_fit r $points {*}$how
  epi_fitfile r points.csv {*}$how
  has [epi_info r] length [times_pi 4]
}
foreach fit [list [list epi_fit r $rows] {epi_fitfile r lift.csv}] {
  {*}$fit -polar -base 1
  has [epi_info r] length [times_pi 6]
  {*}$fit -polar -base 1 -period 360 -p-spline 2
  has [epi_info r] type p-spline degree 2
}
epi_fitfile r parts.csv -units cm -columns {b a} -group part -decimal point -object q
has [epi_info r] {box high} {60 360 0}
epi_formula r {3*cos(t), 2*sin(t)} -tol 1e-6 -units cm
has [epi_info r] area [times_pi 600] deviation 0
circle round 0 0 0 2
epi_fitshape r round -tol 1e-6
has [epi_info r] length [times_pi 4]
epi_tobezier z arc
epi_frombezier r z
same [epi_eval r 0.5] {0.6 0.8 0}

# Change
epi_basis r c tangent2
epi_elevate r r 2 -best-start
has [epi_info r] basis tangent2 degree 3
epi_elevate r ring {1 2}
has [epi_info r] degree {2 3}
epi_offset r c 1 -tol 1e-6
has [epi_info r] length [times_pi 6]
same [epi_split r line pi/4] {r_1 r_2}
epi_isocurve r ring u 1
has [epi_info r] length [times_pi 4]
epi_isocurve r ring v 0
has [epi_info r] length [times_pi 14]
foreach {source tools key expected} {
  c {-basis bezier -name other} name other
  c {-basis bezier} basis bezier
  c {-nodes {0 2 4} -slide 1 1} nodes {0 1 4}
  c {-nodes {0 2 4} -insert {1 3}} nodes {0 1 2 3 4}
  arc {-weight 1 3} weights {1 3 2}
  arc {-reparametrise 0.3 -standard-form} weights {1 0.70711 1}
  line {-insert-knot pi/4} radii {1 0.70711 1}
  line {-insert-knot 1 -remove-knot 1 -radius 0 3} radii {3 1}
} {
  epi_edit r $source {*}$tools
  has [epi_data r] $key $expected
}
foreach {source tools start} {
  arc {-move 0 {2 0}} {2 0 0}
  arc {-through 0 {3 0}} {3 0 0}
  arc -reverse {0 1 0}
  c {-translate {1 2 3}} {13 2 3}
  c {-transform {{0 -1 0} {1 0 0} {0 0 1}}} {0 12 0}
  c {-shift pi} {8 0 0}
  c {-elevate 2 -reduce 1e-6 -arc-length} {12 0 0}
} {
  epi_edit r $source {*}$tools
  same [epi_eval r 0] $start
}

# Ask
has [epi_info c -tol 1e-5 -nurbs-degree 3] type trig-curve domain {0 6.28319} {box low} {8 -2 0} {nurbs degree} 3
if {![dict get [epi_info c --exact] nurbs exact]} {error "--exact is not exact"}
has [epi_frame c 0] tangent {0 1 0} normal {-1 0 0} binormal {0 0 1} curvature 0.5 torsion 0
has [epi_frame ring 0 0] normal {1 0 0} gaussian 0.071429 mean -0.321429
same [lindex [epi_weightrange arc 1] 0] -1.41421
epi_style c arc -comb -no-polygon

# Convert, build and write
has [epi_nurbs n arc -exact] degree 2 poles 3 error_bound 0
has [epi_nurbs n c -tol 1e-6 -nurbs-degree 5] degree 5
cvalue n 0 x y z
same [dval x] 12
epi_nurbs n c -2d
2dcvalue n 0 x y
same [dval x] 12
epi_read profile profile.json
foreach {options key factor power} {
  {} length 4 1
  {-face -exact} area 4 1
  {-offset 1 -extrude 2 -nurbs-degree 5} volume 18 1
  {-revolve 360 -axis {5 0} {0 1}} volume 40 2
  {-tube 1 -tol 1e-3} volume 4 2
  {-bar 1 2 -tol 1e-3} volume 8 1
  {-profile profile -tol 1e-3} volume 1 2
} {
  has [lindex [epi_build s c {*}$options] 0] $key [times_pi $factor $power]
  has [lindex [epi_write a.brep c {*}$options] 0] $key [times_pi $factor $power]
}
epi_write a.step s
epi_write a.svg c arc -comb -no-polygon
same [lmap name {a.step a.svg} {file exists $name}] {1 1}

foreach {script code} {{epi_classic r circle -1} {EPICYCLE REFUSED} {epi_eval} {EPICYCLE USAGE}} {
  same [catch $script message details] 1
  same [lrange [dict get $details -errorcode] 0 1] $code
}

puts "every line ran"
