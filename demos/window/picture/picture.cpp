#include "window/picture/picture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "window/picture/palette.hpp"
#include "window/picture/shape_mesh.hpp"

namespace crane_demos {
namespace {

KeptMesh keep(Mesh mesh) {
  static std::uint64_t last_stamp = 0;
  return {std::move(mesh), ++last_stamp};
}

btVector3 point_on(const crane_piece &piece, double time) {
  btVector3 point(0, 0, 0);
  for (int power = CRANE_PIECE_COEFFICIENTS; power-- > 0;) {
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = point[axis] * time + piece.coefficients[axis][power];
    }
  }
  return point;
}

// The same for whichever crane is driven, so that light and camera stay as they are.
Bounds site_bounds(const Playground &playground, const CraneModel &driven) {
  Bounds all = driven.bounds();
  const Lineup &lineup = playground.lineup();
  if (!lineup.parked) return all;
  const crane_config &config = lineup.parked->scene.config;
  const Bounds other = CraneModel(config, workspace_of(config, playground.obstacles())).bounds();
  all.low.setMin(other.low + lineup.parked_origin());
  all.high.setMax(other.high + lineup.parked_origin());
  return all;
}

Paint paint_for(const DriverLoop &driver) {
  return driver.output().state == CRANE_DRIVER_BLOCKED ? palette::kAlarm : palette::kPlan;
}

}  // namespace

Picture::Picture(Playground &playground)
    : playground_(&playground),
      model_(playground.crane().config(), playground.workspace(), playground.has_containers(),
             playground.yard() ? &*playground.yard() : nullptr),
      bounds_(site_bounds(playground, model_)) {}

Bounds Picture::subject() const {
  if (!playground_->crane().geometry().slews()) return bounds_;
  // The reach is round, so the corners are empty.
  const btVector3 corner = (1 - SIMDSQRT12) / 2 * bounds_.size() * btVector3(1, 1, 0);
  return {bounds_.low + corner, bounds_.high - corner};
}

double Picture::rib_spacing() const { return playground_->crane().config().payload_size[1] / 4; }

void Picture::update(const Overlays &overlays, const Pointer &pointer, const Camera &camera) {
  const LiveCrane &crane = playground_->crane();
  const std::optional<DriverLoop> &driver = playground_->cab().driver();
  const double pixel = camera.pixel_size();
  moving_ = glass_ = marks_ = blank();

  update_scenery(pointer.dragged_obstacle());
  update_tree(overlays.tree);
  if (left_out_) add_obstacle(moving_, *left_out_);
  const std::vector<Obstacle> &obstacles = playground_->obstacles().all();
  for (std::size_t index = 0; index < obstacles.size(); ++index) {
    const btCollisionObject *object = obstacles[index].object;
    if (object != nullptr && is_see_through(*object)) add_obstacle(glass_, index);
  }

  model_.add_moving(moving_, crane.rig().rope_points());
  if (overlays.parts) model_.add_parts(glass_, crane.rig().pose().pivot, palette::kPart);
  // Within the load, so seen only where something hides that.
  marks_.ball(crane.rig().pose().payload, 0.95 * crane.config().payload_radius, palette::kLoad, 16);
  if (const std::optional<Twin> &twin = playground_->twin()) {
    model_.add_moving(glass_, twin->crane().rig().rope_points(),
                      Paint{palette::kTwin.rgb, Finish::kMatt, 120});
    if (overlays.path) add_trail(twin->crane(), pixel, palette::kTwin);
  }
  if (overlays.path) {
    add_trail(crane, pixel, palette::kTrail);
    if (driver) add_plan(*driver, pixel);
  }
  if (driver && driver->output().state != CRANE_DRIVER_ARRIVED) add_goals(*driver, pixel);
  for (const std::size_t struck : playground_->struck()) {
    if (playground_->can_drag(struck))
      add_outline(obstacles[struck].bounds(), pixel, palette::kAlarm);
  }
  add_preview(pointer.preview(), pixel);
}

