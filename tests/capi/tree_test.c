/* Reading, saving and loading the tree. */
#include "cranes.h"
#include "flight.h"

typedef struct {
  unsigned char *bytes;
  uint64_t size;
} SavedTree;

static SavedTree save(const crane_planner *planner) {
  SavedTree tree = {NULL, 0};
  assert_ok(crane_planner_save_tree(planner, NULL, 0, &tree.size, &error));
  tree.bytes = test_malloc(tree.size + 1);
  assert_ok(crane_planner_save_tree(planner, tree.bytes, tree.size, &tree.size, &error));
  return tree;
}

static uint32_t edge_count(const crane_planner *planner) {
  uint32_t count = UINT32_MAX;
  assert_ok(crane_planner_tree_edges(planner, NULL, 0, sizeof(crane_piece), &count, &error));
  return count;
}

static void assert_holds(const crane_planner *planner, SavedTree expected) {
  const SavedTree tree = save(planner);
  assert_int_equal(tree.size, expected.size);
  assert_memory_equal(tree.bytes, expected.bytes, tree.size);
  test_free(tree.bytes);
}

static void edges_are_pieces_within_reach(void **state) {
  assert_int_equal(edge_count(*state), 0);
  plan(*state, request_for(&kStart, &kTarget));
  const uint32_t count = edge_count(*state);
  assert_true(count > 1);
  crane_piece *edges = test_malloc(count * sizeof *edges);
  uint32_t needed = 0;
  assert_refused(crane_planner_tree_edges(*state, edges, count - 1, sizeof *edges, &needed, &error),
                 CRANE_BUFFER_TOO_SMALL, "");
  assert_int_equal(needed, count);
  assert_ok(crane_planner_tree_edges(*state, edges, count, sizeof *edges, &needed, &error));
  const double middle[3] = {1.35, 0.65, 0.425}, reach[3] = {1.4, 0.7, 0.33};
  for (uint32_t i = 0; i < count; ++i) {
    assert_int_equal(edges[i].struct_size, sizeof *edges);
    assert_true(edges[i].duration > 0);
    for (int axis = 0; axis < 3; ++axis) {
      double halfway = 0;
      for (int power = 0; power < CRANE_PIECE_COEFFICIENTS; ++power) {
        halfway += edges[i].coefficients[axis][power] * pow(edges[i].duration / 2, power);
      }
      assert_near(halfway, middle[axis], reach[axis]);
    }
  }
  test_free(edges);
}

static void the_tree_stays_under_its_cap(void **state) {
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  config.max_tree_bytes = 256 << 10;
  crane_planner *planner = create_lab(&config);
  crane_request request = request_for(&kStart, &kTarget);
  request.iteration_limit = 20000;
  const crane_result result = plan(planner, request);
  assert_in_range(result.tree_bytes, 1, config.max_tree_bytes);
  assert_flies(planner, result, &kStart, &kTarget);
  crane_planner_destroy(planner);
}

static void a_small_buffer_is_told_the_size(void **state) {
  const SavedTree tree = save(*state);
  uint64_t needed = 0;
  assert_refused(crane_planner_save_tree(*state, tree.bytes, tree.size - 1, &needed, &error),
                 CRANE_BUFFER_TOO_SMALL, "");
  assert_int_equal(needed, tree.size);
  test_free(tree.bytes);
}

static void a_loaded_tree_is_the_saved_one_and_serves_a_replan(void **state) {
  const crane_config config = lab_config();
  crane_planner *other = create_lab(&config);
  const SavedTree tree = save(*state);
  assert_ok(crane_planner_load_tree(other, tree.bytes, tree.size, &error));
  assert_int_equal(edge_count(other), edge_count(*state));
  assert_holds(other, tree);
  test_free(tree.bytes);
  /* Alone, a first plan stops at each corner. */
  crane_request at_once = request_for(&kStart, &kTarget);
  at_once.flags = CRANE_REQUEST_FIRST_PLAN;
  assert_at_most(replan(other, at_once).cost, 0.8 * plan(*state, at_once).cost);
  assert_flies(other, replan(other, request_for(&kStart, &kOtherTarget)), &kStart, &kOtherTarget);
  crane_planner_destroy(other);
}

static void a_tree_from_another_world_gives_no_wrong_plan(void **state) {
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  config.payload_mass = 1, config.payload_radius = 0;
  crane_planner *open = NULL;
  assert_ok(crane_planner_create(&config, &open, &error));
  plan(open, request_for(&kStart, &kTarget));
  plan(open, request_for(&kStart, &kOtherTarget));
  const SavedTree tree = save(open);
  assert_ok(crane_planner_load_tree(*state, tree.bytes, tree.size, &error));
  assert_flies(*state, replan(*state, request_for(&kStart, &kOtherTarget)), &kStart, &kOtherTarget);
  test_free(tree.bytes);
  crane_planner_destroy(open);
}

