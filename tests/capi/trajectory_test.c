/* Trajectories made from pieces, sampled against closed forms. */
#include "lab.h"

enum { kPieces = 2 };
static const double kDuration = 6;
static const double kMove[3] = {0.6, 0.3, -0.2};

/* The rest-to-rest polynomial of least snap, in rising powers of the fraction of the move. */
static const double kBlend[CRANE_PIECE_COEFFICIENTS] = {0, 0, 0, 0, 35, -84, 70, -20};

static double blend_derivative(int order, double time) {
  double sum = 0;
  for (int power = order; power < CRANE_PIECE_COEFFICIENTS; ++power) {
    sum += kBlend[power] * tgamma(power + 1) / tgamma(power - order + 1) *
           pow(time / kDuration, power - order);
  }
  return sum / pow(kDuration, order);
}

/* That move from kStart, cut in two at a third of its time. */
static void fill_pieces(crane_piece pieces[kPieces]) {
  const double cuts[kPieces + 1] = {0, kDuration / 3, kDuration};
  for (int i = 0; i < kPieces; ++i) {
    crane_piece_init(&pieces[i], sizeof pieces[i]);
    pieces[i].duration = cuts[i + 1] - cuts[i];
    for (int axis = 0; axis < 3; ++axis) {
      for (int power = 0; power < CRANE_PIECE_COEFFICIENTS; ++power) {
        pieces[i].coefficients[axis][power] =
            kMove[axis] * blend_derivative(power, cuts[i]) / tgamma(power + 1);
      }
      pieces[i].coefficients[axis][0] += kStart.position[axis];
    }
  }
}

static crane_status create(const crane_piece *pieces, uint32_t count, uint32_t stride,
                           crane_trajectory **trajectory) {
  const crane_config config = lab_config();
  return crane_trajectory_create(&config, pieces, count, stride, trajectory, &error);
}

static int set_up(void **state) {
  crane_piece pieces[kPieces];
  crane_trajectory *trajectory = NULL;
  fill_pieces(pieces);
  assert_ok(create(pieces, kPieces, sizeof *pieces, &trajectory));
  *state = trajectory;
  return 0;
}

static int tear_down(void **state) {
  crane_trajectory_release(*state);
  return 0;
}

static void samples_follow_the_polynomial(void **state) {
  assert_near(crane_trajectory_duration(*state), kDuration, 1e-12);
  for (int i = 1; i < 60; ++i) {
    const double time = kDuration * i / 60;
    const crane_sample s = snapshot_at(*state, time);
    const double *derivatives[] = {s.position, s.velocity, s.acceleration, s.jerk, s.snap};
    for (int order = 0; order < (int)COUNT(derivatives); ++order) {
      for (int axis = 0; axis < 3; ++axis) {
        const double origin = order == 0 ? kStart.position[axis] : 0;
        assert_near(derivatives[order][axis], origin + kMove[axis] * blend_derivative(order, time),
                    1e-11);
      }
    }
    assert_int_equal(s.plan_number, 0);
  }
}

static void samples_obey_newton(void **state) {
  const crane_config c = lab_config();
  const crane_sample s = snapshot_at(*state, 1.7);
  const double pivot[3] = {s.drive_position[0], s.drive_position[1], c.rail_height};
  const double rope = distance(pivot, s.position);
  assert_near(s.drive_position[CRANE_HOIST], rope, 1e-12);
  double pull[3];
  for (int axis = 0; axis < 3; ++axis) {
    pull[axis] = s.tension * (pivot[axis] - s.position[axis]) / rope;
    assert_near(pull[axis], c.payload_mass * (s.acceleration[axis] + (axis == 2) * c.gravity),
                1e-9);
  }
  assert_near(s.drive_force[0] - pull[0], c.bridge_mass * s.drive_acceleration[0], 1e-9);
  assert_near(s.drive_force[1] - pull[1], c.trolley_mass * s.drive_acceleration[1], 1e-9);
  assert_near(s.tension - s.drive_force[2], c.hoist_mass * s.drive_acceleration[2], 1e-9);
  assert_near(s.beta, atan2(s.position[0] - pivot[0], pivot[2] - s.position[2]), 1e-12);
  assert_near(s.alpha, atan2(s.position[1] - pivot[1], pivot[2] - s.position[2]), 1e-12);
}