void Picture::update_scenery(std::optional<std::size_t> dragged) {
  const Obstacles &obstacles = playground_->obstacles();
  if (scenery_revision_ == obstacles.revision() && left_out_ == dragged) return;
  scenery_revision_ = obstacles.revision();
  left_out_ = dragged;

  Mesh mesh = blank();
  model_.add_fixed(mesh);
  if (playground_->lineup().parked) add_parked_crane(mesh);
  for (std::size_t index = 0; index < obstacles.all().size(); ++index) {
    const btCollisionObject *object = obstacles.all()[index].object;
    if (object != nullptr && index != dragged && !is_see_through(*object) &&
        !playground_->is_parked_crane(index)) {
      add_obstacle(mesh, index);
    }
  }
  add_ground(mesh);
  scenery_ = keep(std::move(mesh));
}

void Picture::update_tree(bool shown) {
  constexpr int kFramesBetweenRedraws = 6;  // while it grows
  constexpr std::size_t kMostEdges = 3000;
  constexpr int kSegments = 8;
  const std::optional<DriverLoop> &driver = playground_->cab().driver();
  const crane_output output = driver ? driver->output() : crane_output{};
  const auto wanted = shown ? std::optional(output.plan_number) : std::nullopt;
  const bool is_planning = (output.flags & CRANE_OUTPUT_PLANNED) != 0;
  const bool has_grown = shown && is_planning && ++tree_age_ >= kFramesBetweenRedraws;
  if (std::exchange(tree_plan_, wanted) == wanted && !has_grown) return;
  tree_age_ = 0;

  std::vector<crane_piece> edges;
  if (shown) edges = playground_->tree_edges();
  edges.resize(std::min(edges.size(), kMostEdges));
  Mesh lines = blank();
  for (const crane_piece &edge : edges) {
    for (int end = 1; end <= 2 * kSegments; ++end) {
      const int knot = end / 2;
      lines.vertex(point_on(edge, edge.duration * knot / kSegments), kUp, palette::kTree);
    }
  }
  tree_ = keep(std::move(lines));
}

void Picture::add_ground(Mesh &mesh) const {
  const double reach = 3 * bounds_.size().length();
  // A little low, so that a scene's own floor covers it.
  const btVector3 middle(bounds_.center().x(), bounds_.center().y(),
                         ground() - 0.1 * model_.unit());
  const btVector3 x(reach, 0, 0);
  const btVector3 y(0, reach, 0);
  mesh.quad({middle - x - y, middle + x - y, middle + x + y, middle - x + y}, {kUp, kUp, kUp, kUp},
            palette::kGround);

  // A painted line around what the load can reach.
  const btVector3 half = playground_->workspace().size() / 2;
  const double width = 0.15 * model_.unit();
  if (playground_->crane().geometry().slews()) {
    constexpr int kSides = 120;
    return mesh.ring({0, 0, ground() + width / 3}, half.x() - width, half.x() + width,
                     palette::kFloorMarking, kSides);
  }
  for (const double side : {-1, 1}) {
    mesh.box(middle + btVector3(0, side * half.y(), 0), {half.x() + width, width, width / 3},
             palette::kFloorMarking);
    mesh.box(middle + btVector3(side * half.x(), 0, 0), {width, half.y() - width, width / 3},
             palette::kFloorMarking);
  }
}

void Picture::add_parked_crane(Mesh &mesh) const {
  const Lineup &lineup = playground_->lineup();
  const Scene &scene = lineup.parked.value().scene;
  const CraneModel model(scene.config, workspace_of(scene.config, playground_->obstacles()));
  const bullet::Geometry geometry(scene.config);
  const bullet::LoadPose pose =
      geometry.resting_pose(geometry.resting_drives(bullet::to_vector(scene.start.position)));
  Mesh in_its_frame(bounds_.center() - lineup.parked_origin());
  model.add_fixed(in_its_frame);
  model.add_moving(in_its_frame, std::array{pose.pivot, pose.payload});
  mesh.append(in_its_frame);
}

