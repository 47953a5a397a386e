#include "runs.h"

const double kFrame = 1.0 / 60;

Run run_on(Site *site) {
  Run run = {.site = site, .rig = pendulum_for(&site->config)};
  crane_driver_config_init(&run.config, sizeof run.config);
  memcpy(run.config.position, site->start.position, sizeof run.config.position);
  run.config.iteration_limit = 20;
  crane_output_init(&run.out, sizeof run.out);
  return run;
}

Run feedback_run_on(Site *site) {
  site->config.reserve = 0.2;
  Run run = run_on(site);
  run.rig.reads_load = run.rig.reads_drives = 1;
  run.rig.drives = kLimitedDrives;
  return run;
}

void begin_run(Run *run) {
  if (run->site->planner == NULL) open_furnished(run->site);
  assert_ok(crane_driver_create(run->site->planner, &run->config, &run->driver, &error));
  hang_load(&run->rig, run->config.position);
}

void end_run(Run *run) {
  crane_driver_destroy(run->driver);
  crane_planner_destroy(run->site->planner);
  run->driver = NULL;
  run->site->planner = NULL;
}

void run_frame(Run *run) {
  crane_reading reading;
  assert_ok(crane_driver_update(run->driver, kFrame, read_pendulum(&run->rig, &reading), &run->out,
                                &error));
  run_pendulum(&run->rig, &run->out, kFrame);
  if (run->rig.fault != NULL) fail_msg("a drive at %.2f s: %s", run->rig.time, run->rig.fault);
  run->worst = fmax(run->worst, distance(run->rig.load, run->out.position));
  run->planned += (run->out.flags & CRANE_OUTPUT_PLANNED) != 0;
  run->flags |= run->out.flags;
}

void run_for(Run *run, double seconds) {
  for (long frame = lround(seconds / kFrame); frame > 0; --frame) run_frame(run);
}

double run_until(Run *run, uint32_t state, double most) {
  const double began = run->rig.time;
  do {
    run_frame(run);
    if (run->rig.time - began > most + kFrame / 2) {
      fail_msg("the state is %u, not %u, after %.1f s: %s", run->out.state, state, most,
               crane_driver_message(run->driver));
    }
  } while (run->out.state != state);
  return run->rig.time - began;
}

void send_to(Run *run, const crane_state *target) {
  assert_ok(crane_driver_go_to(run->driver, target->position, NULL, &error));
}

void hold_stick(Run *run, double x, double y, double z) {
  assert_ok(crane_driver_jog(run->driver, (double[]){x, y, z}, &error));
}

double period_now(const Run *run) {
  double top[3];
  rope_top_of(&run->rig.crane, run->rig.drive, top);
  return 2 * acos(-1) * sqrt((top[2] - run->rig.load[2]) / run->site->config.gravity);
}

double swing_now(const Run *run) {
  const double swing_time = sqrt(run->rig.drive[CRANE_HOIST] / run->site->config.gravity);
  return hypot(distance(run->rig.load, run->out.position),
               swing_time * distance(run->rig.load_velocity, run->out.velocity));
}
