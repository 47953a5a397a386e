/* crane-planner: certified, sway-free moves for a crane with a hanging load.
 *
 * Frames and units
 *   The crane's frame is right-handed with z up, in SI units and radians. A gantry's bridge moves
 *   along x and its trolley along y, and the rope hangs from (bridge, trolley, rail_height). Other
 *   cranes slew about the z axis: see CRANE_TYPE_*. `hoist` is the rope's length down to the
 *   payload's centre of mass.
 *   The level's frame is the host's own, named once at the end of crane_config. By default the two
 *   are the same. In the level's axes and its unit of length, written "u", are:
 *     - crane_origin and bridge_direction of crane_config;
 *     - all of crane_state and crane_piece, and of a crane_obstacle that is not a part's shape;
 *     - position, velocity, acceleration, jerk, snap and pivot of crane_sample;
 *     - via points, and the driver's other fields and arguments that are marked so.
 *   A wind's force is in newtons along the level's axes.
 *   Everything else is SI and in the crane's frame, as on its data sheet: the rest of the config,
 *   its parts, the payload's size and yaw, measurements, drive values, sway angles, gaps, costs and
 *   messages' limits.
 *   A payload's position is that of its centre of mass, so a load on the floor is not at height 0.
 *   Times are seconds from the start of the trajectory they refer to.
 *
 * Structs
 *   Each begins with its size and only ever grows at its end. Fill one with its initialiser,
 *   as in crane_config_init(&config, sizeof config), then set what you need. For an output,
 *   setting struct_size is enough. In an array, `stride` is the size of one element. Fields that
 *   later releases add will default to 0.
 *
 * Errors
 *   A call that can fail returns a status and, if `error` is not NULL, a message that names the
 *   cause. A failed call leaves the published trajectory and the obstacles as they were.
 *   Later releases may add statuses (all of them failures), verdicts (none of them clear) and
 *   flags, and may raise any CRANE_MAX_*.
 *
 * Memory and threads
 *   Inputs are copied and outputs go to the caller's buffers. Use a planner from one thread at a
 *   time, except for the calls marked "any thread"; even those must return before it is destroyed.
 *   Planners share nothing. Trajectories never change, so any number of threads may read one, and
 *   any thread may release it.
 */
#ifndef CRANE_PLANNER_H
#define CRANE_PLANNER_H

#include <stdint.h>

#if defined(CRANE_PLANNER_STATIC)
#define CRANE_API
#elif defined(_WIN32) && defined(CRANE_PLANNER_BUILDING)
#define CRANE_API __declspec(dllexport)
#elif defined(_WIN32)
#define CRANE_API __declspec(dllimport)
#elif defined(__GNUC__)
#define CRANE_API __attribute__((visibility("default")))
#else
#define CRANE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version ---------------------------------------------------------------------------- */

#define CRANE_VERSION_MAJOR 1
#define CRANE_VERSION_MINOR 1
#define CRANE_VERSION_PATCH 0
#define CRANE_VERSION \
  (CRANE_VERSION_MAJOR * 1000000 + CRANE_VERSION_MINOR * 1000 + CRANE_VERSION_PATCH)

/* CRANE_VERSION of the loaded library. It serves programs built against this or an older one. */
CRANE_API uint32_t crane_version(void);

/* ---- Statuses --------------------------------------------------------------------------- */

typedef int32_t crane_status;
enum {
  CRANE_OK = 0,
  CRANE_IN_PROGRESS = 1,      /* crane_planner_step: more steps can improve the plan */
  CRANE_NO_PLAN = 2,          /* valid request, but nothing was found; see CRANE_CAUSE_* */
  CRANE_CANCELLED = 3,        /* by crane_planner_cancel, or by a change; likewise */
  CRANE_INVALID_ARGUMENT = 4, /* a null pointer, a wrong size or a value out of range */
  CRANE_INVALID_START = 5,    /* blocked, out of reach or beyond a limit */
  CRANE_INVALID_TARGET = 6,   /* likewise */
  CRANE_UNKNOWN_OBSTACLE = 7, /* the id was never issued, or was removed */
  CRANE_OUT_OF_ORDER = 8,     /* needs an earlier call, such as sampling before any plan */
  CRANE_BUFFER_TOO_SMALL = 9, /* the needed count has been stored */
  CRANE_BAD_DATA = 10,        /* a saved tree is damaged, too new or for another crane */
  CRANE_OUT_OF_MEMORY = 11,   /* or out of threads */
  CRANE_INTERNAL_ERROR = 12
};

/* A static lower-case name, such as "no_plan". */
CRANE_API const char *crane_status_name(crane_status status);

/* Written only when a call fails. */
typedef struct crane_error {
  uint32_t struct_size;
  crane_status status;
  char message[504]; /* NUL-terminated UTF-8, for people; its wording may change */
} crane_error;
CRANE_API void crane_error_init(crane_error *error, uint32_t struct_size);

/* ---- The crane and its planner ---------------------------------------------------------- */

/* Indices into the per-drive arrays. */
enum { CRANE_BRIDGE = 0, CRANE_TROLLEY = 1, CRANE_HOIST = 2 };
/* Since 1.1. For these two, read rad for m, and a torque in N m for a force in N. A boom crane's
 * masses are not known, so it reports 0 for both torques. */
enum { CRANE_SLEW = 0, CRANE_LUFF = 1 };

/* Since 1.1. The slew is anticlockwise from x, seen from above, and never jumps by a turn. A first
 * plan, or a trajectory from stored pieces, begins in the turn nearest to the middle of slew_range.
 * Each later plan begins in the turn that the published one is in. */
