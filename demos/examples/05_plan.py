import numpy as np
from crane_planner import Config, Obstacle, Planner, Request, Shape

crane = Config(rail_height=8, max_sway=0.035, payload_mass=500, payload_radius=0.5,
               bridge_mass=2000, bridge_range=(0, 20), bridge_max_speed=1,
               trolley_mass=400, trolley_range=(0, 10), trolley_max_speed=0.6,
               hoist_mass=300, hoist_range=(2, 7.5), hoist_max_speed=0.3)
planner = Planner(crane, [Obstacle(Shape.BOX, (10, 5, 1), size=(1, 6, 2))])
result = planner.plan(Request(start=(2, 5, 1), target=(18, 5, 1)))
for x, y, z in planner.trajectory().sample_many(np.linspace(0, result.duration, 11)).position:
    print(f"payload at {x:5.2f} {y:5.2f} {z:5.2f} m")
