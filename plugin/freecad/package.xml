<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Epicycle</name>
  <description>Closed, infinitely smooth curves and surfaces, edited by hand and converted to NURBS within a proven bound.</description>
  <version>0.2.0</version>
  <date>2026-12-23</date>
  <maintainer email="">The Epicycle contributors</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad/epicycle_workbench/icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <depend type="python">epicycle</depend>
  <tag>curves</tag>
  <tag>cams</tag>
  <tag>NURBS</tag>
  <tag>stellarator</tag>
  <content>
    <workbench>
      <classname>EpicycleWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
