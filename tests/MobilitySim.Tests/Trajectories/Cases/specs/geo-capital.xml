<?xml version="1.0" encoding="UTF-8"?>
<!--
<configuration>
    <output>
        <fcd-output value="geo-capital.xml"/>
        <fcd-output.geo value="True"/>
    </output>
</configuration>
-->
<fcd-export>
  <timestep time="0.00">
    <vehicle id="0" x="8.000000" y="47.000000" z="10.00" />
  </timestep>
  <timestep time="10.00">
    <vehicle id="0" x="8.000000" y="47.000900" z="10.00" />
  </timestep>
  <timestep time="20.00">
    <vehicle id="0" x="8.000000" y="47.001799" z="10.00" />
  </timestep>
  <timestep time="30.00">
    <vehicle id="0" x="8.000000" y="47.002699" z="10.00" />
  </timestep>
</fcd-export>
