// Proofs about the crane's parts and turned loads, against dense samples of closed-form distances.
#include <gtest/gtest.h>

#include "box_descriptions.hpp"
#include "certification/clearance_proof.hpp"
#include "certification/least_gap.hpp"
#include "certification/swept_bodies.hpp"
#include "part_specimens.hpp"

namespace crane_core {
namespace {

constexpr double kMillimetre = 1e-3;

struct Mount {
  CraneSpec (*crane)();
  Member on;
  Box places;  // of its parts
};

const std::array<Mount, 7> &all_mounts() {
  static const std::array<Mount, 7> mounts = {
      {{yard_crane, Member::kBridge, {{-9, 0, 0}, {9, 25, 25}}},
       {yard_crane, Member::kTrolley, {{-9, -9, 15}, {9, 9, 25}}},
       {site_tower, Member::kSlew, {{-15, -9, 30}, {60, 9, 48}}},
       {site_tower, Member::kTrolley, {{-9, -9, 30}, {9, 9, 48}}},
       {crawler_boom, Member::kSlew, {{-9, -9, 0}, {9, 9, 9}}},
       {crawler_boom, Member::kBoom, {{0, -9, -9}, {40, 9, 9}}},
       {crawler_boom, Member::kBase, {{-20, -20, 0}, {20, 20, 9}}}}};
  return mounts;
}

// Up to a radian of slew, with the rope swinging.
Piece random_arc(const Machine &machine, Random &random) {
  Box range = machine.ratings().drive_range;
  range.low.x() = std::max(range.low.x(), -3.0);
  range.high.x() = std::min(range.high.x(), 3.0 + 50 * !machine.ratings().is_curved);
  range = range.grown(-0.2 * range.size());
  FlatState from = FlatState::at_rest(random.inside(range));
  FlatState to = FlatState::at_rest(from.position() + random.within(0.2 * range.size()));
  for (FlatState *end : {&from, &to}) {
    *end = state_from_drive_space(machine, *end);
    for (int order = 1; order < 4; ++order)
      end->orders[order] = random.within(Vec3::Constant(0.2 / std::pow(order, 3)));
  }
  return Piece::between(from, to, random.between(15, 20));
}

template <class Test>
void for_mounts(int rounds, Test test) {
  Random random(5);
  for (int trial = 0; trial < rounds * std::ssize(all_mounts()); ++trial) {
    SCOPED_TRACE(trial);
    const Mount &mount = all_mounts()[trial % all_mounts().size()];
    test(mount, trial % 3 == 0 ? in_random_air(mount.crane(), random, 0.01) : mount.crane(),
         random);
  }
}

Convex random_capsule(Random &random, const Box &places) {
  return capsule_between(random.inside(places), random.inside(places), random.between(0, 0.5));
}

// Returns whether the gap was wide enough to try. Which steel the rope hangs from is left as it is
// without a clearance.
bool expect_gap(BodySet bodies, const Machine &machine, const World &world, const Piece &piece,
                double gap, ObstacleId obstacle) {
  if (gap < 0.05) return false;
  const auto hit_with = [&](double clearance, bool first) {
    return find_hit_of(bodies, {machine, world, clearance, {}, 0}, piece, first);
  };
  EXPECT_FALSE(hit_with(gap - kMillimetre, false)) << gap;
  for (const bool first : {false, true}) {
    const std::optional<Hit> hit = hit_with(gap + kMillimetre, first);
    EXPECT_TRUE(hit && hit->obstacle == obstacle && contains(bodies, hit->body)) << gap;
  }
  return true;
}

TEST(Members, FramesAndTheirGradientsFollowTheDrives) {
  for_mounts(3, [](const Mount &mount, const CraneSpec &crane, Random &random) {
    const auto machine = make_machine(crane);
    const Stance stance(*machine, random_arc(*machine, random), 7);
    const Vec3 &top = stance.sample.rope_top;
    const Vec3 point = random.inside(mount.places);
    const auto place_at = [&](const Vec3 &at) {
      return frame_of(crane, mount.on, at).to_world(point);
    };
    const Vec3 place =
        placed_on(crane, mount.on, box_at(point, Vec3::Zero()), stance.sample.state.drive_position)
            .center;
    EXPECT_LT((place_at(top) - place).norm(), 1e-7);
    EXPECT_TRUE(envelope_of(crane, mount.on, {point, point}).grown(1e-7).overlaps({place, place}));
    const Vec3 direction = random_direction(random);
    const Vec3 step = 1e-5 * random_direction(random);
    EXPECT_NEAR(frame_gradient(crane, mount.on, top, point, direction).dot(step),
                direction.dot(place_at(top + step) - place_at(top - step)) / 2, 1e-11);
  });
}

TEST(Members, EnclosuresHoldEveryFrameAndTightenQuadratically) {
  for_mounts(6, [](const Mount &mount, const CraneSpec &crane, Random &random) {
    const auto machine = make_machine(crane);
    const Piece piece = random_arc(*machine, random);
    Arc<kPieceSize> arc = arc_of(*machine, piece);
    std::array<double, 9> sizes{};
    for (double &size : sizes) {
      const SweptBodies<kPieceSize> swept(*machine, arc);
      std::array<MemberFrame, kPieceSize> frames;
      // Apart from the slack of the rope's top, which is the machine's.
      size = enclose_frames(crane, mount.on, swept.paths().tops, Vec3::Zero(), frames.data())
                 .axes.sum();
      const MemberFrame error =
          enclose_frames(crane, mount.on, swept.paths().tops, swept.paths().slack, frames.data());
      for (const double share : {0.0, random.between(0, 1), 0.5, 1.0}) {
        std::array blend = frames;
        for (int count = kPieceSize - 1; count > 0; --count) {
          for (int i = 0; i < count; ++i) {
            blend[i].origin += share * (blend[i + 1].origin - blend[i].origin);
            blend[i].axes += share * (blend[i + 1].axes - blend[i].axes);
          }
        }
        const Stance stance(*machine, piece, arc.from + share * arc.length);
        const Convex truth = placed_on(crane, mount.on, {}, stance.sample.state.drive_position);
        EXPECT_FALSE(((truth.center - blend[0].origin).cwiseAbs() - error.origin).maxCoeff() >
                     1e-9);
        EXPECT_FALSE(((truth.axes - blend[0].axes).cwiseAbs() - error.axes).maxCoeff() > 1e-9);
      }
      if (random.chance(0.5)) {
        arc = arc.take_first_half();
      } else {
        arc.take_first_half();
      }
    }
    EXPECT_LE(sizes[8], sizes[3] / 200);
  });
}

TEST(Parts, OfAnyShapeKeepTheirGapToWithinAMillimetre) {
  int tried = 0;
  for_mounts(8, [&](const Mount &mount, const CraneSpec &crane, Random &random) {
    const bool is_hull = random.chance(0.3);
    Convex solid = random_solid(random, random.inside(mount.places), 4);
    if (is_hull) solid.core = Convex::Core::kBox;
    Part part{"", mount.on, solid};
    if (is_hull) {
      const Shape hull = box_as(Kind::kHull, solid);
      part = {"", mount.on, hull.solid, hull.points};
      part.solid.points = *part.points;
    }
    const auto machine = make_machine(with_parts(crane, {part}));
    const Piece piece = random_arc(*machine, random);
    const auto solid_at = [&](const Stance &stance) {
      return placed_on(crane, mount.on, solid, stance.sample.state.drive_position);
    };
    const Vec3 near = solid_at({*machine, piece, 8}).center + 6 * random_direction(random);
    const Convex beam = random_capsule(random, Box{near, near}.grown(3));
    const auto world = world_of({beam});
    if (mount.on == Member::kBase) {
      EXPECT_FALSE(find_hit_of(1U << kFirstPartBody, {*machine, *world, 20, {}}, piece, false));
      return;
    }
    const double gap = least_along(*machine, {&piece, 1}, [&](const Stance &stance) {
      return distance_to_capsule(solid_at(stance), beam);
    });
    tried += expect_gap(1U << kFirstPartBody, *machine, *world, piece, gap, 1);
  });
  EXPECT_GT(tried, 20);
}

TEST(Parts, KeepTheirGapFromMeshesHeightFieldsAndVoxels) {
  int tried = 0;
  for_mounts(6, [&](const Mount &mount, const CraneSpec &crane, Random &random) {
    if (mount.on == Member::kBase) return;
    const auto machine =
        make_machine(with_parts(crane, {{"", mount.on, random_capsule(random, mount.places)}}));
    const Piece piece = random_arc(*machine, random);
    const Vec3 near = Stance(*machine, piece, 8).part(0).center + 7 * random_direction(random);
    Convex box = box_at(near, random.inside({Vec3::Ones(), Vec3::Constant(3)}));
    if (random.chance(0.5)) box.axes = turn_about(random_direction(random), 1);
    const double gap = least_along(*machine, {&piece, 1}, [&](const Stance &stance) {
      return distance_to_capsule(box, stance.part(0));
    });
    const auto world = world_of_shapes({box_as(static_cast<Kind>(random.below(3)), box)});
    tried += expect_gap(1U << kFirstPartBody, *machine, *world, piece, gap, 1);
  });
  EXPECT_GT(tried, 15);
}

TEST(Parts, KeepTheirGapFromTheGround) {
  for_mounts(2, [&](const Mount &mount, const CraneSpec &crane, Random &random) {
    if (mount.on == Member::kBase) return;
    const auto machine =
        make_machine(with_parts(crane, {{"", mount.on, random_capsule(random, mount.places)}}));
    const Piece piece = random_arc(*machine, random);
    Convex ground{Convex::Core::kHalfSpace, {0, 0, -40}, turn_about(Vec3::UnitX(), 0.2)};
    const double gap = least_along(*machine, {&piece, 1}, [&](const Stance &stance) {
      const Convex part = stance.part(0);
      const Vec3 up = ground.axes.col(2);
      return up.dot(part.center - ground.center) - part.radius -
             std::abs(up.dot(part.axes.col(2))) * part.half_size.z();
    });
    EXPECT_TRUE(expect_gap(1U << kFirstPartBody, *machine, *world_of({ground}), piece, gap, 1));
  });
}

Payload random_beam(Random &random, const CraneSpec &crane) {
  return {crane.payload.mass, random.inside({Vec3::Constant(0.1), {5, 1, 1}}),
          random.chance(0.5) ? 0.0 : 0.2, random.between(-4, 4)};
}

TEST(TurnedLoad, KeepsItsGapToWithinAMillimetre) {
  int tried = 0;
  for_mounts(6, [&](const Mount &, CraneSpec crane, Random &random) {
    crane.payload = random_beam(random, crane);
    if (random.chance(0.2)) crane.payload.yaw = std::numbers::pi / 2;
    const auto machine = make_machine(crane);
    const Piece piece = random_arc(*machine, random);
    const Vec3 near = piece.position(8) + 5 * random_direction(random);
    Convex beam = random_capsule(random, Box{near, near}.grown(2));
    const bool is_mesh = random.chance(0.4);
    const double gap = least_along(*machine, {&piece, 1}, [&](const Stance &stance) {
      return distance_to_capsule(stance.payload(), beam);
    });
    const auto world = world_of_shapes({is_mesh ? box_as(Kind::kMesh, beam) : Shape{beam}});
    tried += expect_gap(1U << kPayloadBody, *machine, *world, piece, gap, 1);
  });
  EXPECT_GT(tried, 20);
}

TEST(Parts, KeepTheirGapFromPayloadAndRope) {
  const World nothing;
  int tried = 0;
  for_mounts(6, [&](const Mount &mount, CraneSpec crane, Random &random) {
    if (random.chance(0.7)) crane.payload = random_beam(random, crane);
    const auto machine =
        make_machine(with_parts(crane, {{"", mount.on, random_capsule(random, mount.places)}}));
    const Piece piece = random_arc(*machine, random);
    const double of_payload = least_along(*machine, {&piece, 1}, [](const Stance &stance) {
      return distance_to_capsule(stance.payload(), stance.part(0));
    });
    tried += expect_gap(1U << kPayloadBody, *machine, nothing, piece, of_payload, kFirstPartId);
    if (machine->parts()[0].carries_rope(0)) return;
    const double of_rope = least_along(*machine, {&piece, 1}, [](const Stance &stance) {
      return distance_to_segment(stance.part(0), stance.center, stance.sample.rope_top);
    });
    tried += expect_gap(1U << kRopeBody, *machine, nothing, piece, of_rope, kFirstPartId);

    const double least = std::min(of_payload, of_rope);
    if (least < 0.05) return;
    const Gap gap = least_gap({*machine, nothing, 0, {}}, {&piece, 1});
    EXPECT_LE(gap.metres, least);
    EXPECT_GT(gap.metres, 0.94 * least - 0.005);
    EXPECT_EQ(part_number(gap.body, gap.obstacle), 1);
  });
  EXPECT_GT(tried, 50);
}

TEST(Parts, RopeIsExcusedOnlyFromTheSteelThatItHangsFrom) {
  const auto carries = [](const CraneSpec &crane, Member on, const Vec3 &from, const Vec3 &to) {
    const auto machine =
        make_machine(with_parts(crane, {{"", on, capsule_between(from, to, 0.5)}}));
    return machine->parts()[0].carries_rope(0.3);
  };
  EXPECT_TRUE(carries(yard_crane(), Member::kBridge, {0, -1, 24.5}, {0, 26, 24.5}));
  EXPECT_TRUE(carries(yard_crane(), Member::kTrolley, {-1, 0, 24}, {1, 0, 24}));
  EXPECT_TRUE(carries(site_tower(), Member::kSlew, {-14, 0, 45.6}, {61, 0, 45.6}));
  EXPECT_TRUE(carries(crawler_boom(), Member::kBoom, {0, 0, 0}, {40, 0, 0}));
  EXPECT_FALSE(carries(yard_crane(), Member::kBridge, {0, 0, 1}, {0, 0, 24}));      // a leg
  EXPECT_FALSE(carries(yard_crane(), Member::kTrolley, {2, 0, 22}, {2, 0, 23}));    // a cabin
  EXPECT_FALSE(carries(site_tower(), Member::kBase, {3, 0, 0}, {3, 0, 45}));        // a mast
  EXPECT_FALSE(carries(crawler_boom(), Member::kSlew, {-2, 0, 3.5}, {5, 0, 3.5}));  // a house
}

TEST(Parts, TheThirtiethCountsAndIsNamed) {
  std::vector<Part> parts(30, {"", Member::kBridge, box_at({0, 0, 40}, Vec3::Ones())});
  parts.back() = {"cabin", Member::kTrolley, box_at({3, 0, 22}, Vec3::Ones())};
  const auto machine = make_machine(with_parts(yard_crane(), parts));
  const auto world = world_of({box_at({50, 12, 22}, Vec3::Constant(0.5))});
  const ClearanceRule rule{*machine, *world, 0.3, {}};
  const auto hit = find_hit_on_line(machine->all_bodies(), rule, {20, 11, 5}, {70, 11, 5}, true);
  ASSERT_TRUE(hit);
  EXPECT_NEAR(20 + 50 * hit->time, 50 - 0.5 - 0.3 - 4, 1e-5);
  EXPECT_EQ(name_of_body(machine->data_sheet(), hit->body), "part \"cabin\"");
  EXPECT_EQ(name_of_obstacle(machine->data_sheet(), kFirstPartId + 1), "part 2");
}

TEST(Parts, LinesOfASlewingCraneAreArcs) {
  const auto machine = make_machine(
      with_parts(site_tower(), {{"", Member::kBase, capsule_between({0, 0, 0}, {0, 0, 45}, 1.3)}}));
  const auto is_clear_of_ball_at = [&](double radius) {
    const auto world = world_of({box_at({radius, 0, 5}, Vec3::Zero(), 1)});
    return is_line_clear({*machine, *world, 0.5, {}}, {1, -20, 5}, {1, 20, 5});
  };
  const double touching = std::hypot(1, 20) + 1.2 + 0.5 + 1;
  EXPECT_TRUE(is_clear_of_ball_at(touching + kMillimetre));
  EXPECT_FALSE(is_clear_of_ball_at(touching - kMillimetre));
}

}  // namespace
}  // namespace crane_core
