#include "window/screen/renderer.hpp"

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>

#include "window/screen/shaders.hpp"

namespace crane_demos {
namespace {

constexpr int kShadowMapSize = 2048;
const btVector3 kBackdrop(0.105, 0.125, 0.16);
const btVector3 kSun = btVector3(0.42, -0.5, 0.9).normalized();

GLuint link_program(const char *vertex_source, const char *fragment_source) {
  const GLuint program = glCreateProgram();
  std::array<char, 1024> log{};
  std::string logs;
  for (const GLenum stage : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, stage == GL_VERTEX_SHADER ? &vertex_source : &fragment_source,
                   nullptr);
    glCompileShader(shader);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    logs += log.data();
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return program;
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  throw std::runtime_error("OpenGL refused a shader: " + logs + log.data());
}

void set(GLuint program, const char *name, const btVector3 &value) {
  glUniform3f(glGetUniformLocation(program, name), value.x(), value.y(), value.z());
}

void set(GLuint program, const char *name, const btTransform &value) {
  std::array<btScalar, 16> exact{};
  value.getOpenGLMatrix(exact.data());
  std::array<float, 16> rounded{};
  std::ranges::copy(exact, rounded.begin());
  glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, rounded.data());
}

// The sun's axes, and the half size along them of a box around the site.
struct SunBox {
  explicit SunBox(const btVector3 &half_site) {
    const btVector3 up = kSun.cross({1, 0, 0}).normalized();
    const btVector3 right = up.cross(kSun);
    axes = btMatrix3x3(right, up, -kSun);
    // Obstacles may stand, or be dragged, somewhat outside.
    half_size = axes.absolute() * (half_site * btVector3(1.5, 1.5, 1));
  }

  [[nodiscard]] btTransform view() const {
    return btTransform(
        btMatrix3x3(axes[0] / half_size[0], axes[1] / half_size[1], axes[2] / half_size[2]));
  }
  [[nodiscard]] double texel() const {
    return 2 * std::max(half_size.x(), half_size.y()) / kShadowMapSize;
  }

  btMatrix3x3 axes;
  btVector3 half_size;
};

// 1, 2 or 5 times a power of ten.
double grid_spacing(double height) {
  const double wanted = height / 6;
  const double power = std::pow(10, std::floor(std::log10(wanted)));
  return power * (wanted < 2 * power ? 1 : wanted < 5 * power ? 2 : 5);
}

}  // namespace

Renderer::Batch::Batch() {
  glGenVertexArrays(1, &array_);
  glGenBuffers(1, &buffer_);
  glBindVertexArray(array_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  const auto attribute = [](GLuint index, int size, GLenum type, std::size_t offset) {
    glEnableVertexAttribArray(index);
    glVertexAttribPointer(index, size, type, type == GL_UNSIGNED_BYTE, sizeof(Vertex),
                          reinterpret_cast<void *>(offset));  // NOLINT(performance-no-int-to-ptr)
  };
  attribute(0, 3, GL_FLOAT, offsetof(Vertex, position));
  attribute(1, 3, GL_FLOAT, offsetof(Vertex, normal));
  attribute(2, 4, GL_UNSIGNED_BYTE, offsetof(Vertex, colour));
  attribute(3, 1, GL_FLOAT, offsetof(Vertex, finish));
}

void Renderer::Batch::load(const Mesh &mesh) {
  count_ = static_cast<int>(mesh.vertices().size());
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(count_ * sizeof(Vertex)),
               mesh.vertices().data(), GL_DYNAMIC_DRAW);
}

void Renderer::Batch::load(const KeptMesh &kept) {
  if (stamp_ != kept.stamp) load(kept.mesh);
  stamp_ = kept.stamp;
}

void Renderer::Batch::draw(unsigned primitive) const {
  glBindVertexArray(array_);
  glDrawArrays(primitive, 0, count_);
}

