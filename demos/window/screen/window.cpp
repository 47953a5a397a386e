#include "window/screen/window.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "window/screen/hand_controls.hpp"
#include "window/screen/renderer.hpp"
#include "window/screen/report.hpp"
#include "window/screen/strip_charts.hpp"
#include "window/screen/theme.hpp"

namespace crane_demos {
namespace {

// An eighth of a tick. With less, a plan takes longer to come; with more, a fast clock stutters.
constexpr Slice kSlice{.seconds = 0.002};

// A GLFW window with its OpenGL context.
class Display {
 public:
  explicit Display(const WindowOptions &options) {
    if (glfwInit() == GLFW_FALSE) fail();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_SAMPLES, options.antialiasing);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    window_ = glfwCreateWindow(options.width, options.height, "crane-demo", nullptr, nullptr);
    if (window_ == nullptr) fail();
    glfwMakeContextCurrent(window_);
    glfwSwapInterval(1);
  }
  Display(const Display &) = delete;
  Display &operator=(const Display &) = delete;
  ~Display() { glfwTerminate(); }

  [[nodiscard]] GLFWwindow *window() const { return window_; }

 private:
  [[noreturn]] static void fail() {
    const char *cause = nullptr;
    glfwGetError(&cause);
    const std::string message = std::string("cannot open a window with OpenGL 3.3: ") +
                                (cause != nullptr ? cause : "no cause given");
    glfwTerminate();
    throw std::runtime_error(message);
  }

  GLFWwindow *window_ = nullptr;
};

class Application {
 public:
  Application(const WindowOptions &options, std::unique_ptr<View> view)
      : display_(options), view_(std::move(view)), reports_(options.report) {
    listen();  // Before Dear ImGui does, which then passes events on.
    ImGui::CreateContext();
    glfwGetWindowContentScale(window(), &scale_, nullptr);
    scale_ /= framebuffer_scale();
    apply_theme(scale_);
    ImGui_ImplGlfw_InitForOpenGL(window(), true);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    lay_out();
    view_->camera.frame(view_->picture.subject());
    view_->playground.paused = options.paused;
  }
  Application(const Application &) = delete;
  Application &operator=(const Application &) = delete;
  ~Application() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
  }

  void run() {
    double last_frame = glfwGetTime();
    for (long frame = 0; glfwWindowShouldClose(window()) == GLFW_FALSE; ++frame) {
      glfwPollEvents();
      for (const std::function<void()> &event : std::exchange(events_, {})) event();
      const double now = glfwGetTime();
      const double seconds = now - std::exchange(last_frame, now);
      steer();
      view_->playground.advance(seconds);
      if (view_->playground.can_switch()) replace_view([&] { return view_->switched(); });
      if (panel_.follows_load) {
        view_->camera.glide_to(view_->playground.crane().rig().pose().payload, seconds);
      }
      draw();
      if (reports_) report(frame);
    }
  }

 private:
  [[nodiscard]] GLFWwindow *window() const { return display_.window(); }
  static Application &of(GLFWwindow *window) {
    return *static_cast<Application *>(glfwGetWindowUserPointer(window));
  }

  // Events are queued, since exceptions must not pass through GLFW. They keep their order and
  // places, so a quick drag means the same however slow the frames are.
  void listen() {
    glfwSetWindowUserPointer(window(), this);
    glfwSetInputMode(window(), GLFW_STICKY_KEYS, GLFW_TRUE);  // A tap within one frame counts.
    glfwGetCursorPos(window(), &pointer_.x, &pointer_.y);
    glfwSetCursorPosCallback(window(), [](GLFWwindow *from, double x, double y) {
      of(from).events_.emplace_back([=] {
        of(from).view_->pointer.move(of(from).pointer_ = {x, y});
      });
    });
    glfwSetMouseButtonCallback(
        window(), [](GLFWwindow *from, int button, int action, int modifiers) {
          of(from).events_.emplace_back([=] { of(from).on_button(button, action, modifiers); });
        });
    glfwSetScrollCallback(window(), [](GLFWwindow *from, double, double notches) {
      Camera &camera = of(from).view_->camera;
      if (camera.viewport.contains(of(from).pointer_)) camera.zoom(notches);
    });
    glfwSetKeyCallback(window(), [](GLFWwindow *from, int key, int, int action, int modifiers) {
      if (action != GLFW_PRESS || ImGui::GetIO().WantTextInput) return;
      of(from).events_.emplace_back([=] { of(from).on_key(key, modifiers); });
    });
    glfwSetDropCallback(window(), [](GLFWwindow *from, int count, const char **paths) {
      if (count == 0) return;
      of(from).events_.emplace_back(
          [from, path = std::string(paths[0])] { of(from).open(choose_scene(path)); });
    });
  }

  void on_button(int button, int action, int modifiers) {
    if (button > GLFW_MOUSE_BUTTON_MIDDLE) return;
    const Button which = button == GLFW_MOUSE_BUTTON_LEFT    ? Button::kLeft
                         : button == GLFW_MOUSE_BUTTON_RIGHT ? Button::kRight
                                                             : Button::kMiddle;
    if (action == GLFW_RELEASE)
      return view_->pointer.release(which, (modifiers & GLFW_MOD_SHIFT) != 0);
    panel_.file_problem.clear();
    view_->pointer.press(which, pointer_);
  }

