#pragma once

#include <cstdint>
#include <optional>

#include "window/picture/crane_model.hpp"
#include "window/play/pointer.hpp"

namespace crane_demos {

struct Overlays {
  bool path = true;
  bool tree = false;
  bool parts = true;
};

// A mesh that is seldom rebuilt. Its stamp changes when it is, and is never used again.
struct KeptMesh {
  Mesh mesh;
  std::uint64_t stamp = 0;
};

// The playground as triangles and lines, for any renderer.
class Picture {
 public:
  // The playground must outlive this.
  explicit Picture(Playground &playground);

  void update(const Overlays &overlays, const Pointer &pointer, const Camera &camera);

  // The crane and its workspace. Its centre is the origin of every mesh.
  [[nodiscard]] const Bounds &bounds() const { return bounds_; }
  // What a camera should frame.
  [[nodiscard]] Bounds subject() const;
  [[nodiscard]] double ground() const { return bounds_.low.z(); }
  // m between the ribs of a container.
  [[nodiscard]] double rib_spacing() const;

  // Opaque, casting shadows.
  [[nodiscard]] const KeptMesh &scenery() const { return scenery_; }
  [[nodiscard]] const Mesh &moving() const { return moving_; }
  // Casting none.
  [[nodiscard]] const Mesh &glass() const { return glass_; }
  // The same, and showing faintly through whatever hides it.
  [[nodiscard]] const Mesh &marks() const { return marks_; }
  // Pairs of vertices.
  [[nodiscard]] const KeptMesh &tree() const { return tree_; }

 private:
  [[nodiscard]] Mesh blank() const { return Mesh(bounds_.center()); }
  void update_scenery(std::optional<std::size_t> dragged);
  void update_tree(bool shown);
  void add_ground(Mesh &mesh) const;
  void add_parked_crane(Mesh &mesh) const;
  void add_obstacle(Mesh &mesh, std::size_t index) const;
  void add_plan(const DriverLoop &driver, double pixel);
  void add_goals(const DriverLoop &driver, double pixel);
  void add_trail(const LiveCrane &crane, double pixel, Paint paint);
  void add_pin(const btVector3 &point, double pixel, Paint paint);
  void add_outline(const Bounds &box, double pixel, Paint paint);
  void add_preview(const Pointer::Preview &preview, double pixel);

  Playground *playground_;
  CraneModel model_;
  Bounds bounds_;
  KeptMesh scenery_{blank()};
  KeptMesh tree_{blank()};
  Mesh moving_ = blank();
  Mesh glass_ = blank();
  Mesh marks_ = blank();

  std::optional<std::uint64_t> scenery_revision_;
  std::optional<std::size_t> left_out_;     // of the scenery, while it is dragged
  std::optional<std::uint32_t> tree_plan_;  // the plan's number when the tree was drawn
  int tree_age_ = 0;                        // frames
};

}  // namespace crane_demos
