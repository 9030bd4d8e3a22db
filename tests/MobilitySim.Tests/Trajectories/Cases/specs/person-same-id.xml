<?xml version="1.0" encoding="UTF-8"?>
<!--
<configuration>
    <output>
        <fcd-output value="person-same-id.xml"/>
    </output>
</configuration>
-->
<fcd-export>
  <timestep time="0.00">
    <vehicle id="0" x="0.00" y="0.00" z="10.00" /><person id="0" x="0.00" y="200.00" z="10.00" />
  </timestep>
  <timestep time="10.00">
    <vehicle id="0" x="100.00" y="0.00" z="10.00" /><person id="0" x="10.00" y="200.00" z="10.00" />
  </timestep>
  <timestep time="20.00">
    <vehicle id="0" x="200.00" y="0.00" z="10.00" /><person id="0" x="20.00" y="200.00" z="10.00" />
  </timestep>
  <timestep time="30.00">
    <vehicle id="0" x="300.00" y="0.00" z="10.00" /><person id="0" x="30.00" y="200.00" z="10.00" />
  </timestep>
</fcd-export>