enum {
  CRANE_TYPE_GANTRY = 0, /* bridge, trolley and hoist */
  /* Slew, trolley and hoist: a tower crane or a pillar jib. The jib is at rail_height, and the
   * trolley's position is its distance from the axis. */
  CRANE_TYPE_TOWER = 1,
  /* Slew, luff and hoist: a mobile, crawler or harbour crane. The luff is the boom's angle above
   * level, and the rope hangs from its tip. */
  CRANE_TYPE_BOOM = 2
};

/* Since 1.1. The member that carries a part, and where the part's coordinates are measured from. */
enum {
  CRANE_ON_BASE = 0,   /* the crane's origin; it never moves, and may touch obstacles */
  CRANE_ON_BRIDGE = 1, /* a gantry's: (bridge, 0, 0) */
  /* (bridge, trolley, 0); on a tower, the ground below the trolley, with x along the jib */
  CRANE_ON_TROLLEY = 2,
  CRANE_ON_SLEW = 3, /* the origin, with x along the jib, or level below the boom */
  CRANE_ON_BOOM = 4  /* the hinge, with x along the boom */
};

enum {
  CRANE_MAX_PARTS = 30,
  CRANE_MAX_PART_NAME = 100, /* bytes, without the 0 at the end */
  CRANE_MAX_CHART_ROWS = 256
};

/* Since 1.1. A piece of the crane's own steel. One that moves keeps the clearance from obstacles,
 * and payload and rope keep it from all, but for the steel that the rope hangs from: see
 * docs/cranes.md. Parts are numbered from 1 in the config's order, so 0 can stand for none. */
typedef struct crane_part {
  uint32_t struct_size;
  uint32_t on;      /* CRANE_ON_* */
  const char *name; /* UTF-8, for messages; NULL or empty for none */
  /* A box, cylinder, sphere, capsule or hull, in metres along the member's right-handed axes with z
   * up, whatever the level's frame is. For a capsule between two points, give their hull a radius.
   */
  const struct crane_obstacle *shape;
} crane_part;
CRANE_API void crane_part_init(crane_part *part, uint32_t struct_size);

enum {
  CRANE_METHOD_REFINED = 0, /* search for routes, then optimise their shape and timing */
  CRANE_METHOD_TREE = 1     /* flat-informed RRT* alone; forces jump at its nodes */
};

enum { CRANE_UP_Z = 0, CRANE_UP_Y = 1 };
enum { CRANE_RIGHT_HANDED = 0, CRANE_LEFT_HANDED = 1 };

/* Fields without a stated default must be set, if the crane's type has them; those that it lacks
 * must be left alone. A drive's mass is everything that it moves except the payload, rotating parts
 * reflected, so the bridge's includes the trolley. */
typedef struct crane_config {
  uint32_t struct_size;
  uint32_t method; /* CRANE_METHOD_*; default CRANE_METHOD_REFINED */

  double rail_height; /* m; of a gantry's rails or a tower's jib, where the rope swings from */
  double gravity;     /* m/s^2; default 9.81 */
  double max_sway;    /* rad; bounds a gantry's alpha and beta each, else the rope's whole lean */

  double payload_mass;    /* kg */
  double payload_size[3]; /* m; a level box: along its heading, across and up; default 0 */
  double payload_radius;  /* m; grows that box on every side; default 0 */

  double bridge_mass;             /* kg */
  double bridge_range[2];         /* m; lowest and highest x */
  double bridge_max_speed;        /* m/s */
  double bridge_max_acceleration; /* m/s^2; default INFINITY */
  double bridge_max_force;        /* N; default INFINITY */

  double trolley_mass;             /* kg */
  double trolley_range[2];         /* m; lowest and highest y, or distance from a tower's axis */
  double trolley_max_speed;        /* m/s */
  double trolley_max_acceleration; /* m/s^2; default INFINITY */
  double trolley_max_force;        /* N; default INFINITY */

  double hoist_mass;             /* kg */
  double hoist_range[2];         /* m; shortest and longest rope; equal for a fixed rope */
  double hoist_max_speed;        /* m/s */
  double hoist_max_acceleration; /* m/s^2; default INFINITY */
  double hoist_max_force;        /* N, positive lifts; default INFINITY */
  double hoist_min_force;        /* N; default 0; -INFINITY for no limit */

  /* m; the gap that payload, rope and moving parts keep from obstacles; default 0. Where a start or
   * target is closer than this to an obstacle, that smaller gap is enough while the payload is
   * within twice the clearance of that end, measured horizontally: see CRANE_EXEMPT_*. */
  double clearance;
  /* m; for starts and targets that are read from physics or kept in floats. In a replan, a start
   * this close to the published trajectory counts as on it. An axis this close to rest counts as at
   * rest, and an end that is out of reach or inside an obstacle is moved out, by this much at most.
   * Default 0, which forgives only the rounding of doubles. */
  double position_tolerance;
  /* s^8/m^2; r in cost = duration + r/2 * integral of squared snap; default 0.1 */
  double snap_weight;

  uint64_t seed;           /* default 1 */
  uint64_t max_tree_bytes; /* cap on the kept tree; default 16 MiB, at least 256 KiB */
  uint32_t threads;        /* that search and refine; default 1, which starts none */
  uint32_t reserved;       /* 0 */

  /* The level's frame. Unity is y up and left-handed, Godot y up and right-handed, and Unreal z up
   * and left-handed with 100 units per metre. */
  uint32_t up_axis;       /* CRANE_UP_*; default CRANE_UP_Z */
  uint32_t handedness;    /* CRANE_*_HANDED; default CRANE_RIGHT_HANDED */
  double units_per_meter; /* default 1 */
  double crane_origin[3]; /* u; where the origin of the crane's frame is; default 0 */
  /* Where the crane's x axis points: horizontal, of any length; default 1, 0, 0. Looking along it,
   * the crane's y axis points to the left. */
  double bridge_direction[3];

  /* Since 1.1 */
  double payload_damping; /* 1/s; an engine's linear damping; default 0 */
  double wind_force[3];   /* N; steady, on the payload, so that it leans at rest; default 0 */
  /* The share of every drive's speed, acceleration and force that plans leave to feedback, up to
   * 0.9. For the hoist's force it counts from the load's weight. Default 0. */
  double reserve;
  /* 1 for moves as quick as the limits allow, on a crane of any size; default 0. The planner then
   * chooses a tiny snap_weight from the crane's own scales, so leave that at its default. */
  uint64_t quickest;

  uint32_t type;            /* CRANE_TYPE_*; default CRANE_TYPE_GANTRY */
  uint32_t part_count;      /* default 0 */
  uint32_t part_stride;     /* the size of one crane_part */
  uint32_t load_chart_rows; /* default 0, no chart */
  const crane_part *parts;  /* copied, with their names and shapes */
  /* For a crane that slews: a radius of the rope's top in m and the most that may hang there in kg,
   * for each row, by rising radius. It is linear between rows, level before the first, and allows
   * nothing beyond the last. */
  const double *load_chart;
  /* rad; the heading of the payload's box, anticlockwise from the bridge's travel, or from the jib
   * or boom, with which it turns; default 0 */
  double payload_yaw;

  /* For a crane that slews. Here a limit of 0, the default, means none, as INFINITY does. */
  double slew_range[2];         /* rad; default 0 and 0, endless */
  double slew_max_speed;        /* rad/s; must be set */
  double slew_max_acceleration; /* rad/s^2 */
  double slew_inertia;          /* kg m^2; a tower's, without trolley and payload; default 0 */
  double slew_max_torque;       /* N m; a tower's; it needs an inertia */

  /* For a boom crane, likewise. */
  double boom_length;           /* m */
  double boom_foot[2];          /* m; the hinge's distance ahead of the axis, and its height */
  double luff_range[2];         /* rad; up to pi/2, and used from max_sway + 5 degrees up */
  double luff_max_speed;        /* rad/s; must be set */
  double luff_max_acceleration; /* rad/s^2 */
} crane_config;
CRANE_API void crane_config_init(crane_config *config, uint32_t struct_size);