static void rates_are_the_derivatives_of_their_values(void **state) {
  const double time = 1.2, h = 1e-5;
  const crane_sample before = snapshot_at(*state, time - h), s = snapshot_at(*state, time),
                     after = snapshot_at(*state, time + h);
  for (int i = 0; i < 3; ++i) {
    assert_near(s.drive_speed[i], (after.drive_position[i] - before.drive_position[i]) / (2 * h),
                1e-8);
    assert_near(s.drive_acceleration[i], (after.drive_speed[i] - before.drive_speed[i]) / (2 * h),
                1e-8);
  }
  assert_near(s.alpha_rate, (after.alpha - before.alpha) / (2 * h), 1e-8);
  assert_near(s.beta_rate, (after.beta - before.beta) / (2 * h), 1e-8);
}

static void the_ends_hold_still(void **state) {
  const crane_config c = lab_config();
  const double holding_force[3] = {0, 0, c.payload_mass * c.gravity};
  const double times[] = {-INFINITY, -1e-9, kDuration + 1e-9, 1e300, INFINITY};
  for (size_t i = 0; i < COUNT(times); ++i) {
    const crane_sample s = snapshot_at(*state, times[i]);
    for (int axis = 0; axis < 3; ++axis) {
      assert_near(s.position[axis], kStart.position[axis] + (times[i] > 0) * kMove[axis], 1e-12);
    }
    assert_vectors_near(s.drive_speed, kZero, 1e-12);
    assert_vectors_near(s.drive_force, holding_force, 1e-9);
  }
}

static void a_batch_equals_single_samples_at_any_stride(void **state) {
  const double times[] = {4, -1, 0.5, 2, 9, 0};
  struct {
    crane_sample known;
    double added;
  } samples[COUNT(times)];
  memset(samples, 0xA5, sizeof samples);
  assert_ok(crane_trajectory_sample_many(*state, times, COUNT(times), &samples[0].known,
                                         sizeof *samples, &error));
  for (size_t i = 0; i < COUNT(times); ++i) {
    crane_sample single = snapshot_at(*state, times[i]);
    single.struct_size = samples[i].known.struct_size;
    assert_memory_equal(&samples[i].known, &single, sizeof single);
  }
}

static void a_mean_command_is_the_integral_also_across_a_jump(void **state) {
  enum { kSteps = 20000 };
  const double spans[][2] = {{-0.25, 0.75}, {1.5, 2.5}, {5.5, 6.5}, {7, 8}};
  for (size_t i = 0; i < COUNT(spans); ++i) {
    double force[3] = {0, 0, 0}, speed[3] = {0, 0, 0};
    for (int step = 0; step < kSteps; ++step) {
      const crane_sample s = snapshot_at(*state, spans[i][0] + (step + 0.5) / kSteps);
      for (int drive = 0; drive < 3; ++drive) {
        force[drive] += s.drive_force[drive] / kSteps;
        speed[drive] += s.drive_speed[drive] / kSteps;
      }
    }
    crane_drive_command command = {.struct_size = sizeof command};
    assert_ok(crane_trajectory_mean_command(*state, spans[i][0], spans[i][1], &command, &error));
    assert_vectors_near(command.force, force, 1e-6);
    assert_vectors_near(command.speed, speed, 1e-6);
  }
}

static void pieces_come_back_as_given(void **state) {
  crane_piece given[kPieces], read[kPieces];
  fill_pieces(given);
  uint32_t count = 0;
  assert_refused(crane_trajectory_pieces(*state, read, 1, sizeof *read, &count, &error),
                 CRANE_BUFFER_TOO_SMALL, "");
  assert_int_equal(count, kPieces);
  assert_ok(crane_trajectory_pieces(*state, read, kPieces, sizeof *read, &count, &error));
  assert_memory_equal(read, given, sizeof given);
}

