#pragma once

#include <optional>
#include <string>

#include "files/scene.hpp"
#include "window/play/catalogue.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

struct SitedCrane {
  std::string title;
  Scene scene;                // in this crane's own frame
  btVector3 origin{0, 0, 0};  // of that frame, on the site
};

// A site's cranes. One is driven, and any other stands with its load at its scene's start.
struct Lineup {
  // Throws FileError for a scene that cannot be read.
  explicit Lineup(const SceneChoice &choice);

  // The driven crane's. The other's parts, rope and load follow its own obstacles.
  [[nodiscard]] Scene scene() const;
  // Of the parked crane's frame, in the driven one's.
  [[nodiscard]] btVector3 parked_origin() const { return parked.value().origin - driven.origin; }
  // The cranes change roles. The driven one's load rests there, and the obstacles stay where they
  // are by now.
  [[nodiscard]] Lineup switched(const btVector3 &load, const Obstacles &obstacles) const;

  SitedCrane driven;
  std::optional<SitedCrane> parked;
};

}  // namespace crane_demos