typedef struct crane_planner crane_planner;

/* Stores a new planner, without obstacles, in *planner; NULL on failure. */
CRANE_API crane_status crane_planner_create(const crane_config *config, crane_planner **planner,
                                            crane_error *error);
/* NULL is allowed. Trajectories taken from the planner stay valid. */
CRANE_API void crane_planner_destroy(crane_planner *planner);

/* Changes the load for later requests; the arguments are those of crane_config, and a NULL `size`
 * means 0. It keeps payload_yaw. Cancels a sliced search. */
CRANE_API crane_status crane_planner_set_payload(crane_planner *planner, double mass,
                                                 const double size[3], double radius,
                                                 crane_error *error);

/* Since 1.1. Likewise for the air. A NULL `wind_force` means 0. A takeover then begins with drives
 * and rope where the plan has them, so in another wind the load begins to swing. */
CRANE_API crane_status crane_planner_set_air(crane_planner *planner, double damping,
                                             const double wind_force[3], crane_error *error);

/* ---- Obstacles -------------------------------------------------------------------------- */

/* Each shape is given in its own frame, which `center` and `rotation` place. It reads the fields
 * named here and ignores the others. `radius` grows every shape but a cylinder on all sides. */
enum {
  CRANE_SHAPE_BOX = 1,      /* size */
  CRANE_SHAPE_CYLINDER = 2, /* radius, and height along its own up axis */
  CRANE_SHAPE_SPHERE = 3,   /* radius */
  CRANE_SHAPE_CAPSULE = 4,  /* radius, and height between its caps' centres along its own up axis */
  CRANE_SHAPE_PLANE = 5,    /* endless, square to its own up axis, and solid below */
  CRANE_SHAPE_HULL = 6,     /* the convex hull of vertices */
  /* vertices and triangles. Only the triangles are solid, from both sides: a closed mesh is hollow,
   * so it can be the building that the crane stands in. */
  CRANE_SHAPE_MESH = 7,
  /* heights, and grid and size along its own two level axes, on which it is centred. A cell is
   * split on the diagonal from its first height to its last. It is solid from that surface down
   * to height 0, or to its lowest height if that is lower. */
  CRANE_SHAPE_HEIGHT_FIELD = 8,
  /* voxels, grid and size; centred on its own origin */
  CRANE_SHAPE_VOXELS = 9
};

enum {
  CRANE_MAX_OBSTACLES = 1048576, /* in one planner; the others hold for one obstacle */
  CRANE_MAX_HULL_VERTICES = 65536,
  CRANE_MAX_MESH_VERTICES = 50331648,
  CRANE_MAX_TRIANGLES = 16777216, /* also the most boxes that solid voxels may merge into */
  CRANE_MAX_HEIGHTS = 8388608,
  CRANE_MAX_VOXELS = 134217728
};

/* A shape's own axes are the level's, turned by `rotation`, so its up axis is y or z as the level's
 * is. A rotation is the quaternion that the engine itself uses, whatever its handedness. */
typedef struct crane_obstacle {
  uint32_t struct_size;
  uint32_t shape;     /* CRANE_SHAPE_* */
  double center[3];   /* u */
  double rotation[4]; /* unit quaternion x, y, z, w; default 0, 0, 0, 1 */
  double size[3];     /* u; full size of a box, or of one cell of a grid */
  double radius;      /* u */
  double height;      /* u */

  /* The arrays are copied. Obstacles of one call that name the same ones share the copy. */
  const double *vertices;    /* u; x, y and z of each */
  const uint32_t *triangles; /* three indices into the vertices for each */
  const double *heights;     /* u; x runs fastest */
  const uint8_t *voxels;     /* solid unless 0; x runs fastest, then y */
  uint32_t vertex_count;
  uint32_t triangle_count;
  uint32_t grid[3];  /* how many heights or voxels there are along x, y and z */
  uint32_t reserved; /* 0 */
} crane_obstacle;
CRANE_API void crane_obstacle_init(crane_obstacle *obstacle, uint32_t struct_size);

