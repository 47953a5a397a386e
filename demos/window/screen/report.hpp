#pragma once

#include <string>

#include "window/screen/panel.hpp"

namespace crane_demos {

// What the window shows and where, as one line of JSON for scripts and tests.
[[nodiscard]] std::string report_line(long frame, const View &view, const Panel &panel,
                                      const Pixel &pointer);

}  // namespace crane_demos