Renderer::Renderer()
    : surface_program_(link_program(shaders::kSurfaceVertex, shaders::kSurfaceFragment)),
      shadow_program_(link_program(shaders::kShadowVertex, shaders::kShadowFragment)) {
  glGenTextures(1, &shadow_map_);
  glBindTexture(GL_TEXTURE_2D, shadow_map_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, kShadowMapSize, kShadowMapSize, 0,
               GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, nullptr);
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
    glTexParameteri(GL_TEXTURE_2D, filter, GL_LINEAR);
  }
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T}) {
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_BORDER);
  }
  const std::array<float, 4> unshadowed{1, 1, 1, 1};
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, unshadowed.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);

  glGenFramebuffers(1, &shadow_target_);
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow_map_, 0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw std::runtime_error("OpenGL refused the shadow map");
  }
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void Renderer::draw(const Picture &picture, const Camera &camera, double window_height,
                    double scale) {
  scenery_.load(picture.scenery());
  tree_.load(picture.tree());
  moving_.load(picture.moving());
  glass_.load(picture.glass());
  marks_.load(picture.marks());

  const btVector3 half_site = picture.bounds().size() / 2;
  const SunBox sun(half_site);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  draw_shadows(sun.view());

  const Viewport &port = camera.viewport;
  const auto pixels = [&](double length) { return static_cast<int>(std::lround(scale * length)); };
  glViewport(pixels(port.corner.x), pixels(window_height - port.corner.y - port.height),
             pixels(port.width), pixels(port.height));
  glClearColor(kBackdrop.x(), kBackdrop.y(), kBackdrop.z(), 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);

  btTransform eye = camera.pose();
  eye.getOrigin() -= picture.bounds().center();
  const double near = camera.nearest();
  const double far = camera.farthest();
  const GLuint program = surface_program_;
  glUseProgram(program);
  glUniform4f(glGetUniformLocation(program, "lens"),
              Camera::kFocalLength * port.height / port.width, Camera::kFocalLength,
              (far + near) / (near - far), 2 * far * near / (near - far));
  set(program, "view", eye.inverse());
  set(program, "eye", eye.getOrigin());
  set(program, "sun_view", sun.view());
  set(program, "sun", kSun);
  set(program, "backdrop", kBackdrop);
  set(program, "half_site", half_site);
  set(program, "spacing",
      {grid_spacing(2 * half_site.z()), std::max(picture.rib_spacing(), 1e-3), sun.texel()});
  glBindTexture(GL_TEXTURE_2D, shadow_map_);
  draw_surfaces();
}

void Renderer::draw_shadows(const btTransform &sun_view) const {
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glViewport(0, 0, kShadowMapSize, kShadowMapSize);
  glClear(GL_DEPTH_BUFFER_BIT);
  glUseProgram(shadow_program_);
  set(shadow_program_, "sun_view", sun_view);
  scenery_.draw(GL_TRIANGLES);
  moving_.draw(GL_TRIANGLES);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void Renderer::draw_surfaces() const {
  const GLint opacity = glGetUniformLocation(surface_program_, "opacity");
  glUniform1f(opacity, 1);
  moving_.draw(GL_TRIANGLES);
  scenery_.draw(GL_TRIANGLES);

  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glDepthMask(GL_FALSE);
  tree_.draw(GL_LINES);
  marks_.draw(GL_TRIANGLES);
  glDepthFunc(GL_GREATER);
  glUniform1f(opacity, 0.22F);
  marks_.draw(GL_TRIANGLES);
  glUniform1f(opacity, 1);
  glDepthMask(GL_TRUE);

  // Depth first, so that only the nearest pane of glass tints a pixel.
  glDepthFunc(GL_LESS);
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glass_.draw(GL_TRIANGLES);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glDepthFunc(GL_LEQUAL);
  glass_.draw(GL_TRIANGLES);
  glDisable(GL_BLEND);
}

}  // namespace crane_demos