/* A planner numbers its obstacles from 1 as they are added, and never reuses a number. So 0 can
 * stand for none. */
typedef uint64_t crane_obstacle_id;

/* These four cancel a sliced search, unless it has CRANE_REQUEST_SURVIVE_EDITS. They keep the tree
 * and the published trajectory: see crane_planner_check for whether that is still clear. There is
 * no implicit floor. */

/* Adds all or none. `ids` is NULL or has room for `count`. */
CRANE_API crane_status crane_planner_add_obstacles(crane_planner *planner,
                                                   const crane_obstacle *obstacles, uint32_t count,
                                                   uint32_t stride, crane_obstacle_id *ids,
                                                   crane_error *error);
/* Replaces an obstacle, keeping its id. */
CRANE_API crane_status crane_planner_update_obstacle(crane_planner *planner, crane_obstacle_id id,
                                                     const crane_obstacle *obstacle,
                                                     crane_error *error);
/* Gives an obstacle a new `center` and, unless NULL, `rotation`, in a time that does not depend on
 * its number of triangles or voxels. */
CRANE_API crane_status crane_planner_move_obstacle(crane_planner *planner, crane_obstacle_id id,
                                                   const double center[3], const double rotation[4],
                                                   crane_error *error);
CRANE_API crane_status crane_planner_remove_obstacle(crane_planner *planner, crane_obstacle_id id,
                                                     crane_error *error);

/* ---- Starts and targets ----------------------------------------------------------------- */

/* The motion of the payload's centre of mass, which fixes the whole crane's state. Default 0. */
typedef struct crane_state {
  uint32_t struct_size;
  uint32_t reserved;      /* 0 */
  double position[3];     /* u */
  double velocity[3];     /* u/s */
  double acceleration[3]; /* u/s^2 */
  double jerk[3];         /* u/s^3 */
} crane_state;
CRANE_API void crane_state_init(crane_state *state, uint32_t struct_size);

/* The crane as a host reads it. The sway angles are the rope's from the vertical: alpha along the
 * crane's y and beta along its x, which do not turn with a slew. Each is positive with the payload
 * on the positive side of the pivot. */
typedef struct crane_measurement {
  uint32_t struct_size;
  uint32_t reserved;        /* 0 */
  double drive_position[3]; /* m; a slew may be in any turn */
  double drive_speed[3];    /* m/s; the hoist's is positive when it lowers */
  double alpha, beta;       /* rad */
  double alpha_rate;        /* rad/s */
  double beta_rate;         /* rad/s */
  /* The payload's, if known. They follow from the hoist force, so a plan is free to begin with
   * the default of 0. Near the published trajectory, 0 for both stands for that trajectory's,
   * unless the hoist's speed is 0 too. On a fixed rope they are the plan's, or a free swing's. */
  double vertical_acceleration; /* m/s^2 */
  double vertical_jerk;         /* m/s^3 */
} crane_measurement;
CRANE_API void crane_measurement_init(crane_measurement *measurement, uint32_t struct_size);

/* The start from which a plan continues the measured motion. */
CRANE_API crane_status crane_planner_measured_state(const crane_planner *planner,
                                                    const crane_measurement *measurement,
                                                    crane_state *state, crane_error *error);

/* ---- Planning --------------------------------------------------------------------------- */

enum {
  /* Return the first certified plan. */
  CRANE_REQUEST_FIRST_PLAN = 1,
  /* Start from the published trajectory at takeover_time, continuous through jerk. That moment is
   * time 0 of the new trajectory, which is published at once: until then, fly a snapshot of the old
   * one. `start` must be NULL. To go on from any other trajectory, pass its sample as `start`. */
  CRANE_REQUEST_TAKEOVER = 2,
  /* Come to rest anywhere, soonest. `target` must be NULL; the last one is remembered. */
  CRANE_REQUEST_STOP = 4,
  /* Forget the tree and earlier requests first, as crane_planner_plan does. */
  CRANE_REQUEST_FRESH = 8,

  /* Since 1.1 */
  /* A moving start that is within the clearance, or cannot keep out of it, may use half of its gap
   * for a while: see clearance_holds_from. Without this it may have no plan, not even a stop.
   * A stop may end so, and the move that leaves from there needs this flag too. */
  CRANE_REQUEST_ESCAPE = 16,
  /* Obstacles may change during a sliced search. Whatever it gives is certified against the world
   * as it is at that call. */
  CRANE_REQUEST_SURVIVE_EDITS = 32,
  /* What is left of the last move's rules holds on: the rest of its lift, the via points still
   * ahead, and all the others. `rules` must be NULL. */
  CRANE_REQUEST_KEEP_RULES = 64
};

enum { CRANE_MAX_VIA_POINTS = 64 };

/* Since 1.1. How one move must go. All of it is certified. A field that is 0 asks for nothing. */
typedef struct crane_rules {
  uint32_t struct_size;
  uint32_t via_count;
  /* m; the payload first rises, or last descends, by this much, and strays sideways by 2 % of that
   * height at most. */
  double lift;
  double set_down;
  /* m; the payload's least z in the crane's frame between the two, which lengthen to reach it. To
   * ask for 0 itself, give a tiny number. */
  double travel_height;
  double speed_scale; /* up to 1; scales every drive's speed limit */
  /* u; x, y, z and radius of each ball that the payload's centre passes through, in order */
  const double *via;
} crane_rules;
CRANE_API void crane_rules_init(crane_rules *rules, uint32_t struct_size);

