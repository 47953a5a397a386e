#pragma once

namespace crane_demos::shaders {

// `view` and `sun_view` are affine. `lens` holds the projection's x and y scales and its two depth
// terms.
constexpr const char *kSurfaceVertex = R"(#version 330 core
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec4 a_colour;
layout(location = 3) in float a_finish;
uniform mat4 view;
uniform vec4 lens;
out vec3 position;
out vec3 normal;
flat out vec4 colour;
flat out int finish;
invariant gl_Position;

void main() {
  position = a_position;
  normal = a_normal;
  colour = vec4(a_colour.rgb * a_colour.rgb, a_colour.a);
  finish = int(a_finish);
  vec3 seen = (view * vec4(a_position, 1)).xyz;
  gl_Position = vec4(lens.xy * seen.xy, lens.z * seen.z + lens.w, -seen.z);
})";

// Colours are squared on the way in and rooted on the way out, which is close enough to sRGB.
constexpr const char *kSurfaceFragment = R"(#version 330 core
const int kGloss = 1, kRibbed = 2, kGround = 3, kGlow = 4;
in vec3 position;
in vec3 normal;
flat in vec4 colour;
flat in int finish;
uniform sampler2DShadow shadow_map;
uniform mat4 sun_view;
uniform vec3 sun;
uniform vec3 eye;
uniform vec3 backdrop;
uniform vec3 half_site;
uniform vec3 spacing;  // of the floor's grid, of ribs, and of the shadow map's texels
uniform float opacity;
out vec4 result;

float sunlight(vec3 n) {
  vec3 at = (sun_view * vec4(position + 2.0 * spacing.z * (n + 0.5 * sun), 1)).xyz * 0.5 + 0.5;
  at.z = min(at.z, 1.0);
  vec2 step = 0.6 / vec2(textureSize(shadow_map, 0));
  return 0.5 * (texture(shadow_map, vec3(at.xy + step, at.z)) +
                texture(shadow_map, vec3(at.xy - step, at.z)));
}

void main() {
  vec3 to_eye = normalize(eye - position);
  vec3 n = normalize(normal);
  // Meshes from files may face either way.
  if (dot(cross(dFdx(position), dFdy(position)), n) < 0.0) n = -n;
  vec3 paint = colour.rgb;

  vec2 cell = position.xy / spacing.x;
  vec2 to_line = abs(fract(cell + 0.5) - 0.5) / fwidth(cell);
  float rib = (abs(n.y) > 0.5 || abs(n.z) > 0.5 ? position.x : position.y) / spacing.y;
  float rib_contrast = clamp(1.0 - 2.5 * fwidth(rib), 0.0, 1.0);
  if (finish == kGround) paint *= 1.0 + 0.35 * max(1.0 - min(to_line.x, to_line.y), 0.0);
  if (finish == kRibbed) paint *= 0.7 + 0.6 * mix(0.5, abs(2.0 * fract(rib) - 1.0), rib_contrast);

  float direct = max(dot(n, sun), 0.0) * sunlight(n);
  // Less of the sky reaches the foot of a wall.
  float height = clamp((position.z + half_site.z) / half_site.z, 0.0, 1.0);
  float openness = mix(0.6 + 0.4 * sqrt(height), 1.0, abs(n.z));
  vec3 sky = vec3(0.36, 0.40, 0.48) * (0.85 + 0.3 * n.z - 0.12 * n.y) * openness;
  vec3 lit = paint * (sky + vec3(0.86, 0.79, 0.66) * direct);
  float glint = max(dot(n, normalize(sun + to_eye)), 0.0);
  glint *= glint, glint *= glint, glint *= glint, glint *= glint, glint *= glint;
  if (finish == kGloss) lit += 0.3 * glint * direct;
  if (finish == kGlow) lit = paint;

  vec3 shown = sqrt(lit);
  float outside = length(max(abs(position.xy) - half_site.xy, 0.0)) / length(half_site);
  if (finish == kGround) shown = mix(shown, backdrop, smoothstep(0.0, 1.3, outside));
  result = vec4(shown, colour.a * opacity);
})";

constexpr const char *kShadowVertex = R"(#version 330 core
layout(location = 0) in vec3 a_position;
uniform mat4 sun_view;
void main() { gl_Position = sun_view * vec4(a_position, 1); })";

constexpr const char *kShadowFragment = "#version 330 core\nvoid main() {}";

}  // namespace crane_demos::shaders
