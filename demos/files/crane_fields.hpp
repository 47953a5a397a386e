// The crane of a scene file.
#pragma once

#include "files/json_field.hpp"
#include "files/obstacle_fields.hpp"
#include "files/scene.hpp"

namespace crane_demos {

// Refuses other keys, and notes the lines of these for the library's messages.
void expect_keys(const JsonField &object, const JsonField::Words &keys, Scene &scene);

// Fills in the scene's config and what it points to.
void read_crane(const JsonField &field, ObstacleFields &shapes, Scene &scene);

}  // namespace crane_demos