/* A search ends at whichever limit comes first, or once it has converged. With neither limit it
 * improves its plan for about 50 ms, or a replan for 5 ms if that is enough for a good one, but
 * looks for a first plan for up to 3 s. With iteration limits alone, the same library, seed and
 * calls give the same bits. */
typedef struct crane_request {
  uint32_t struct_size;
  uint32_t flags;            /* CRANE_REQUEST_*; default 0 */
  const crane_state *start;  /* in a replan, NULL keeps the last successful request's */
  const crane_state *target; /* likewise */
  double takeover_time;      /* s; past the end, INFINITY included, means the end */
  double time_limit;         /* s of wall time inside the library; default 0, none */
  uint64_t iteration_limit;  /* default 0, none */

  /* Since 1.1 */
  const crane_rules *rules; /* for this request alone; NULL for none, as a stop must have */
} crane_request;
CRANE_API void crane_request_init(crane_request *request, uint32_t struct_size);

enum {
  CRANE_RESULT_CONVERGED = 1,        /* the search ended early: it expects no further gain */
  CRANE_RESULT_CONTINUOUS_FORCES = 2 /* no force jumps within the plan, nor at an end at rest */
};

/* What a certified trajectory gets away with. With none of these, payload and rope keep the whole
 * clearance and every limit holds throughout. docs/guarantee.md has the rules. */
enum {
  CRANE_EXEMPT_NEAR_START = 1,  /* closer than the clearance around its start, which is so itself */
  CRANE_EXEMPT_NEAR_TARGET = 2, /* likewise around its end */
  /* Likewise where an earlier plan lifted the load or sets it down, which it could not keep away
     from. */
  CRANE_EXEMPT_NEAR_LANDING = 4,
  CRANE_EXEMPT_RECOVERY = 8,    /* beyond a speed or sway limit before limits_hold_from */
  CRANE_EXEMPT_ABOVE_RAIL = 16, /* the payload's top rises above the top of its rope */
  CRANE_EXEMPT_NO_STOP = 32,    /* it ends in motion, and no certified stop from there is known */
  CRANE_EXEMPT_ESCAPE = 64      /* closer than the clearance before clearance_holds_from */
};

/* Why a search has no plan. The first three causes after NONE are proven for a load that hangs
 * straight, so more time does not help. Later releases may add causes. */
enum {
  CRANE_CAUSE_NONE = 0,         /* it has one */
  CRANE_CAUSE_CUT_OFF = 1,      /* no way, nor a known opening of nearly the load's size */
  CRANE_CAUSE_TOO_NARROW = 2,   /* the widest way is too narrow, by `shortfall` */
  CRANE_CAUSE_ROPE = 3,         /* the payload would pass, but its rope does not */
  CRANE_CAUSE_CANNOT_AVOID = 4, /* braking hits an obstacle, and no other way to rest was found */
  CRANE_CAUSE_CANNOT_STOP = 5,  /* no way to rest within the drives' ranges and limits was found */
  CRANE_CAUSE_BUDGET = 6,       /* none is known, so more time may help */
  CRANE_CAUSE_EDIT = 7,      /* an obstacle changed, and cancelled the search or blocks its plan */
  CRANE_CAUSE_CALL = 8,      /* crane_planner_cancel, _set_payload, _set_air or _load_tree did */
  CRANE_CAUSE_TARGET = 9,    /* a driver's goal is blocked or out of reach, or its rules are */
  CRANE_CAUSE_START = 10,    /* a driver's load is inside something, caught or swinging */
  CRANE_CAUSE_END_STOP = 11, /* the stick pushes a drive against the end of its travel */
  CRANE_CAUSE_OBSTACLE = 12, /* the stick pushes the load or a part against something */
  CRANE_CAUSE_PART = 13      /* proven: a part of the crane cannot pass an obstacle */
};

/* Written unless the call is refused or runs out of memory. With CRANE_NO_PLAN or CRANE_CANCELLED,
 * duration and cost are INFINITY, statistics, cause and snap_weight hold, and the rest is 0. */
typedef struct crane_result {
  uint32_t struct_size;
  uint32_t flags;          /* CRANE_RESULT_* */
  double duration;         /* s */
  double cost;             /* s */
  double cost_lower_bound; /* s; no plan can cost less, even without obstacles */
  /* s; 0 unless the start is beyond a speed or sway limit, or swings so that it must pass one.
   * Those limits hold from this time on; all others hold throughout. */
  double limits_hold_from;
  double planning_time;   /* s of wall time inside the library */
  double first_plan_time; /* s of that until the first certified plan */
  uint64_t iterations;
  uint64_t tree_nodes;
  uint64_t tree_bytes;

  /* Since 1.1 */
  uint32_t exemptions; /* CRANE_EXEMPT_* */
  uint32_t cause;      /* CRANE_CAUSE_* */
  /* m; payload and rope are proven to come no nearer to any obstacle; INFINITY if there is none.
   * The true gap is greater by at most 5 %, or 0.0001 of the longest rope if that is more. */
  double least_gap;
  crane_obstacle_id nearest_obstacle; /* the one that comes as near as that; or 0 */
  /* s; 0 unless CRANE_REQUEST_ESCAPE was needed. Until then, payload and rope keep half of the gap
   * that they start with, or of the clearance if that is less. A stop may end so. */
  double clearance_holds_from;
  crane_obstacle_id blocking_obstacle; /* the one that the cause is about; or 0 */
  /* m; for CRANE_CAUSE_TOO_NARROW: the load would pass if it, or its clearance, were this much
   * smaller on every side. A larger budget may find a smaller figure. */
  double shortfall;
  double snap_weight; /* s^8/m^2; the one in both costs: the config's, or what `quickest` chose */
  /* The least gap and the cause may be about a part and an obstacle, or about the load and a part.
   * In the second case, the obstacle's field is 0. */
  uint32_t nearest_part;  /* or 0 */
  uint32_t blocking_part; /* or 0 */
} crane_result;
CRANE_API void crane_result_init(crane_result *result, uint32_t struct_size);

