#pragma once

#include <memory>
#include <utility>

#include "window/picture/picture.hpp"

namespace crane_demos {

// One open scene, with the user's eye and hand on it.
struct View {
  View(SceneChoice choice, Lineup lineup, const Slice &slice)
      : playground(std::move(choice), std::move(lineup), slice) {}
  View(const SceneChoice &choice, const Slice &slice, const Viewport &viewport)
      : View(choice, Lineup(choice), slice) {
    camera.viewport = viewport;
    camera.frame(picture.subject());
  }

  // The same site from the same eye, with its other crane driven. See Playground::can_switch.
  [[nodiscard]] std::unique_ptr<View> switched() const {
    auto next = std::make_unique<View>(playground.choice(), playground.switched_lineup(),
                                       playground.slice());
    next->camera = camera;
    next->camera.shift(-playground.lineup().parked_origin());
    next->playground.speed = playground.speed;
    next->playground.set_wind(playground.wind());
    return next;
  }

  Playground playground;
  Camera camera;
  Pointer pointer{playground, camera};
  Picture picture{playground};
};

}  // namespace crane_demos
