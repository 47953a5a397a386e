<!-- The crane of demos/scenes/lab-1.json, with a point mass on a rigid, massless rope. -->
<mujoco model="lab crane">
  <option timestep="0.002" integrator="RK4" gravity="0 0 -9.81"/>
  <worldbody>
    <body name="bridge" pos="0 0 1.1">
      <joint name="bridge" type="slide" axis="1 0 0"/>
      <!-- The planner's bridge_mass, less the trolley that it carries. -->
      <inertial pos="0 0 0" mass="4.9" diaginertia="1 1 1"/>
      <body name="trolley">
        <joint name="trolley" type="slide" axis="0 1 0"/>
        <inertial pos="0 0 0" mass="3.9" diaginertia="1 1 1"/>
        <body name="payload">
          <joint type="hinge" axis="1 0 0"/>
          <joint type="hinge" axis="0 1 0"/>
          <!-- The drum resists acceleration but does not hang on the rope: that is an armature. -->
          <joint name="hoist" type="slide" axis="0 0 -1" armature="24"/>
          <inertial pos="0 0 0" mass="2.16" diaginertia="1e-9 1e-9 1e-9"/>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="bridge"/>
    <motor joint="trolley"/>
    <!-- A positive force lifts, which shortens the rope. -->
    <motor joint="hoist" gear="-1"/>
  </actuator>
</mujoco>