/* Plans from scratch and publishes the trajectory. `result` may be NULL. */
CRANE_API crane_status crane_planner_plan(crane_planner *planner, const crane_request *request,
                                          crane_result *result, crane_error *error);
/* The same, going on from earlier requests. A start on the published trajectory, or near it,
 * continues that, and the budgets of requests for the same target add up. */
CRANE_API crane_status crane_planner_replan(crane_planner *planner, const crane_request *request,
                                            crane_result *result, crane_error *error);

/* A replan in slices: begin, step until that returns anything but CRANE_IN_PROGRESS or until the
 * plan is needed, then finish. Slicing does not change what an iteration limit gives. Beginning
 * again abandons the search under way. */
CRANE_API crane_status crane_planner_begin(crane_planner *planner, const crane_request *request,
                                           crane_error *error);
/* Works until the first of these limits, but for one iteration at least. A limit of 0 does not
 * count unless both are 0; a time_limit of INFINITY runs the search to its end. Once that is
 * reached it returns what finish will. `result`, which may be NULL, describes the best plan so far.
 */
CRANE_API crane_status crane_planner_step(crane_planner *planner, double time_limit,
                                          uint64_t iteration_limit, crane_result *result,
                                          crane_error *error);
/* Ends the search and publishes its best plan. `result` may be NULL. */
CRANE_API crane_status crane_planner_finish(crane_planner *planner, crane_result *result,
                                            crane_error *error);
/* Any thread. Makes the search under way, if any, return CRANE_CANCELLED and publish nothing. It
 * does not affect later searches, so to be sure of stopping a worker, begin before handing over. */
CRANE_API void crane_planner_cancel(crane_planner *planner);

/* ---- Sampling --------------------------------------------------------------------------- */

typedef struct crane_sample {
  uint32_t struct_size;
  uint32_t plan_number;         /* counts a planner's published plans from 1; otherwise 0 */
  double position[3];           /* u; the payload's, as are the next four */
  double velocity[3];           /* u/s */
  double acceleration[3];       /* u/s^2 */
  double jerk[3];               /* u/s^3 */
  double snap[3];               /* u/s^4 */
  double drive_position[3];     /* m */
  double drive_speed[3];        /* m/s; the hoist's is positive when it lowers */
  double drive_acceleration[3]; /* m/s^2 */
  double drive_force[3];        /* N; the hoist's is positive when it lifts */
  double alpha, beta;           /* rad; see crane_measurement */
  double alpha_rate;            /* rad/s */
  double beta_rate;             /* rad/s */
  double tension;               /* N */
  double pivot[3];              /* u; where the rope leaves the trolley or the boom */
} crane_sample;
CRANE_API void crane_sample_init(crane_sample *sample, uint32_t struct_size);

/* Any thread; neither locks nor allocates. Samples the published trajectory. Before 0 and after
 * the end, the sample holds the state at that end. */
CRANE_API crane_status crane_planner_sample(const crane_planner *planner, double time,
                                            crane_sample *sample, crane_error *error);

/* ---- Trajectories ----------------------------------------------------------------------- */

/* An unchanging snapshot. Release each one that a call hands out. */
typedef struct crane_trajectory crane_trajectory;

/* Any thread. The published trajectory. */
CRANE_API crane_status crane_planner_trajectory(const crane_planner *planner,
                                                crane_trajectory **trajectory, crane_error *error);
/* The best plan so far of a sliced search. It is certified, but not published. */
CRANE_API crane_status crane_planner_best_so_far(const crane_planner *planner,
                                                 crane_trajectory **trajectory, crane_error *error);

enum { CRANE_PIECE_COEFFICIENTS = 8 };

/* The payload's x, y and z in the level, in rising powers of the seconds into the piece. */
typedef struct crane_piece {
  uint32_t struct_size;
  uint32_t reserved; /* 0 */
  double duration;   /* s */
  double coefficients[3][CRANE_PIECE_COEFFICIENTS];
} crane_piece;
CRANE_API void crane_piece_init(crane_piece *piece, uint32_t struct_size);

/* A trajectory from stored pieces, which must join through jerk. It is not certified: see
 * crane_planner_check. */
CRANE_API crane_status crane_trajectory_create(const crane_config *config,
                                               const crane_piece *pieces, uint32_t count,
                                               uint32_t stride, crane_trajectory **trajectory,
                                               crane_error *error);
/* NULL is allowed. */
CRANE_API void crane_trajectory_release(crane_trajectory *trajectory);

/* Seconds; 0 for NULL. */
CRANE_API double crane_trajectory_duration(const crane_trajectory *trajectory);

/* As crane_planner_sample. */
CRANE_API crane_status crane_trajectory_sample(const crane_trajectory *trajectory, double time,
                                               crane_sample *sample, crane_error *error);
/* Fills `count` samples, one for each of `times`. They need no initialising. */
CRANE_API crane_status crane_trajectory_sample_many(const crane_trajectory *trajectory,
                                                    const double *times, uint32_t count,
                                                    crane_sample *samples, uint32_t stride,
                                                    crane_error *error);

typedef struct crane_drive_command {
  uint32_t struct_size;
  uint32_t reserved; /* 0 */
  double force[3];   /* N; by drive, as in crane_sample */
  double speed[3];   /* m/s */
} crane_drive_command;
CRANE_API void crane_drive_command_init(crane_drive_command *command, uint32_t struct_size);