static void a_tree_for_another_crane_is_refused(void **state) {
  crane_config config = lab_config();
  config.trolley_max_speed = 0.3;
  crane_planner *other = create_lab(&config);
  const SavedTree tree = save(*state);
  assert_refused(crane_planner_load_tree(other, tree.bytes, tree.size, &error), CRANE_BAD_DATA,
                 "crane");
  test_free(tree.bytes);
  crane_planner_destroy(other);
}

static void each_type_loads_its_own_trees_alone(void **state) {
  crane_config configs[] = {tower_config(), boom_config(), pillar_jib_config(), lab_config()};
  const crane_state starts[] = {rest_round(20, 150, 8), rest_round(20, 150, 8),
                                rest_round(3, -100, 1), kStart};
  const crane_state targets[] = {rest_round(15, 230, 12), rest_round(15, 230, 12),
                                 rest_round(4, 100, 2), kTarget};
  for (size_t maker = 0; maker < COUNT(configs); ++maker) {
    configs[maker].method = CRANE_METHOD_TREE;
    crane_planner *grown = create_crane(&configs[maker]);
    const SavedTree empty = save(grown);
    crane_request request = request_for(&starts[maker], &targets[maker]);
    request.iteration_limit = 60;
    const double cost = plan(grown, request).cost;
    const SavedTree tree = save(grown);
    assert_true(tree.size > empty.size);
    for (size_t reader = 0; reader < COUNT(configs); ++reader) {
      crane_planner *other = create_crane(&configs[reader]);
      if (reader == maker) {
        assert_ok(crane_planner_load_tree(other, tree.bytes, tree.size, &error));
        assert_holds(other, tree);
        assert_at_most(replan(other, request).cost, 1.001 * cost);
        assert_int_equal(check_from(other, 0).verdict, CRANE_VERDICT_CLEAR);
      } else {
        assert_refused(crane_planner_load_tree(other, tree.bytes, tree.size, &error),
                       CRANE_BAD_DATA, "another crane");
        assert_refused(crane_planner_load_tree(other, empty.bytes, empty.size, &error),
                       CRANE_BAD_DATA, "another crane");
      }
      crane_planner_destroy(other);
    }
    test_free(tree.bytes), test_free(empty.bytes);
    crane_planner_destroy(grown);
  }
}

/* Every byte near either end, where the header and the checksum are, and some between. */
static uint64_t next_offset(uint64_t offset, uint64_t size) {
  return offset < 128 || offset + size / 200 + 32 >= size ? offset + 1 : offset + size / 200 + 1;
}

static void damage_is_refused_and_the_tree_kept(void **state) {
  const SavedTree tree = save(*state);
  for (uint64_t at = 0; at < tree.size; at = next_offset(at, tree.size)) {
    assert_refused(crane_planner_load_tree(*state, tree.bytes, at, &error), CRANE_BAD_DATA, "");
    tree.bytes[at] ^= 1U << at % 8;
    assert_refused(crane_planner_load_tree(*state, tree.bytes, tree.size, &error), CRANE_BAD_DATA,
                   "");
    tree.bytes[at] ^= 1U << at % 8;
  }
  assert_holds(*state, tree);
  test_free(tree.bytes);
}

static void loading_cancels_a_sliced_search(void **state) {
  const SavedTree tree = save(*state);
  const crane_request request = request_for(&kStart, &kOtherTarget);
  assert_ok(crane_planner_begin(*state, &request, &error));
  assert_ok(crane_planner_load_tree(*state, tree.bytes, tree.size, &error));
  assert_refused(crane_planner_step(*state, 0, 1, NULL, &error), CRANE_CANCELLED, "");
  test_free(tree.bytes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_test(edges_are_pieces_within_reach),
      cmocka_unit_test(the_tree_stays_under_its_cap),
      planned_lab_test(a_small_buffer_is_told_the_size),
      planned_lab_test(a_loaded_tree_is_the_saved_one_and_serves_a_replan),
      lab_test(a_tree_from_another_world_gives_no_wrong_plan),
      planned_lab_test(a_tree_for_another_crane_is_refused),
      cmocka_unit_test(each_type_loads_its_own_trees_alone),
      planned_lab_test(damage_is_refused_and_the_tree_kept),
      planned_lab_test(loading_cancels_a_sliced_search),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