static void bad_pieces_are_refused(void **state) {
  crane_piece pieces[kPieces];
  crane_trajectory *trajectory = NULL;
  fill_pieces(pieces);
  assert_invalid(create(NULL, kPieces, sizeof *pieces, &trajectory), "pieces");
  assert_invalid(create(pieces, 0, sizeof *pieces, &trajectory), "count");
  assert_invalid(create(pieces, kPieces, 8, &trajectory), "stride");
  assert_invalid(create(pieces, kPieces, sizeof *pieces, NULL), "trajectory");
  assert_invalid(crane_trajectory_create(NULL, pieces, 1, sizeof *pieces, &trajectory, &error),
                 "config");
  const double bad[] = {NAN, INFINITY, -1};
  for (size_t i = 0; i < COUNT(bad); ++i) {
    pieces[1].duration = bad[i];
    assert_invalid(create(pieces, kPieces, sizeof *pieces, &trajectory), "duration");
  }
  fill_pieces(pieces);
  pieces[1].coefficients[2][7] = NAN;
  assert_invalid(create(pieces, kPieces, sizeof *pieces, &trajectory), "coefficients");
  for (int power = 0; power < 4; ++power) {
    fill_pieces(pieces);
    pieces[1].coefficients[0][power] += 0.01;
    trajectory = (crane_trajectory *)pieces; /* which a failure must clear */
    assert_invalid(create(pieces, kPieces, sizeof *pieces, &trajectory), "pieces[1]");
  }
  assert_null(trajectory);
}

static void bad_reads_are_refused(void **state) {
  const double times[] = {1, NAN};
  crane_sample s[2] = {{.struct_size = sizeof *s}, {.struct_size = 0}};
  assert_invalid(crane_trajectory_sample(NULL, 0, s, &error), "trajectory");
  assert_invalid(crane_trajectory_sample(*state, NAN, s, &error), "time");
  assert_invalid(crane_trajectory_sample(*state, 0, NULL, &error), "sample");
  assert_invalid(crane_trajectory_sample(*state, 0, &s[1], &error), "struct_size");
  assert_invalid(crane_trajectory_sample_many(NULL, times, 1, s, sizeof *s, &error), "trajectory");
  assert_invalid(crane_trajectory_sample_many(*state, NULL, 1, s, sizeof *s, &error), "times");
  assert_invalid(crane_trajectory_sample_many(*state, times, 2, s, sizeof *s, &error), "time");
  assert_invalid(crane_trajectory_sample_many(*state, times, 1, NULL, sizeof *s, &error),
                 "samples");
  assert_invalid(crane_trajectory_sample_many(*state, times, 1, s, 0, &error), "stride");

  crane_drive_command command = {.struct_size = sizeof command};
  assert_invalid(crane_trajectory_mean_command(NULL, 0, 1, &command, &error), "trajectory");
  assert_invalid(crane_trajectory_mean_command(*state, NAN, 1, &command, &error), "from");
  assert_invalid(crane_trajectory_mean_command(*state, 0, NAN, &command, &error), "to");
  assert_invalid(crane_trajectory_mean_command(*state, 2, 1, &command, &error), "to");
  assert_invalid(crane_trajectory_mean_command(*state, 0, 1, NULL, &error), "command");

  crane_piece pieces[kPieces];
  uint32_t count = 0;
  assert_invalid(crane_trajectory_pieces(NULL, NULL, 0, sizeof *pieces, &count, &error),
                 "trajectory");
  assert_invalid(crane_trajectory_pieces(*state, NULL, 0, sizeof *pieces, NULL, &error), "count");
  assert_invalid(crane_trajectory_pieces(*state, pieces, kPieces, 0, &count, &error), "stride");

  assert_true(crane_trajectory_duration(NULL) == 0);
  crane_trajectory_release(NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(samples_follow_the_polynomial),
      cmocka_unit_test(samples_obey_newton),
      cmocka_unit_test(rates_are_the_derivatives_of_their_values),
      cmocka_unit_test(the_ends_hold_still),
      cmocka_unit_test(a_batch_equals_single_samples_at_any_stride),
      cmocka_unit_test(a_mean_command_is_the_integral_also_across_a_jump),
      cmocka_unit_test(pieces_come_back_as_given),
      cmocka_unit_test(bad_pieces_are_refused),
      cmocka_unit_test(bad_reads_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
