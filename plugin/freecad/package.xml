<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Epicycle</name>
  <description>Closed, infinitely smooth curves and surfaces, edited by hand and converted to NURBS within a proven bound.</description>
  <version>0.2.0</version>
  <maintainer email="">The Epicycle contributors</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad/epicycle_workbench/icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>EpicycleWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
