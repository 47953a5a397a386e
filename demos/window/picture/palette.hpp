#pragma once

#include <array>

#include "window/picture/mesh.hpp"

namespace crane_demos::palette {

constexpr Paint kGround{0x39424f, Finish::kGround};
constexpr Paint kFloorMarking{0xc9a227};
constexpr Paint kCrane{0xffb81c, Finish::kGloss};
constexpr Paint kTrolley{0xe9edf2, Finish::kGloss};
constexpr Paint kRunway{0x6d7f96};
constexpr Paint kSteel{0xc3cad3, Finish::kGloss};
constexpr Paint kMachinery{0x2b313a, Finish::kGloss};
constexpr Paint kMotor{0x2f7fd1, Finish::kGloss};
constexpr Paint kMobile{0xd93a32, Finish::kGloss};
constexpr Paint kBallast{0x9a9c9e};
constexpr Paint kTyre{0x16191e};
constexpr Paint kWindow{0x1d3f5e, Finish::kGloss};
constexpr Paint kWarning{0xe23b3b, Finish::kGloss};
constexpr Paint kPart{0x8fc4ff, Finish::kMatt, 70};
constexpr Paint kRope{0xf0f2f5};
constexpr Paint kLoad{0xff6a2b, Finish::kGloss};

constexpr Paint kPlan{0x35e0c2, Finish::kGlow};
constexpr Paint kQueued{0x5db2ff, Finish::kGlow};
constexpr Paint kTrail{0xffa36b, Finish::kGlow};
constexpr Paint kTree{0x8fc4ff, Finish::kGlow, 70};
constexpr Paint kTwin{0xf27ad6, Finish::kGlow};
constexpr Paint kAlarm{0xff4d5e, Finish::kGlow};
constexpr Paint kHint{0xffffff, Finish::kGlow, 150};

constexpr std::array<Paint, 4> kObstacles{{{0x9fb2c9}, {0xc9bda8}, {0x8fb0ac}, {0xaaa6c0}}};
constexpr std::array<std::uint32_t, 7> kContainers{0xe2622f, 0x2f6fae, 0xa8403a, 0x3d8f7c,
                                                   0xc9ccd1, 0x46607f, 0xc79a4a};

}  // namespace crane_demos::palette