void Picture::add_obstacle(Mesh &mesh, std::size_t index) const {
  const Obstacle &obstacle = playground_->obstacles().all()[index];
  if (!obstacle.containers.empty()) {
    Bounds box = obstacle.bounds();
    const btVector3 tier = kUp * box.size().z() / static_cast<double>(obstacle.containers.size());
    box.high.setZ(box.low.z() + tier.z());
    for (const int paint : obstacle.containers) {
      add_container(mesh, box, paint);
      box = {box.low + tier, box.high + tier};
    }
    return;
  }

  // Up to the rails only, so that a hall's roof does not hide its crane.
  const btCollisionShape &shape = *obstacle.object->getCollisionShape();
  const bool is_plane = shape.isInfinite();
  const double border = is_plane ? model_.unit() : bounds_.size().length();
  Bounds region{bounds_.low - border * btVector3(1, 1, 1),
                bounds_.high + border * btVector3(1, 1, 1)};
  if (!is_plane) region.high.setZ(playground_->workspace().high.z());
  Paint paint = palette::kObstacles.at(index % palette::kObstacles.size());
  if (!playground_->can_drag(index)) paint = palette::kRunway;
  if (const std::optional<Look> look = playground_->look_of(index)) paint = {look->rgb};
  if (is_plane) paint = is_see_through(*obstacle.object) ? paint.faded(60) : palette::kGround;
  add_shape(mesh, shape, obstacle.object->getWorldTransform(), region, paint);
}

void Picture::add_plan(const DriverLoop &driver, double pixel) {
  constexpr int kIntervals = 160;
  const std::optional<crane::Trajectory> &plan = driver.plan();
  const double now = driver.output().plan_time;
  if (!plan || now >= plan->duration()) return;
  std::vector<btVector3> path;
  for (int i = 0; i <= kIntervals; ++i) {
    const crane_sample ahead =
        plan->sample(std::lerp(now, plan->duration(), static_cast<double>(i) / kIntervals));
    path.push_back(bullet::to_vector(ahead.position));
  }
  const Paint paint = paint_for(driver);
  marks_.tube(path, 2 * pixel, paint);
  // Its track on the ground tells depth from height.
  for (btVector3 &point : path) point.setZ(ground());
  glass_.tube(path, pixel, paint.faded(70));
}

void Picture::add_goals(const DriverLoop &driver, double pixel) {
  Paint paint = paint_for(driver);
  for (const btVector3 &goal : driver.goals()) {
    add_pin(goal, pixel, std::exchange(paint, palette::kQueued));
  }
}

void Picture::add_trail(const LiveCrane &crane, double pixel, Paint paint) {
  std::vector<btVector3> path;
  for (const Record &record : crane.history()) path.push_back(record.payload);
  path.push_back(crane.rig().pose().payload);
  marks_.tube(path, 1.1 * pixel, paint);
}

// A dot on a stem that stands on whatever is below it.
void Picture::add_pin(const btVector3 &point, double pixel, Paint paint) {
  const auto below = playground_->surface_under({point, point - bounds_.size().z() * kUp});
  const btVector3 foot = below ? below->point : point;
  marks_.ball(point, 5 * pixel, paint, 12);
  marks_.tube(std::array{foot, point}, 0.8 * pixel, paint);
  marks_.ring(foot + pixel * kUp, 13 * pixel, 16 * pixel, paint);
}

void Picture::add_outline(const Bounds &box, double pixel, Paint paint) {
  for (int corner = 0; corner < 8; ++corner) {
    for (const int axis_bit : {1, 2, 4}) {
      if ((corner & axis_bit) != 0) continue;
      marks_.tube(std::array{box.corner(corner), box.corner(corner | axis_bit)}, pixel, paint);
    }
  }
}

void Picture::add_preview(const Pointer::Preview &preview, double pixel) {
  if (preview.target) add_pin(*preview.target, pixel, palette::kHint);
  if (preview.obstacle) {
    add_outline(playground_->obstacles().all()[*preview.obstacle].bounds(), pixel, palette::kHint);
  }
  if (!preview.is_on_load) return;
  const btVector3 load = playground_->crane().rig().pose().payload;
  const btVector3 half = payload_half_size(playground_->crane().config());
  const double radius = std::max(half.x(), half.y()) + 6 * pixel;
  marks_.ring(load, radius, radius + 3 * pixel, palette::kHint);
  if (!preview.push || preview.push->isZero()) return;
  const btVector3 tip = load + *preview.push / playground_->strongest_push() * 120 * pixel;
  const Paint arrow = palette::kHint.faded(255);
  marks_.rod(load, tip, 2.5 * pixel, arrow);
  marks_.rod(tip, tip + 18 * pixel * preview.push->normalized(), 8 * pixel, arrow, 12, 0);
}

}  // namespace crane_demos