  void on_key(int key, int modifiers) {
    Playground &playground = view_->playground;
    if (key == GLFW_KEY_SPACE) playground.paused = !playground.paused;
    if (key == GLFW_KEY_C) playground.switch_crane();
    if (key == GLFW_KEY_H) toggle_hold();
    if (key == GLFW_KEY_T) toggle_anti_sway();
    if (key == GLFW_KEY_ESCAPE) playground.stop();
    if (key == GLFW_KEY_Q && (modifiers & GLFW_MOD_CONTROL) != 0) {
      glfwSetWindowShouldClose(window(), GLFW_TRUE);
    }
  }

  void toggle_hold() { view_->playground.cab().held = !view_->playground.cab().held; }
  void toggle_anti_sway() { view_->playground.set_anti_sway(!view_->playground.cab().driver()); }

  void steer() {
    Playground &playground = view_->playground;
    const Gamepads::State pad = gamepads_.poll();
    panel_.gamepad = pad.name;
    for (const int button : pad.pressed) {
      if (button == GLFW_GAMEPAD_BUTTON_B) playground.stop();
      if (button == GLFW_GAMEPAD_BUTTON_START) toggle_hold();
      if (button == GLFW_GAMEPAD_BUTTON_X) playground.switch_crane();
      if (button == GLFW_GAMEPAD_BUTTON_Y) toggle_anti_sway();
    }
    const Stick keys = keyboard_stick(window());
    const Stick stick = ImGui::GetIO().WantTextInput ? pad.stick : pad.stick + keys;
    playground.steer(velocity_for(stick, view_->camera, playground.crane()));
  }

  // The switches of the clock and the rig carry over. A scene that does not open leaves the present
  // one running.
  void replace_view(const std::function<std::unique_ptr<View>()> &make) {
    try {
      std::unique_ptr<View> view = make();
      const Playground &before = view_->playground;
      view->playground.paused = before.paused;
      if (!before.crane().geometry().luffs()) drive_ = before.crane().drive();
      view->playground.set_drive(drive_);
      view->playground.set_linked_rope(before.crane().has_linked_rope());
      view->playground.set_twin(before.twin().has_value());
      view_ = std::move(view);
      panel_.file_problem.clear();
    } catch (const std::exception &error) {
      panel_.file_problem = error.what();
      if (view_->playground.is_switching()) view_->playground.stop();
    }
  }

  void open(const SceneChoice &choice) {
    replace_view([&] { return std::make_unique<View>(choice, kSlice, view_->camera.viewport); });
  }

  [[nodiscard]] ImVec2 window_size() const {
    int width = 0;
    int height = 0;
    glfwGetWindowSize(window(), &width, &height);
    return ImVec2(std::max(width, 1), std::max(height, 1));
  }

  [[nodiscard]] float framebuffer_scale() const {
    int width = 0;
    glfwGetFramebufferSize(window(), &width, nullptr);
    return std::max(width, 1) / window_size().x;
  }

  // The controls take the left edge and the plots the bottom.
  void lay_out() {
    const ImVec2 size = window_size();
    const double left = 262 * scale_;
    const double bottom = std::min(180 * scale_, size.y / 3);
    view_->camera.viewport = {{left, 0}, std::max(size.x - left, 1.0), size.y - bottom};
  }

  void draw() {
    lay_out();
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
    const ImVec2 size = window_size();
    const Viewport port = view_->camera.viewport;
    if (auto choice = panel_.draw(*view_, ImVec2(port.corner.x, size.y))) open(*choice);
    draw_strips(strips_of(view_->playground), ImVec2(port.corner.x, port.height),
                ImVec2(port.width, size.y - port.height));
    ImGui::Render();

    view_->picture.update(panel_.overlays, view_->pointer, view_->camera);
    renderer_.draw(view_->picture, view_->camera, size.y, framebuffer_scale());
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    glfwSwapBuffers(window());
  }

  void report(long frame) const {
    const std::string line = report_line(frame, *view_, panel_, pointer_);
    if (std::puts(line.c_str()) < 0 || std::fflush(stdout) != 0) {
      throw std::runtime_error("cannot write to standard output");
    }
  }

  Display display_;
  Renderer renderer_;
  Panel panel_;
  Gamepads gamepads_;
  std::unique_ptr<View> view_;
  bool reports_;
  bullet::Drive drive_ = bullet::Drive::kForce;  // as last chosen for a crane that has the choice
  float scale_ = 1;                              // of text and controls, for dense monitors
  Pixel pointer_;
  std::vector<std::function<void()>> events_;
};

}  // namespace

void run_window(const WindowOptions &options) {
  // The scene comes first, so that a bad one is reported without a window flashing up.
  auto view = std::make_unique<View>(choose_scene(options.scene), kSlice, Viewport{});
  Application(options, std::move(view)).run();
}

}  // namespace crane_demos