/* The mean forces and speeds from `from` to `to`: what a fixed-step simulator should apply. Point
 * samples leave a lasting drift wherever a force jumps inside a step. */
CRANE_API crane_status crane_trajectory_mean_command(const crane_trajectory *trajectory,
                                                     double from, double to,
                                                     crane_drive_command *command,
                                                     crane_error *error);

/* Stores the number of pieces in *count and, unless `pieces` is NULL, the pieces. They need no
 * initialising. */
CRANE_API crane_status crane_trajectory_pieces(const crane_trajectory *trajectory,
                                               crane_piece *pieces, uint32_t capacity,
                                               uint32_t stride, uint32_t *count,
                                               crane_error *error);

/* ---- Checking --------------------------------------------------------------------------- */

enum {
  CRANE_VERDICT_UNCHECKED = 0,   /* the call failed */
  CRANE_VERDICT_CLEAR = 1,       /* proven at every instant */
  CRANE_VERDICT_PAYLOAD_HIT = 2, /* the payload comes too close to an obstacle or a part */
  CRANE_VERDICT_ROPE_HIT = 3,    /* the rope does */
  CRANE_VERDICT_LIMIT = 4,   /* a limit or rule is broken, the rope slackens or the motion jumps */
  CRANE_VERDICT_PART_HIT = 5 /* since 1.1; a part of the crane comes too close to an obstacle */
};

typedef struct crane_check {
  uint32_t struct_size;
  uint32_t verdict;           /* CRANE_VERDICT_* */
  double time;                /* s; everything is proven up to here; INFINITY when clear */
  crane_obstacle_id obstacle; /* for a hit on one; otherwise 0 */

  /* Since 1.1. As in crane_result, for the span that was checked; all 0 unless it is clear. */
  uint32_t exemptions;
  uint32_t nearest_part;
  double least_gap;
  crane_obstacle_id nearest_obstacle;
  double limits_hold_from;
  double clearance_holds_from;

  uint32_t part;     /* the one that hits `obstacle`, or that payload or rope hit; otherwise 0 */
  uint32_t reserved; /* 0 */
} crane_check;
CRANE_API void crane_check_init(crane_check *check, uint32_t struct_size);

/* Certifies a trajectory from `from` on against today's obstacles and payload, and finds its first
 * fault. A NULL `trajectory` means the published one. A plan keeps the exemptions that it was made
 * with, and gets no others. Stored pieces get those of a plan between their ends, made today.
 * Another crane's trajectory is taken as the payload's motion in the level, for this crane to fly
 * with its own drives and parts. Both must have the same up axis, handedness and unit. */
CRANE_API crane_status crane_planner_check(crane_planner *planner,
                                           const crane_trajectory *trajectory, double from,
                                           crane_check *check, crane_error *error);

/* ---- The tree --------------------------------------------------------------------------- */

/* The tree's edges, for drawing; buffers as in crane_trajectory_pieces. */
CRANE_API crane_status crane_planner_tree_edges(const crane_planner *planner, crane_piece *edges,
                                                uint32_t capacity, uint32_t stride, uint32_t *count,
                                                crane_error *error);

/* Stores the saved tree's size in *size and, unless `buffer` is NULL, its bytes. */
CRANE_API crane_status crane_planner_save_tree(const crane_planner *planner, void *buffer,
                                               uint64_t capacity, uint64_t *size,
                                               crane_error *error);
/* Replaces the tree, for the next replan to use, and cancels a sliced search. The crane must be the
 * one it was saved for. Obstacles, payload, parts and load chart may differ: every plan is
 * certified anew. */
CRANE_API crane_status crane_planner_load_tree(crane_planner *planner, const void *buffer,
                                               uint64_t size, crane_error *error);

/* ---- The driver (since 1.1) ------------------------------------------------------------- */

/* Runs a crane from a frame loop: give it orders at any time, and update it once a frame. It always
 * holds a certified plan that ends at rest, unless something has been put where the load cannot
 * avoid it, and publishes that through its planner.
 *
 * Change obstacles and air on the planner as ever; the next update notices. Calls that plan or set
 * the payload are refused while the planner has a driver. The two count as one for threads. */
typedef struct crane_driver crane_driver;

typedef struct crane_driver_config {
  uint32_t struct_size;
  uint32_t reserved;  /* 0 */
  double position[3]; /* u; where the payload hangs at rest to begin with */
  /* What one update may spend on a search; with neither limit, 1 ms. With an iteration limit alone,
   * the same calls give the same bits. */
  double time_limit;        /* s of wall time; default 0, none */
  uint64_t iteration_limit; /* default 0, none */
  double drive_lag; /* s; the drives follow their commands with this first-order lag; default 0 */
  /* The share of the clearance that the payload's distance from the plan may take before the driver
   * replans or stops. INFINITY is never; the default, 0, stands for 0.75. */
  double error_share;
} crane_driver_config;
CRANE_API void crane_driver_config_init(crane_driver_config *config, uint32_t struct_size);

/* Stores a new driver in *driver; NULL on failure. A planner can have one at a time. */
CRANE_API crane_status crane_driver_create(crane_planner *planner,
                                           const crane_driver_config *config, crane_driver **driver,
                                           crane_error *error);
/* NULL is allowed. A driver and its planner may be destroyed in either order. */
CRANE_API void crane_driver_destroy(crane_driver *driver);

/* Orders. They do no planning, so they fail only for bad arguments; one that cannot be carried out
 * blocks the driver until it can, or is replaced. Positions are in u and velocities in u/s. */

/* Replaces all orders: go there and rest. `rules` may be NULL. Repeating it changes nothing. */
CRANE_API crane_status crane_driver_go_to(crane_driver *driver, const double target[3],
                                          const crane_rules *rules, crane_error *error);
