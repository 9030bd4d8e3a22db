<?xml version="1.0" encoding="UTF-8"?>
<fcd-export>
  <timestep time="0.00">
    <vehicle id="uav0" x="0.00" y="0.00" z="0.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="0.00" y="100.00" z="0.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="1.00">
    <vehicle id="uav0" x="10.00" y="0.00" z="6.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="10.00" y="100.00" z="6.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="2.00">
    <vehicle id="uav0" x="20.00" y="0.00" z="12.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="20.00" y="100.00" z="12.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="3.00">
    <vehicle id="uav0" x="30.00" y="0.00" z="18.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="30.00" y="100.00" z="18.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="4.00">
    <vehicle id="uav0" x="40.00" y="0.00" z="24.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="40.00" y="100.00" z="24.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="5.00">
    <vehicle id="uav0" x="50.00" y="0.00" z="30.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="50.00" y="100.00" z="30.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="6.00">
    <vehicle id="uav0" x="60.00" y="0.00" z="36.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="60.00" y="100.00" z="36.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="7.00">
    <vehicle id="uav0" x="70.00" y="0.00" z="42.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="70.00" y="100.00" z="42.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="8.00">
    <vehicle id="uav0" x="80.00" y="0.00" z="48.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="80.00" y="100.00" z="48.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="9.00">
    <vehicle id="uav0" x="90.00" y="0.00" z="54.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="90.00" y="100.00" z="54.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="10.00">
    <vehicle id="uav0" x="100.00" y="0.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="100.00" y="100.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="11.00">
    <vehicle id="uav0" x="110.00" y="0.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="110.00" y="100.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="12.00">
    <vehicle id="uav0" x="120.00" y="0.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="100.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="13.00">
    <vehicle id="uav0" x="120.00" y="10.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="110.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="14.00">
    <vehicle id="uav0" x="120.00" y="20.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="120.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="15.00">
    <vehicle id="uav0" x="120.00" y="30.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="130.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="16.00">
    <vehicle id="uav0" x="120.00" y="40.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="140.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="17.00">
    <vehicle id="uav0" x="120.00" y="50.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="150.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="18.00">
    <vehicle id="uav0" x="120.00" y="60.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="160.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="19.00">
    <vehicle id="uav0" x="120.00" y="70.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="170.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
  <timestep time="20.00">
    <vehicle id="uav0" x="120.00" y="80.00" z="60.00" angle="90.00" speed="10.00" />
    <vehicle id="uav1" x="120.00" y="180.00" z="60.00" angle="90.00" speed="10.00" />
  </timestep>
</fcd-export>
