/* Flies lab-1 in MuJoCo on the three planned forces alone, without feedback. It fails if the
 * simulated payload ever strays a millimetre from the plan. */
#include <crane_planner.h>
#include <math.h>
#include <mujoco/mujoco.h>
#include <stdio.h>
#include <stdlib.h>

static const double kAllowedMiss = 1e-3, kSecondsAfterArrival = 5;

static crane_error error = {.struct_size = sizeof error};

static void quit(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(EXIT_FAILURE);
}

static void require(crane_status status) {
  if (status != CRANE_OK) quit(error.message);
}

static crane_trajectory *plan_lab_1(void) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 1.1, c.max_sway = 2 * mjPI / 180, c.clearance = 0.01;
  c.payload_mass = 2.16, c.payload_radius = 0.04;
  c.bridge_mass = 8.8, c.bridge_range[1] = 2.7, c.bridge_max_speed = 0.5;
  c.trolley_mass = 3.9, c.trolley_range[1] = 1.3, c.trolley_max_speed = 0.4;
  c.hoist_mass = 24, c.hoist_range[0] = 0.35, c.hoist_range[1] = 1, c.hoist_max_speed = 0.2;
  c.bridge_max_force = c.trolley_max_force = 3.2, c.hoist_min_force = 5, c.hoist_max_force = 35;
  const crane_obstacle walls[] = {{sizeof *walls,
                                   CRANE_SHAPE_BOX,
                                   {1.675, 0.475, 0.375},
                                   {0, 0, 0, 1},
                                   .size = {.35, .75, .75}},
                                  {sizeof *walls,
                                   CRANE_SHAPE_BOX,
                                   {0.925, 0.875, 0.375},
                                   {0, 0, 0, 1},
                                   .size = {.35, .75, .75}}};
  const crane_state start = {sizeof start, .position = {0.19, 0.065, 0.7}};
  const crane_state target = {sizeof target, .position = {2.5, 1, 0.2}};
  const crane_request request = {sizeof request, .start = &start, .target = &target};

  crane_planner *planner;
  crane_trajectory *plan;
  require(crane_planner_create(&c, &planner, &error));
  require(crane_planner_add_obstacles(planner, walls, 2, sizeof *walls, NULL, &error));
  require(crane_planner_plan(planner, &request, NULL, &error));
  require(crane_planner_trajectory(planner, &plan, &error));
  crane_planner_destroy(planner);
  return plan;
}

int main(void) {
  char problem[512];
  mjModel *model = mj_loadXML(MODEL_PATH, NULL, problem, sizeof problem);
  if (model == NULL) quit(problem);
  mjData *data = mj_makeData(model);
  const mjtNum *payload = data->xpos + 3 * mj_name2id(model, mjOBJ_BODY, "payload");

  crane_trajectory *plan = plan_lab_1();
  crane_sample planned = {.struct_size = sizeof planned};
  require(crane_trajectory_sample(plan, 0, &planned, &error));
  for (int drive = 0; drive < 3; ++drive) {
    const int joint = model->actuator_trnid[2 * drive];
    data->qpos[model->jnt_qposadr[joint]] = planned.drive_position[drive];
  }

  double worst_miss = 0;
  while (data->time < crane_trajectory_duration(plan) + kSecondsAfterArrival) {
    crane_drive_command command = {.struct_size = sizeof command};
    const double step_end = data->time + model->opt.timestep;
    require(crane_trajectory_mean_command(plan, data->time, step_end, &command, &error));
    mju_copy3(data->ctrl, command.force);
    mj_step(model, data);

    mj_kinematics(model, data); /* mj_step leaves xpos behind qpos */
    require(crane_trajectory_sample(plan, data->time, &planned, &error));
    const double miss = mju_dist3(payload, planned.position);
    if (!(miss <= kAllowedMiss)) quit("the payload strayed from the plan");
    worst_miss = fmax(worst_miss, miss);
  }
  printf("a move of %.2f s, followed to %.4f mm\n", crane_trajectory_duration(plan),
         1000 * worst_miss);
  printf("payload at %5.2f %5.2f %5.2f m\n", payload[0], payload[1], payload[2]);

  crane_trajectory_release(plan);
  mj_deleteData(data);
  mj_deleteModel(model);
  return 0;
}