/* The same, after the orders already given. Like the next two, it ends a jog or a follow. */
CRANE_API crane_status crane_driver_queue(crane_driver *driver, const double target[3],
                                          const crane_rules *rules, crane_error *error);
/* Picks up or puts down a load, at rest after the orders already given. The arguments are those of
 * crane_planner_set_payload, for all that then hangs from the rope. Its centre of mass is `drop`
 * metres below that of what hung there before, and the hoist's position grows by as much. */
CRANE_API crane_status crane_driver_change_load(crane_driver *driver, double mass,
                                                const double size[3], double radius, double drop,
                                                crane_error *error);
/* Flies a stored plan after the orders already given. It must begin where those end, end at rest
 * and pass crane_planner_check; otherwise the driver finds its own way to the plan's end. */
CRANE_API crane_status crane_driver_fly(crane_driver *driver, const crane_trajectory *trajectory,
                                        crane_error *error);
/* Replaces all orders: catch up with a target that is there now, and stay with it. It is taken to
 * keep its velocity until the next call. A NULL `velocity` means 0. */
CRANE_API crane_status crane_driver_follow(crane_driver *driver, const double position[3],
                                           const double velocity[3], crane_error *error);
/* The joystick: move at this velocity, or as near to it as limits and obstacles allow, until the
 * next call. Any but 0 replaces all orders; 0 ends a jog and leaves other orders alone. */
CRANE_API crane_status crane_driver_jog(crane_driver *driver, const double velocity[3],
                                        crane_error *error);
/* Drops all orders, and comes to rest soonest. */
CRANE_API crane_status crane_driver_stop(crane_driver *driver, crane_error *error);
/* Comes to rest soonest and keeps the orders, old and new, until resumed. */
CRANE_API crane_status crane_driver_pause(crane_driver *driver, crane_error *error);
CRANE_API crane_status crane_driver_resume(crane_driver *driver, crane_error *error);
/* Scales every drive's speed limit from now on, by 0 to 1. At 0 the crane waits, as in a pause. */
CRANE_API crane_status crane_driver_set_override(crane_driver *driver, double share,
                                                 crane_error *error);

/* What the host has measured. The driver works out speeds and the noise by itself. */
typedef struct crane_reading {
  uint32_t struct_size;
  uint32_t reserved;        /* 0 */
  double position[3];       /* u; of the payload's centre of mass */
  double drive_position[3]; /* m; all 0 if they are not measured */
  double age;               /* s before the frame began, up to 0.25; default 0 */
} crane_reading;
CRANE_API void crane_reading_init(crane_reading *reading, uint32_t struct_size);

/* Later releases may add states. */
enum {
  CRANE_DRIVER_RESTING = 0,  /* at rest, and not for having reached a goal */
  CRANE_DRIVER_MOVING = 1,   /* carrying out an order, or about to */
  CRANE_DRIVER_ARRIVED = 2,  /* at rest at its goal, for one frame at least; or with its target */
  CRANE_DRIVER_STOPPING = 3, /* coming to rest, or waiting for a swing to die down */
  CRANE_DRIVER_BLOCKED = 4   /* it cannot carry out its order, and rests or is coming to rest */
};

enum {
  CRANE_OUTPUT_PLANNED = 1,  /* this update planned; any other allocates nothing */
  CRANE_OUTPUT_OFF_PLAN = 2, /* the error has passed error_share, so it replans or stops */
  CRANE_OUTPUT_PAUSED = 4
};

/* Positions are for the end of the frame; speeds and forces are means over it. */
typedef struct crane_output {
  uint32_t struct_size;
  uint32_t state; /* CRANE_DRIVER_* */

  /* Apply one of these three. Positions and speeds lead by drive_lag. */
  double drive_position[3]; /* m */
  double drive_speed[3];    /* m/s; the hoist's is positive when it lowers */
  double drive_force[3];    /* N; the hoist's is positive when it lifts */

  double pivot[3];         /* u; the rope's top at drive_position */
  double position[3];      /* u; where the plan has the payload */
  double velocity[3];      /* u/s; likewise */
  double rope_rotation[4]; /* x, y, z, w; turns the level's up axis along the planned rope */

  uint32_t flags;                      /* CRANE_OUTPUT_* */
  uint32_t orders_left;                /* the one under way included */
  uint32_t plan_number;                /* of the published plan, as in crane_sample */
  uint32_t cause;                      /* CRANE_CAUSE_*, while blocked */
  crane_obstacle_id blocking_obstacle; /* the one that the cause is about; or 0 */
  double plan_time;                    /* s into the published plan */

  /* What feedback has found; 0 without readings. */
  double error;         /* m from the plan to the payload */
  double wind_force[3]; /* N beyond what the planner was told */
  double rope_error;    /* m by which the payload hangs lower than the hoist says */

  /* x, y, z, w; about the up axis, from bridge_direction to the heading of the payload's box */
  double payload_rotation[4];
  uint32_t blocking_part; /* the one that the cause is about; or 0 */
  uint32_t reserved;      /* 0 */
} crane_output;
CRANE_API void crane_output_init(crane_output *output, uint32_t struct_size);

/* Advances by `time_step` seconds, from 0 to 1. Without a `reading` the crane runs open-loop, or on
 * what earlier readings have taught it. */
CRANE_API crane_status crane_driver_update(crane_driver *driver, double time_step,
                                           const crane_reading *reading, crane_output *output,
                                           crane_error *error);

/* Why the driver is blocked, for people; empty if it is not. Valid until its next update. */
CRANE_API const char *crane_driver_message(const crane_driver *driver);

#ifdef __cplusplus
}
#endif

#endif /* CRANE_PLANNER_H */
